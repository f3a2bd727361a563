// This platform's prebuilt binary beside the build from source.

import { spawnSync } from 'node:child_process';
import { ours } from '../ours';
import { type Race, race, ratio } from '../race';
import type { Suite } from '../report';
import { root } from '../signal';
import { geometricMean } from '../statistics';
import {
  type Column,
  cell,
  decibels,
  missingNotes,
  type Target,
  table,
  targetTable,
  timeCell,
  times,
} from '../tables';
import type { Job } from '../work';

/** node-gyp-build's switch, without which a build from source comes first. */
const prebuiltOnly = { PREBUILDS_ONLY: '1' };

function requirePrebuilt(): void {
  const env = { ...process.env, ...prebuiltOnly };
  const { status } = spawnSync(process.execPath, ['--require', root, '--eval', ''], { env });
  if (status !== 0) throw new Error('No prebuilt binary loads here. Run npm run prebuild first.');
}

export async function* measurePrebuilt(jobs: Job[], repeats: number): AsyncIterable<Race> {
  requirePrebuilt();
  const contestants = Object.entries({ source: {}, prebuilt: prebuiltOnly }).map(([name, env]) =>
    ours(name, 'execute', { order: 'local', threads: 2 }, { ...env, MULTIGABOR_ADDON: '' }),
  );
  for (const job of jobs) yield await race(job, contestants, repeats);
}

export const prebuilt: Suite<Race> = {
  name: 'prebuilt',
  tables(races) {
    const pair = (heading: string, show: (of: Race, name: string) => string): Column<Race>[] =>
      ['source', 'prebuilt'].map((name) => [`${heading}, ${name}`, (of) => show(of, name)]);
    const target = (what: string, time: 'coldMs' | 'warmMs'): Target => {
      const mean = geometricMean(races.map((of) => ratio(of, 'prebuilt', 'source', time)));
      return [`time of prebuilt to source, ${what}`, mean, 'at most', 1.1, times];
    };
    return [
      table('Local order on two threads, ms', races, [
        ['row', ({ label }) => label],
        ...pair('warm', (of, name) => timeCell(of, name, 'warmMs')),
        ...pair('cold', (of, name) => timeCell(of, name, 'coldMs')),
        ...pair('SNR', (of, name) => cell(of, name, 'snrDb', decibels)),
      ]),
      missingNotes(races),
      targetTable([target('warm', 'warmMs'), target('cold', 'coldMs')]),
    ];
  },
};
