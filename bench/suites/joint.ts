// What a joint step costs, beside a step on one channel.

import type { Settings } from 'multigabor';
import type { Lineup } from '../lineup';
import { type Build, buildIn, ours } from '../ours';
import { type Contestant, figure, type Race, race } from '../race';
import type { Suite } from '../report';
import { callTables, figureTable, type Ratio, ratioTable } from '../tables';
import { jobOf, Sound, type Source } from '../work';

export const jointOrders: NonNullable<Settings['order']>[] = ['local', 'global'];

const single = '1 channel';

/**
 * The sound as a row of microphones would take it, each a little later and at a level of its own.
 * So every channel is as hard as the first, and none is a multiple of another.
 */
export function spreadOver({ name, samples, rate }: Sound, count: number): Sound {
  const channels = Array.from({ length: count }, (_, channel) => {
    const gain = 1 - channel / (2 * count);
    return samples.map((_, at) => gain * (samples[at - channel] ?? 0));
  });
  return new Sound(name, channels[0], rate, channels);
}

function contestantsOf(sounds: Sound[], settings: Settings, build?: Build): Contestant[] {
  const joints = sounds.map((sound): Contestant => {
    const name = `${sound.channels.length} channels`;
    const { run } = ours(name, { kind: 'joint' }, settings, build);
    return { name, run: (job, sofar) => run({ ...job, sound }, sofar) };
  });
  return [ours(single, { kind: 'decompose' }, settings, build), ...joints];
}

export async function* measureJoint(
  sources: Source[],
  counts: number[],
  { only, threads, repeats, against }: Lineup,
): AsyncIterable<Race> {
  const builds = [undefined, ...(against ? [buildIn(against)] : [])];
  for (const source of sources) {
    const job = await jobOf(source);
    const sounds = counts.map((count) => spreadOver(job.sound, count));
    for (const order of jointOrders.filter((name) => only.includes(name))) {
      for (const build of builds) {
        const way = `in ${order} order${build ? ', other build' : ''}`;
        const everyone = contestantsOf(sounds, { threads, order }, build);
        yield await race({ ...job, label: `${job.label} ${way}`, group: way }, everyone, repeats);
      }
    }
  }
}

/** A call's time is shared among its steps, analysis and synthesis included. */
function costOf(name: string): Ratio {
  const step = (of: Race, who: string) => figure(of, who, 'warmMs') / figure(of, who, 'iterations');
  const channels = Number.parseInt(name, 10);
  const measure = (of: Race) => step(of, name) / (channels * step(of, single));
  return { heading: name, between: [name, single], measure };
}

export const joint: Suite<Race> = {
  name: 'joint',
  tables: (races) => [
    ratioTable(
      'A joint step, to as many steps on one channel as it has channels',
      races,
      Object.keys(races[0].outcomes)
        .filter((name) => name !== single)
        .map(costOf),
    ),
    figureTable('Iterations', races, 'iterations'),
    ...callTables(races),
  ],
};
