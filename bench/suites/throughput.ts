// Many short calls of `decompose` at once, as on a server.

import { entrantsOf, type Lineup, lineUp } from '../lineup';
import { other, ours } from '../ours';
import type { Call } from '../ours-process';
import { figure, type Race, race } from '../race';
import type { Suite } from '../report';
import {
  type Column,
  figureTable,
  missingNotes,
  perSecond,
  ratioOf,
  ratioTable,
  table,
} from '../tables';
import { defaultTask, joined, type Sound, type Source } from '../work';

export const throughputContestants = ['local', 'against'];

const clipSeconds = 5;

/** From each sound in turn. One that has run out starts again. */
export function cutClips(sounds: Sound[], count: number): Float64Array[] {
  return Array.from({ length: count }, (_, index) => {
    const { name, samples, rate } = sounds[index % sounds.length];
    const length = clipSeconds * rate;
    const fit = Math.floor(samples.length / length);
    if (fit === 0) throw new RangeError(`${name} is shorter than ${clipSeconds} seconds.`);
    const start = (Math.floor(index / sounds.length) % fit) * length;
    return samples.subarray(start, start + length);
  });
}

interface Served extends Race {
  clips: number;
}

export async function* measureThroughput(
  sources: Source[],
  clips: number,
  callers: number,
  lineup: Lineup,
): AsyncIterable<Served> {
  const { threads, against, repeats } = lineup;
  const parts = cutClips(await Promise.all(sources.map(({ load }) => load())), clips);
  const call: Call = { kind: 'clips', lengths: parts.map(({ length }) => length), callers };
  const everyone = [
    ours('local', call, { threads }),
    ...other('against', call, { threads }, against),
  ];
  const sound = joined(sources.map(({ label }) => label).join(', '), parts);
  const label = `${clips} clips, ${callers} calls at once`;
  const job = { label, sound, task: defaultTask };
  yield { ...(await race(job, lineUp(everyone, lineup), repeats)), clips };
}

export const throughput: Suite<Served> = {
  name: 'throughput',
  tables: (races) => [
    table(`${clipSeconds}-second clips a second, from ${races[0].sound}`, races, [
      ['', ({ label }) => label],
      ...entrantsOf(races).map(
        ({ id, name }): Column<Served> => [
          name,
          (of) => perSecond((1000 * of.clips) / figure(of, id, 'warmMs')),
        ],
      ),
    ]),
    ratioTable('Local order', races, [
      ratioOf('as fast as the other build', 'against', 'local', 'warmMs'),
    ]),
    figureTable('Second pass over the clips, ms', races, 'warmMs'),
    figureTable('Atoms', races, 'atoms'),
    figureTable('SNR of the worst clip', races, 'snrDb'),
    figureTable('Peak memory', races, 'peakBytes'),
    missingNotes(races),
  ],
};
