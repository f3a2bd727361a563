// A like-for-like race with MPTK: one file with all its channels, one dictionary file, and atoms
// that lie inside the signal.

import { readDictionaries } from 'multigabor/formats';
import { type Lineup, lineUp } from '../lineup';
import { other, ours } from '../ours';
import { mptkMeasured } from '../peers';
import { type Contestant, figure, type Race, race, ratio } from '../race';
import type { Suite } from '../report';
import { callTables, change, figureTable, type Ratio, ratioTable, times } from '../tables';
import { type Job, jobOf, type Source } from '../work';

export const mptkContestants = ['local', 'against', 'global', 'mptk'];

/** Errors that are further apart than this are not the same work. */
const sameErrorDb = 0.05;

/**
 * MPTK, to the error that we reached. Its memory grows with each iteration, and it never stalls, so
 * it is stopped a quarter past our count.
 */
export function following(peer: Contestant): Contestant {
  const bounded = (job: Job, sofar: Race): Job => {
    const [leader] = Object.keys(sofar.outcomes).filter((name) => name !== peer.name);
    const iterations = figure(sofar, leader, 'iterations');
    if (Number.isNaN(iterations)) return job;
    const errorDb = Math.max(job.task.errorDb, -figure(sofar, leader, 'snrDb'));
    return { ...job, task: { ...job.task, errorDb, maxIterations: Math.ceil(1.25 * iterations) } };
  };
  return {
    name: peer.name,
    excuse: (job, sofar) => peer.excuse?.(bounded(job, sofar), sofar),
    run: (job, sofar) => peer.run(bounded(job, sofar), sofar),
  };
}

export async function* measureMptk(
  sources: Source[],
  dictionaryFile: string,
  errorDb: number,
  lineup: Lineup,
): AsyncIterable<Race> {
  // Only their sizes are passed on: each contestant reads the windows from the file.
  const dictionaries = (await readDictionaries(dictionaryFile)).map(({ hop, fftSize }) => ({
    window: 'rect' as const,
    hop,
    fftSize,
  }));
  const settings = { threads: lineup.threads, edges: 'inside' } as const;
  const everyone = [
    ours('local', { kind: 'joint' }, settings),
    ...other('against', { kind: 'joint' }, settings, lineup.against),
    // As MPTK searches.
    ours('global', { kind: 'joint' }, { ...settings, order: 'global', pedantic: true }),
    following(mptkMeasured),
  ];
  for (const source of sources) {
    const job = await jobOf(source, { dictionaries, dictionaryFile, errorDb });
    yield await race(job, lineUp(everyone, lineup), lineup.repeats);
  }
}

function toMptk(heading: string, name: string, measure: (of: Race) => number, show = times): Ratio {
  const isAlike = (of: Race) =>
    Math.abs(figure(of, name, 'snrDb') - figure(of, 'mptk', 'snrDb')) <= sameErrorDb;
  const between = [name, 'mptk'];
  return { heading, between, measure: (of) => (isAlike(of) ? measure(of) : Number.NaN), show };
}

function ratiosOf(name: string): Ratio[] {
  const secondCall = (of: Race) =>
    (figure(of, 'mptk', 'coldMs') || Number.NaN) / figure(of, name, 'warmMs');
  return [
    toMptk('as fast, first call', name, (of) => ratio(of, 'mptk', name, 'coldMs')),
    toMptk('as fast, second call', name, secondCall),
    toMptk('as lean', name, (of) => ratio(of, 'mptk', name, 'peakBytes')),
    toMptk('atoms', name, (of) => ratio(of, name, 'mptk', 'atoms'), change),
  ];
}

export const likeForLike: Suite<Race> = {
  name: 'mptk',
  tables: (races) => [
    ratioTable('Local order beside MPTK, at the same error', races, ratiosOf('local')),
    ratioTable('Global order and pedantic search beside MPTK', races, ratiosOf('global')),
    figureTable('Iterations', races, 'iterations'),
    ...callTables(races),
  ],
};
