// The whole command, from start to exit, beside the whole of LTFAT's program and an empty script.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root, writePianoWav } from './signal';
import { median } from './statistics';

const command = [process.execPath, join(root, 'dist/cli/main.js')];
const row = '-i piano.wav -d blackman,512,2048 --maxit 180000 -s 60 -o out.wav'.split(' ');

interface Timing {
  milliseconds: number;
  /** As the program printed it. */
  snr?: string;
}

function timeOnce(folder: string, [program, ...args]: string[]): Timing {
  rmSync(join(folder, 'out.wav'), { force: true });
  // Extra certificates slow every start of Node, and would flatter the ratio to an empty script.
  const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;
  const start = performance.now();
  const { status, error, stdout, stderr } = spawnSync(program, args, { cwd: folder, env });
  const milliseconds = performance.now() - start;
  if (status !== 0) throw error ?? new Error(`${program} failed: ${stderr}`);
  return { milliseconds, snr: /SNR=(\S+)/.exec(String(stdout))?.[1] };
}

/** Runs the programs in turn, so that a slow spell hits all alike, and prints each one's median. */
function race(folder: string, rounds: number, programs: Record<string, string[]>): number[] {
  const results = Array.from({ length: rounds }, () =>
    Object.values(programs).map((program) => timeOnce(folder, program)),
  );
  return Object.keys(programs).map((name, index) => {
    const middle = median(results.map((round) => round[index].milliseconds));
    const { snr } = results[0][index];
    const time = `${middle.toFixed(0).padStart(6)} ms`;
    console.log(`${name.padEnd(36)}${time}${snr ? `   SNR ${snr} dB` : ''}`);
    return middle;
  });
}

function raceDecompose(folder: string, ltfat: string | undefined): void {
  writePianoWav(join(folder, 'piano.wav'));
  const [ours, , theirs] = race(folder, 5, {
    'multigabor decompose': [...command, 'decompose', ...row],
    'multigabor decompose --threads 1': [...command, 'decompose', ...row, '--threads', '1'],
    ...(ltfat ? { multigabormpd: [ltfat, ...row] } : {}),
  });
  if (ltfat) console.log(`${(theirs / ours).toFixed(1)}× as fast\n`);
  else console.log('Set LTFAT_MPD to compare with multigabormpd.\n');
}

function raceHelp(folder: string): void {
  writeFileSync(join(folder, 'empty.js'), '');
  const [help, empty] = race(folder, 31, {
    'multigabor --help': [...command, '--help'],
    'an empty script': [process.execPath, 'empty.js'],
  });
  console.log(`${(help / empty).toFixed(2)}× the time`);
}

const folder = mkdtempSync(join(tmpdir(), 'multigabor-'));
try {
  raceDecompose(folder, process.env.LTFAT_MPD);
  raceHelp(folder);
} finally {
  rmSync(folder, { recursive: true });
}
