// Local order on a short clip, and on signals that could mislead its estimate of the threshold.

import { type Race, ratio } from '../race';
import type { Suite } from '../report';
import { pianoSamples, sampleRate } from '../signal';
import { type Column, type Target, table, targetTable, timeCell, times, whole } from '../tables';
import { noise, Sound } from '../work';
import {
  type Comparison,
  compareOrders,
  defaultJob,
  qualityTables,
  qualityTargets,
} from './quality';

function hardSounds(length: number): Sound[] {
  const tone = (hertz: number) => (index: number) =>
    0.5 * Math.sin((2 * Math.PI * hertz * index) / sampleRate);
  const made = (name: string, sample: (index: number) => number) =>
    new Sound(
      name,
      new Float64Array(length).map((_, index) => sample(index)),
    );
  return [
    new Sound('5-second clip', pianoSamples(5 * sampleRate)),
    noise(length),
    made('tone, 440 Hz', tone(440)),
    // Midway between two bins of the longest window, so that its picks form one long chain.
    made('tone, 3,001 Hz', tone(3001)),
    made('one click', (index) => (index === Math.floor(length / 3) ? 0.5 : 0)),
    new Sound('half silence', pianoSamples(length).fill(0, length / 2)),
  ];
}

export async function* measureRobustness(
  length: number,
  repeats: number,
): AsyncIterable<Comparison> {
  for (const sound of hardSounds(length)) yield await compareOrders(defaultJob(sound), repeats);
}

const calls = [
  ['first call', 'coldMs'],
  ['second call', 'warmMs'],
] as const;

/** The greater of the two calls' ratios. */
function localToGlobal(of: Race): number {
  return Math.max(...calls.map(([, time]) => ratio(of, 'local', 'global', time)));
}

export const robustness: Suite<Comparison> = {
  name: 'robustness',
  tables(comparisons) {
    const races = comparisons.map(({ equalError }) => equalError);
    const timeTargets = races.map(
      (of): Target => [
        `${of.label}, time of local to global`,
        localToGlobal(of),
        'at most',
        1,
        times,
      ],
    );
    return [
      table('`decompose` with default options, ms', races, [
        ['signal', ({ label }) => label],
        ['samples', ({ length }) => whole(length)],
        ...calls.flatMap(([call, time]) =>
          ['global', 'local'].map(
            (name): Column<Race> => [`${call}, ${name}`, (of) => timeCell(of, name, time)],
          ),
        ),
      ]),
      ...qualityTables(comparisons),
      targetTable([...timeTargets, ...qualityTargets(comparisons)]),
    ];
  },
};
