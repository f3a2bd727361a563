// The paper's timing experiment, its Table 1, beside LTFAT and MPTK.

import { buildInfo } from 'multigabor';
import { timeChart } from '../charts/times';
import { type Lineup, lineUp } from '../lineup';
import { other, ours } from '../ours';
import { ltfat, mptk } from '../peers';
import { type Contestant, figure, type Race, race } from '../race';
import type { Suite } from '../report';
import { root } from '../signal';
import { figureTable, missingNotes, type Ratio, ratioOf, ratioTable, whole } from '../tables';
import type { Job } from '../work';

export const paperContestants = [
  'local',
  'avx2',
  'against',
  'global',
  'against-global',
  'ltfat',
  'mptk',
];

export async function* measurePaper(jobs: Job[], lineup: Lineup): AsyncIterable<Race> {
  const call = { kind: 'execute' } as const;
  const local = { order: 'local', threads: lineup.threads } as const;
  const global = { order: 'global', threads: 1 } as const;
  const avx2: Contestant = {
    ...ours('avx2', call, local, { folder: root, env: { MULTIGABOR_SIMD: 'avx2' } }),
    excuse: () =>
      buildInfo().simd === 'avx512'
        ? undefined
        : { missing: 'absent', reason: 'there is no AVX-512 to compare it with' },
  };
  const everyone = [
    ours('local', call, local),
    avx2,
    ...other('against', call, local, lineup.against),
    ours('global', call, global),
    ...other('against-global', call, global, lineup.against),
    ltfat,
    mptk,
  ];
  const contestants = lineUp(everyone, lineup);
  for (const job of jobs) yield await race(job, contestants, lineup.repeats);
}

const calls = [
  ['warm', 'warmMs'],
  ['cold', 'coldMs'],
] as const;

function speeds(order: string, yardstick: string): Ratio[] {
  return calls.map(([call, time]) => ratioOf(`${order}, ${call}`, yardstick, order, time));
}

/** MPTK has one time, and cannot run every row. */
const speedsToMptk = calls.map(
  ([call, time]): Ratio => ({
    heading: `local, ${call}`,
    between: ['local', 'mptk'],
    measure: (of) => figure(of, 'mptk', 'coldMs') / figure(of, 'local', time),
    counts: (of) => figure(of, 'mptk', 'coldMs') > 0,
  }),
);

function workText([{ sound, length, task }]: Race[]): string {
  return `${sound}, ${whole(length)} samples, ${whole(task.maxIterations ?? length)} iterations`;
}

export const paper: Suite<Race> = {
  name: 'paper',
  tables: (races) => [
    `Work: ${workText(races)}. Global order runs on one thread.`,
    ratioTable('Times as fast as LTFAT', races, [
      ...speeds('local', 'ltfat'),
      ...speeds('global', 'ltfat'),
    ]),
    ratioTable('Times as fast as the other build, in the same order', races, [
      ...speeds('local', 'against'),
      ...speeds('global', 'against-global'),
    ]),
    ratioTable(
      'Times as fast as MPTK; the mean leaves out rows where it did not run',
      races,
      speedsToMptk,
    ),
    figureTable('Warm, ms', races, 'warmMs'),
    figureTable('Cold, ms', races, 'coldMs'),
    figureTable('SNR', races, 'snrDb'),
    figureTable('Atoms', races, 'atoms'),
    figureTable('Peak memory', races, 'peakBytes'),
    missingNotes(races),
  ],
  chart: (races) => timeChart(workText(races), races, { Warm: 'warmMs', Cold: 'coldMs' }),
};
