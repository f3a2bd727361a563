// Atoms against time for every algorithm, ours and LTFAT's.

import type { Settings } from 'multigabor';
import { scatterChart } from '../charts/scatter';
import { type Entrant, entrantsOf, type Lineup, lineUp } from '../lineup';
import { other, ours } from '../ours';
import { ltfat } from '../peers';
import {
  byGroup,
  type Contestant,
  entered,
  figure,
  missingOf,
  type Race,
  race,
  ratio,
} from '../race';
import type { Suite } from '../report';
import { geometricMean, greatest, least } from '../statistics';
import { change, decibels, figureTable, missingNotes, share, table, times } from '../tables';
import { defaultTask, jobOf, type Source } from '../work';

const ourAlgorithms: Record<string, Settings> = {
  mp: { algorithm: 'mp' },
  cyclic: { algorithm: 'cyclic' },
  selfProjected: { algorithm: 'selfProjected' },
  sparse1: { algorithm: 'sparse', effort: 1 },
  sparse2: { algorithm: 'sparse', effort: 2 },
  sparse3: { algorithm: 'sparse', effort: 3 },
};

const ltfatAlgorithms = (['mp', 'cyclic', 'selfProjected'] as const).map(
  (algorithm): Contestant => ({
    ...ltfat,
    name: algorithm === 'mp' ? ltfat.name : `${ltfat.name}-${algorithm}`,
    run: (job, sofar) => ltfat.run({ ...job, task: { ...job.task, algorithm } }, sofar),
  }),
);

export const algorithmContestants = [
  'against',
  ...Object.keys(ourAlgorithms),
  ...ltfatAlgorithms.map(({ name }) => name),
];

export async function* measureAlgorithms(
  sources: Source[],
  snrs: number[],
  lineup: Lineup,
): AsyncIterable<Race> {
  const { threads, against, repeats } = lineup;
  const call = { kind: 'decompose', weigh: true } as const;
  const everyone = [
    ...other('against', call, { threads }, against),
    ...Object.entries(ourAlgorithms).map(([name, one]) => ours(name, call, { ...one, threads })),
    ...ltfatAlgorithms,
  ];
  // Every ratio needs the yardstick.
  const only = [...lineup.only, against ? 'against' : 'mp'];
  const contestants = lineUp(everyone, { ...lineup, only });
  for (const snr of snrs) {
    for (const source of sources) {
      const job = await jobOf(source, { ...defaultTask, errorDb: -snr });
      const [label, group] = [job.label, job.group].map((name) => `${name}, -${snr} dB`);
      yield await race({ ...job, label, group }, contestants, repeats);
    }
  }
}

const yardstick = (races: Race[]) => (entered(races, 'against') ? 'against' : 'mp');
const yardstickText = (races: Race[]) =>
  `${entered(races, 'against') ? "the other build's" : 'our'} plain pursuit`;

function meanRatio(races: Race[], { id }: Entrant, key: 'warmMs' | 'atoms'): number {
  return geometricMean(races.map((of) => ratio(of, id, yardstick(races), key)));
}

function groupText(group: string, races: Race[]): string {
  return races.length > 1 ? `Geometric means of ${races.length} ${group}` : races[0].label;
}

function summary([group, races]: [string, Race[]]): string {
  const figures = ({ id }: Entrant, key: 'snrDb' | 'atomEnergy') =>
    races.map((of) => figure(of, id, key));
  const excuse = ({ id }: Entrant) => races.map((of) => missingOf(of, id)?.missing).find(Boolean);
  return table(`${groupText(group, races)}; ratios to ${yardstickText(races)}`, entrantsOf(races), [
    ['algorithm', ({ name }) => name],
    ['time', (one) => excuse(one) ?? times(meanRatio(races, one, 'warmMs'))],
    ['atoms', (one) => change(meanRatio(races, one, 'atoms'))],
    ["atoms' energy over the signal's", (one) => share(geometricMean(figures(one, 'atomEnergy')))],
    ['least SNR', (one) => decibels(least(figures(one, 'snrDb')))],
    ['greatest SNR', (one) => decibels(greatest(figures(one, 'snrDb')))],
  ]);
}

export const algorithms: Suite<Race> = {
  name: 'algorithms',
  tables: (races) => [
    ...byGroup(races).map(summary),
    figureTable('Second call, ms', races, 'warmMs'),
    figureTable('Atoms', races, 'atoms'),
    figureTable("The atoms' energy over the signal's", races, 'atomEnergy'),
    figureTable('SNR', races, 'snrDb'),
    missingNotes(races),
  ],
  chart: (all) =>
    scatterChart(
      `Atoms against time, relative to ${yardstickText(all)}`,
      'Times as long',
      byGroup(all).map(([group, races]) => ({
        title: `Change in atoms. ${groupText(group, races)}`,
        spots: entrantsOf(races)
          .map((one) => ({
            ...one,
            across: meanRatio(races, one, 'warmMs'),
            percent: 100 * (meanRatio(races, one, 'atoms') - 1),
          }))
          .filter(({ across, percent }) => Number.isFinite(across + percent)),
      })),
    ),
};
