// `decompose` as people call it: on recordings, and on difficult signals.

import { timeChart } from '../charts/times';
import { type Lineup, lineUp } from '../lineup';
import { globalAtoms, other, ours } from '../ours';
import { ltfat } from '../peers';
import { figure, type Race, race, ratio } from '../race';
import type { Suite } from '../report';
import { callTables, change, type Ratio, ratioOf, ratioTable } from '../tables';
import { jobOf, type Source, type Task } from '../work';

export const recordingContestants = ['local', 'against', 'ltfat', 'global'];

export async function* measureRecordings(
  sources: Source[],
  task: Task,
  lineup: Lineup,
): AsyncIterable<Race> {
  const { threads, against, repeats } = lineup;
  const call = { kind: 'decompose' } as const;
  const everyone = [
    ours('local', call, { threads }),
    ...other('against', call, { threads }, against),
    ltfat,
    globalAtoms({ threads }),
  ];
  const contestants = lineUp(everyone, lineup);
  for (const source of sources) yield await race(await jobOf(source, task), contestants, repeats);
}

/** It has no value unless both met the target: who stops short of it needs fewer atoms. */
function atomsToGlobal(heading: string, name: string): Ratio {
  const between = [name, 'global'];
  const isMet = (of: Race) => between.every((one) => -figure(of, one, 'snrDb') <= of.task.errorDb);
  const measure = (of: Race) => (isMet(of) ? ratio(of, name, 'global', 'atoms') : Number.NaN);
  return { heading, between, measure, show: change };
}

function tables(races: Race[]): string[] {
  return [
    ratioTable(`Local order, to ${races[0].task.errorDb} dB`, races, [
      ratioOf('as fast as LTFAT', 'ltfat', 'local', 'warmMs'),
      ratioOf('as fast as the other build', 'against', 'local', 'warmMs'),
      atomsToGlobal('atoms, to global order', 'local'),
      atomsToGlobal("the other build's atoms, to global order", 'against'),
    ]),
    ...callTables(races),
  ];
}

export const recordings: Suite<Race> = {
  name: 'recordings',
  tables,
  chart: (races) =>
    timeChart(`recordings, to ${races[0].task.errorDb} dB`, races, { 'Second call': 'warmMs' }),
};

export const quality: Suite<Race> = { name: 'quality', tables };
