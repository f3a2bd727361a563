// Runs a scenario in a process of its own, where a crash or a hang is a failed test.
import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import type * as Multigabor from 'multigabor';
import { expect } from 'vitest';

/** node:assert/strict. TypeScript refuses its own signatures on a destructured name. */
interface Assert {
  ok(value: unknown, message?: string): void;
  equal(actual: unknown, expected: unknown): void;
  deepEqual(actual: unknown, expected: unknown): void;
  rejects: typeof import('node:assert/strict').rejects;
}

/** All that a scenario may use besides globals: it travels as text, without its surroundings. */
export interface Tools {
  lib: typeof Multigabor;
  load: NodeJS.Require;
  assert: Assert;
  sleep: (milliseconds: number) => Promise<void>;
  /** Seeded, from 0 to 1. */
  random: () => number;
  noise: (length: number) => Float64Array;
  /** A plan that takes minutes on noise of this length, unless it is stopped. */
  endlessPlan: (length: number, settings?: Multigabor.Settings) => Multigabor.DgtRealMp;
  endless: Multigabor.Settings;
  /** Collects garbage, and lets finalizers run. */
  collect: () => Promise<void>;
  /** Megabytes that the process holds after that. */
  resident: () => Promise<number>;
  /** The most megabytes that it has held. Only Linux tells it apart from its parent's. */
  peak: () => number;
  /** How many threads the library has. Only Linux tells. */
  threads: () => number;
  inWorker: (scenario: Scenario) => import('node:worker_threads').Worker;
  /** From a worker, to whoever started it. */
  post: (message: unknown) => void;
}

export type Scenario = (tools: Tools) => unknown;

function launch(load: NodeJS.Require, scenario: Scenario): void {
  const lib: Tools['lib'] = load('multigabor');
  const fs: typeof import('node:fs') = load('node:fs');
  const workers: typeof import('node:worker_threads') = load('node:worker_threads');
  const sleep: Tools['sleep'] = load('node:timers/promises').setTimeout;
  let state = 1;
  const random = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  const collect = async () => {
    for (let round = 0; round < 2; round++) {
      globalThis.gc?.();
      await sleep(2);
    }
  };
  const endless = { errorDb: -250, maxIterations: Infinity, algorithm: 'cyclic' } as const;
  const tools: Tools = {
    lib,
    load,
    assert: load('node:assert/strict'),
    sleep,
    random,
    noise: (length) => new Float64Array(length).map(() => random() - 0.5),
    endless,
    endlessPlan: (length, settings) =>
      new lib.DgtRealMp(new lib.Parbuf().set({ ...endless, ...settings }), length),
    collect,
    resident: () => collect().then(() => process.memoryUsage.rss() / 1e6),
    peak: () =>
      Number(/VmHWM:\s*(\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))?.[1]) * 1.024e-3,
    threads: () =>
      fs
        .readdirSync('/proc/self/task')
        .filter((id) => fs.readFileSync(`/proc/self/task/${id}/comm`, 'utf8') === 'multigabor\n')
        .length,
    inWorker: (inner) => new workers.Worker(`(${launch})(require, ${inner})`, { eval: true }),
    post: (message) => workers.parentPort?.postMessage(message),
  };
  // A promise that never settles would otherwise end the process as a success.
  process.exitCode = 13;
  Promise.resolve(scenario(tools)).then(() => {
    process.exitCode = 0;
  });
}

export const onLinux = process.platform === 'linux';

interface ChildOptions {
  code?: number;
  env?: NodeJS.ProcessEnv;
  /** Node's own. */
  flags?: string[];
  /** Runs before the library is loaded. It travels as text too. */
  before?: (load: NodeJS.Require) => void;
}

/** Expects the process to end by itself, with this code and without a word. */
export function inChild(scenario: Scenario, options: ChildOptions = {}): void {
  const { code = 0, env = {}, flags = [], before = () => {} } = options;
  const program = `(${before})(require); (${launch})(require, ${scenario})`;
  const { status, signal, stderr } = spawnSync(
    process.execPath,
    ['--expose-gc', ...flags, '--eval', program],
    {
      cwd: resolve(__dirname, '../..'),
      encoding: 'utf8',
      timeout: 60_000,
      killSignal: 'SIGKILL',
      // glibc then returns large blocks at once: using one after that faults, and memory is exact.
      env: { ...process.env, MALLOC_MMAP_THRESHOLD_: '65536', MULTIGABOR_THREADS: '2', ...env },
    },
  );
  expect({ status, signal, stderr }).toEqual({ status: code, signal: null, stderr: '' });
}
