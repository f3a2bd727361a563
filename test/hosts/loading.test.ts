// Processes in which the addon is loaded again and again, or several times over.
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished, test } from 'vitest';
import { inChild, onLinux } from '../server/child';

const require = createRequire(__filename);

test.skipIf(!onLinux)('memory stays flat over 200 workers that alone load the library', () =>
  inChild(
    async ({ load, assert, resident }) => {
      const { Worker }: typeof import('node:worker_threads') = load('node:worker_threads');
      const code = `require('multigabor').decompose([1, 2, 3], { errorDb: -3 })`;
      const sizes: number[] = [];
      for (let round = 1; round <= 200; round++) {
        await new Promise((resolve) => new Worker(code, { eval: true }).on('exit', resolve));
        if (round % 20 === 0) sizes.push(await resident());
      }
      // The least of several, since memory that was freed is given back in bursts.
      const growth = Math.min(...sizes.slice(-3)) - Math.min(...sizes.slice(1, 4));
      assert.ok(growth < 12, String(sizes));
    },
    {
      // The usual threshold, under which workers start much sooner.
      env: { MALLOC_MMAP_THRESHOLD_: undefined },
      // The main thread gets an empty stand-in.
      before: (load) => {
        load.cache[load.resolve('multigabor')] = { exports: {}, loaded: true } as NodeJS.Module;
      },
    },
  ),
);

test('two copies of the addon plan at the same time', () => {
  const folder = mkdtempSync(join(tmpdir(), 'multigabor-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const addon =
    process.env.MULTIGABOR_ADDON ?? require('node-gyp-build').path(resolve(__dirname, '../..'));
  const copy = join(folder, 'copy.node');
  copyFileSync(addon, copy);
  inChild(
    async ({ lib, load, assert, noise }) => {
      for (const path of Object.keys(load.cache)) delete load.cache[path];
      process.env.MULTIGABOR_ADDON = process.env.COPY;
      const other: typeof lib = load('multigabor');
      assert.ok(other !== lib);
      const samples = noise(64);
      // New sizes each time, so that nearly all the work is FFTW's planning.
      const runs = Array.from({ length: 300 }, (_, round) => {
        const hop = 20 + round;
        const dictionaries = [{ window: 'hann', hop, fftSize: 2 * hop } as const];
        const options = { dictionaries, maxIterations: 3 };
        return Promise.all([lib, other].map((each) => each.decompose(samples, options)));
      });
      for (const [one, two] of await Promise.all(runs)) assert.deepEqual(one, two);
    },
    { env: { COPY: copy } },
  );
});
