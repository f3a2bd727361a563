import { median } from './statistics';
import type { Job, Task } from './work';

/** What one process did. */
export interface Run {
  coldMs: number;
  /** Absent where there was no second run, as for MPTK. */
  warmMs?: number;
  snrDb: number;
  iterations: number;
  /** Distinct ones, which MPTK does not count. */
  atoms?: number;
  peakBytes?: number;
  /** The sum of the atoms' energies over the signal's, where it was asked for. */
  atomEnergy?: number;
}

export interface Missing {
  missing: 'absent' | 'failed' | 'too large';
  reason: string;
}

export type Outcome = { runs: Run[] } | Missing;

export interface Race {
  label: string;
  group?: string;
  sound: string;
  length: number;
  task: Task;
  /** By the contestants' names. */
  outcomes: Record<string, Outcome>;
}

export interface Contestant<Result = Run> {
  name: string;
  /** In place of the race's number of rounds. */
  repeats?: number;
  /** Why it cannot start, if it cannot. */
  excuse?(job: Job, sofar: Race): Missing | undefined;
  /** `sofar` holds the runs of those that went before. */
  run(job: Job, sofar: Race): Promise<Result>;
}

export function emptyRace({ label, group, sound, task }: Job): Race {
  return { label, group, sound: sound.name, length: sound.samples.length, task, outcomes: {} };
}

export async function attempt<Result>(
  contestant: Contestant<Result>,
  job: Job,
  sofar = emptyRace(job),
): Promise<Result | Missing> {
  try {
    return contestant.excuse?.(job, sofar) ?? (await contestant.run(job, sofar));
  } catch (error) {
    return { missing: 'failed', reason: error instanceof Error ? error.message : String(error) };
  }
}

/**
 * Runs the contestants in turn, round after round, so that a slow minute hits them all alike. One
 * that fails once is out, with its earlier runs.
 */
export async function race(job: Job, contestants: Contestant[], repeats: number): Promise<Race> {
  const result = emptyRace(job);
  const roundsOf = (contestant: Contestant) => contestant.repeats ?? repeats;
  for (let round = 0; contestants.some((one) => round < roundsOf(one)); round++) {
    for (const contestant of contestants) {
      const earlier = result.outcomes[contestant.name] ?? { runs: [] };
      if ('missing' in earlier || round >= roundsOf(contestant)) continue;
      const run = await attempt(contestant, job, result);
      result.outcomes[contestant.name] = 'missing' in run ? run : { runs: [...earlier.runs, run] };
    }
  }
  return result;
}

/** Whether these contestants were all in the races, even if they then failed. */
export function entered([first]: Race[], ...names: string[]): boolean {
  return names.every((name) => name in first.outcomes);
}

export function byGroup(races: Race[]): [group: string, races: Race[]][] {
  const groups = new Set(races.map(({ group = '' }) => group));
  return [...groups].map((name) => [name, races.filter(({ group = '' }) => group === name)]);
}

export function missingOf({ outcomes }: Race, name: string): Missing | undefined {
  const outcome = outcomes[name];
  return outcome && 'missing' in outcome ? outcome : undefined;
}

export function valuesOf({ outcomes }: Race, name: string, key: keyof Run): number[] {
  const outcome = outcomes[name];
  return outcome && 'runs' in outcome ? outcome.runs.map((run) => run[key] ?? Number.NaN) : [];
}

/** The median of a contestant's runs, or NaN. */
export function figure(of: Race, name: string, key: keyof Run): number {
  return median(valuesOf(of, name, key));
}

/** NaN also where a time is too short for a peer's clock to show. */
export function ratio(of: Race, over: string, under: string, key: keyof Run): number {
  return (figure(of, over, key) || Number.NaN) / (figure(of, under, key) || Number.NaN);
}
