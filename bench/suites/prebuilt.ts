// This platform's prebuilt binary beside the build from source.

import { buildIn, describeBuild, ours } from '../ours';
import { type Race, race } from '../race';
import type { Suite } from '../report';
import { root } from '../signal';
import { figureTable, missingNotes, ratioOf, ratioTable } from '../tables';
import type { Job } from '../work';

const builds = {
  source: buildIn(root),
  // node-gyp-build's switch, without which a build from source comes first.
  prebuilt: buildIn(root, { PREBUILDS_ONLY: '1' }),
};

export async function* measurePrebuilt(jobs: Job[], repeats: number): AsyncIterable<Race> {
  if (!describeBuild(builds.prebuilt)) {
    throw new Error('No prebuilt binary loads here. Run npm run prebuild first.');
  }
  const contestants = Object.entries(builds).map(([name, build]) =>
    ours(name, { kind: 'execute' }, { order: 'local', threads: 2 }, build),
  );
  for (const job of jobs) yield await race(job, contestants, repeats);
}

export const prebuilt: Suite<Race> = {
  name: 'prebuilt',
  tables: (races) => [
    ratioTable('Time of prebuilt to source, in local order on two threads', races, [
      ratioOf('warm', 'prebuilt', 'source', 'warmMs'),
      ratioOf('cold', 'prebuilt', 'source', 'coldMs'),
    ]),
    figureTable('Warm, ms', races, 'warmMs'),
    figureTable('Cold, ms', races, 'coldMs'),
    figureTable('SNR', races, 'snrDb'),
    missingNotes(races),
  ],
};
