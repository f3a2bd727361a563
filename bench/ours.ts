// Builds of multigabor as contestants.

import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import type { Settings } from 'multigabor';
import type { Call, Entry } from './ours-process';
import { runProcess } from './process';
import type { Contestant, Run } from './race';
import { root } from './signal';

export interface Build {
  folder: string;
  env?: NodeJS.ProcessEnv;
}

/** The package in `folder` with its own addon, whichever the environment names. */
export function buildIn(folder: string, env?: NodeJS.ProcessEnv): Build {
  return { folder, env: { ...env, MULTIGABOR_ADDON: '' } };
}

/** Its version, vector loops and FFT, or undefined if it does not load. */
export function describeBuild({ folder, env }: Build): string | undefined {
  const script = 'JSON.stringify(require(process.argv[1]).buildInfo())';
  const { status, stdout } = spawnSync(process.execPath, ['--print', script, folder], {
    env: { ...process.env, ...env },
  });
  if (status !== 0) return undefined;
  const { version, simd, fft } = JSON.parse(String(stdout));
  return `multigabor ${version} (${simd}, ${fft})`;
}

/** multigabor in a process of its own, with `settings` on top of the job's. */
export function ours(
  name: string,
  call: Call,
  settings: Settings,
  { folder, env }: Build = { folder: root },
): Contestant {
  return {
    name,
    async run({ sound, task: { dictionaryFile, ...task } }) {
      const entry: Entry = {
        folder,
        path: sound.file(),
        dictionaryFile,
        call,
        settings: { ...task, ...settings },
      };
      const script = join(__dirname, 'ours-process.js');
      const command = [process.execPath, script, JSON.stringify(entry)];
      const { output, peakBytes } = await runProcess(command, env);
      const run: Run = JSON.parse(output.split('\n')[0]);
      return { ...run, peakBytes };
    },
  };
}

/** The same for the build in `folder`, or nobody. */
export function other(name: string, call: Call, settings: Settings, folder?: string): Contestant[] {
  return folder ? [ours(name, call, settings, buildIn(folder))] : [];
}

/** Global order, for its atoms alone: they are the same in every run. */
export function globalAtoms(settings: Settings): Contestant {
  const call: Call = { kind: 'decompose', once: true };
  return { ...ours('global', call, { ...settings, order: 'global' }), repeats: 1 };
}
