// A recording through `decomposeStream`, beside `decompose` at the same error.

import { decompose } from 'multigabor';
import { type Lineup, lineUp } from '../lineup';
import { globalAtoms, other, ours } from '../ours';
import { type Contestant, figure, type Race, race } from '../race';
import type { Suite } from '../report';
import { change, figureTable, missingNotes, ratioOf, ratioTable } from '../tables';
import { type Job, jobOf, type Source } from '../work';

export const streamContestants = ['stream', 'against', 'local', 'global'];

/**
 * A stream stops at a magnitude, not at an error. The one at which `decompose` ends gives about
 * the job's error. A few atoms end below it, because a later step took some of them back.
 */
async function finalMagnitude({ sound, task }: Job): Promise<number> {
  const { count, re, im } = (await decompose(sound.samples, task)).atoms;
  const magnitudes = re.map((real, atom) => Math.hypot(real, im[atom])).sort();
  return magnitudes[Math.floor(0.01 * count)];
}

function atStreamError(contestant: Contestant): Contestant {
  return {
    ...contestant,
    run(job, sofar) {
      const errorDb = -figure(sofar, 'stream', 'snrDb') || job.task.errorDb;
      return contestant.run({ ...job, task: { ...job.task, errorDb } }, sofar);
    },
  };
}

export async function* measureStream(sources: Source[], lineup: Lineup): AsyncIterable<Race> {
  const { threads, against, repeats } = lineup;
  for (const source of sources) {
    const job = await jobOf(source);
    const call = { kind: 'stream', minMagnitude: await finalMagnitude(job) } as const;
    const everyone = [
      ours('stream', call, { threads }),
      ...other('against', call, { threads }, against),
      atStreamError(ours('local', { kind: 'decompose' }, { threads })),
      atStreamError(globalAtoms({ threads })),
    ];
    yield await race(job, lineUp(everyone, lineup), repeats);
  }
}

export const stream: Suite<Race> = {
  name: 'stream',
  tables: (races) => [
    "The other build streams too. Local and global order are `decompose`, to the stream's error.",
    ratioTable('A stream', races, [
      ratioOf('as fast as the other build', 'against', 'stream', 'warmMs'),
      ratioOf('as fast as local order', 'local', 'stream', 'warmMs'),
      { ...ratioOf('atoms, to global order', 'stream', 'global', 'atoms'), show: change },
    ]),
    figureTable('Second call, ms', races, 'warmMs'),
    figureTable('Atoms', races, 'atoms'),
    figureTable('SNR', races, 'snrDb'),
    figureTable('Peak memory', races, 'peakBytes'),
    missingNotes(races),
  ],
};
