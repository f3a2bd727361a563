// `decompose` on a recording, and on the same recording ten times over.

import { type Lineup, lineUp } from '../lineup';
import { other, ours } from '../ours';
import { type Contestant, type Race, race } from '../race';
import type { Suite } from '../report';
import { callTables, ratioOf, ratioTable } from '../tables';
import { jobOf, joined, type Source } from '../work';

export const scalingContestants = ['local', 'tenfold', 'against', 'against-tenfold'];

export async function* measureScaling(sources: Source[], lineup: Lineup): AsyncIterable<Race> {
  const { threads, against, repeats } = lineup;
  const call = { kind: 'decompose' } as const;
  for (const source of sources) {
    const job = await jobOf(source);
    const sound = joined(job.label, Array(10).fill(job.sound.samples));
    const tenfold = ({ name, run }: Contestant): Contestant => ({
      name,
      run: (_, sofar) => run({ ...job, sound }, sofar),
    });
    const everyone = [
      ours('local', call, { threads }),
      tenfold(ours('tenfold', call, { threads })),
      ...other('against', call, { threads }, against),
      ...other('against-tenfold', call, { threads }, against).map(tenfold),
    ];
    yield await race(job, lineUp(everyone, lineup), repeats);
  }
}

export const scaling: Suite<Race> = {
  name: 'scaling',
  tables: (races) => [
    ratioTable('Time for ten times the length', races, [
      ratioOf('second call', 'tenfold', 'local', 'warmMs'),
      ratioOf('first call', 'tenfold', 'local', 'coldMs'),
      ratioOf('other build, second call', 'against-tenfold', 'against', 'warmMs'),
    ]),
    ...callTables(races),
  ],
};
