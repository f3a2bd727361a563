import { describe, test } from 'vitest';
import { inChild, onLinux } from './child';

describe('there is no crash, hang or leak for', () => {
  test('an abort at a random moment', () =>
    inChild(async ({ lib, assert, noise, random, sleep, resident }) => {
      const samples = noise(540_000);
      const dictionaries = [{ window: 'hann', hop: 64, fftSize: 256 } as const];
      for (const order of ['local', 'global'] as const) {
        const settings = { dictionaries, order, errorDb: -1.5 };
        const plan = new lib.DgtRealMp(new lib.Parbuf().set(settings), samples.length);
        const start = performance.now();
        const expected = await plan.execute(samples);
        const duration = performance.now() - start;
        const abortSome = async () => {
          for (let round = 0; round < 12; round++) {
            const controller = new AbortController();
            const { signal } = controller;
            const runs = Promise.allSettled([
              plan.execute(samples, { signal }),
              lib.decompose(samples, { ...settings, signal }),
            ]);
            if (round > 0) await sleep(random() * duration);
            controller.abort(new Error('enough'));
            for (const run of await runs) {
              if (run.status === 'rejected') assert.equal(run.reason, signal.reason);
              else assert.equal(run.value.errorDb, expected.errorDb);
            }
          }
          assert.deepEqual(await plan.execute(samples), expected);
          assert.deepEqual(await lib.decompose(samples, settings), expected);
          return resident();
        };
        const before = await abortSome();
        assert.ok((await abortSome()) < before + 40);
      }
    }));

  test('done() during a run', () =>
    inChild(async ({ assert, noise, endlessPlan, sleep, resident }) => {
      const samples = noise(200_000);
      const sizes: number[] = [];
      for (let round = 0; round < 16; round++) {
        const plan = endlessPlan(samples.length);
        const run = plan.execute(samples);
        if (round % 4 > 0) await sleep(round);
        plan.done();
        plan.done();
        await assert.rejects(run, { code: 'ERR_INVALID_STATE', message: /during its run/ });
        if (round % 12 === 3) sizes.push(await resident());
      }
      assert.ok(sizes[1] < sizes[0] + 30, String(sizes));
    }));

  test('transferring the input to a worker that ends', () =>
    inChild(async ({ lib, assert, noise, inWorker, collect }) => {
      const samples = noise(400_000);
      const expected = await lib.decompose(samples, { errorDb: -6 });
      const worker = inWorker(({ sleep }) => sleep(60_000));
      const run = lib.decompose(samples, { errorDb: -6 });
      worker.postMessage(samples, [samples.buffer as ArrayBuffer]);
      await worker.terminate();
      await collect();
      assert.deepEqual(await run, expected);
    }));

  test('changing the input during a run', () =>
    inChild(async ({ lib, assert, noise, random, sleep }) => {
      const dictionaries = [{ window: 'hann', hop: 32, fftSize: 128 } as const];
      const original = noise(150_000);
      for (const order of ['local', 'global'] as const) {
        for (const value of [0, 1e3, 1e38, 1e305, Infinity, NaN]) {
          const samples = original.slice();
          let running = true;
          const run = lib
            .decompose(samples, { dictionaries, order, errorDb: -6, reset: { errorDb: 1 } })
            .then(
              ({ atoms }) => assert.ok(atoms.re.every(Number.isFinite)),
              (error) => assert.equal(error.code, 'ERR_INVALID_SAMPLE'),
            )
            .finally(() => {
              running = false;
            });
          while (running) {
            await sleep(2);
            const at = Math.floor(random() * samples.length);
            samples.fill(value, at, at + 5000);
          }
          await run;
        }
      }
    }));

  test('terminating a worker thread during its runs', () =>
    inChild(async ({ assert, inWorker, sleep, resident }) => {
      const sizes: number[] = [];
      for (let round = 0; round < 8; round++) {
        const worker = inWorker(async ({ lib, noise, endless, endlessPlan, post }) => {
          const samples = noise(200_000);
          const runs = [endlessPlan(samples.length).execute(samples, { onProgress: post })];
          // Some of these run, and some wait.
          for (let i = 0; i < 5; i++) runs.push(lib.decompose(samples, endless));
          await Promise.all(runs);
        });
        await new Promise((resolve) => worker.once('message', resolve));
        await sleep(4 * round);
        await worker.terminate();
        sizes.push(await resident());
      }
      assert.ok(sizes[7] < sizes[1] + 60, String(sizes));
    }));

  test('process.exit during runs', () =>
    inChild(
      async ({ lib, noise, endless, inWorker }) => {
        const worker = inWorker((own) =>
          own.lib.decompose(own.noise(200_000), { ...own.endless, onProgress: own.post }),
        );
        await new Promise((resolve) => worker.once('message', resolve));
        await lib.decompose(noise(200_000), { ...endless, onProgress: () => process.exit(7) });
      },
      { code: 7 },
    ));

  test('process.exit in a worker thread during its run', () =>
    inChild(async ({ lib, assert, noise, inWorker }) => {
      const worker = inWorker((own) =>
        own.lib.decompose(own.noise(200_000), {
          ...own.endless,
          onProgress: () => process.exit(7),
        }),
      );
      assert.equal(await new Promise((resolve) => worker.once('exit', resolve)), 7);
      assert.equal((await lib.decompose(noise(1000))).status, 'targetReached');
    }));

  test('four worker threads at once', () =>
    inChild(async ({ lib, assert, noise, inWorker }) => {
      const samples = noise(40_000);
      const lengths = [40_000, 9000, 25_000, 500];
      const answers = lengths.map(() => {
        const worker = inWorker(async (own) => {
          const all = own.noise(40_000);
          const parts = [40_000, 9000, 25_000, 500].map((length) => all.subarray(0, length));
          const runs = parts.map((part) => own.lib.decompose(part, { errorDb: -3 }));
          own.lib.decomposeSync(all, { errorDb: -1 });
          own.post(await Promise.all(runs));
        });
        return new Promise((resolve, reject) => worker.on('message', resolve).on('error', reject));
      });
      const expected = lengths.map((n) => lib.decomposeSync(samples.slice(0, n), { errorDb: -3 }));
      for (const answer of await Promise.all(answers)) assert.deepEqual(answer, expected);
    }));

  test.skipIf(!onLinux)('plans that are forgotten', () =>
    inChild(async ({ lib, assert, noise, sleep }) => {
      const samples = noise(500_000);
      const parbuf = new lib.Parbuf().set({ maxIterations: 10 });
      const before = process.memoryUsage.rss();
      // Each holds 25 MB and leaves no garbage, so only what V8 is told can prompt the collector.
      const into = new Float64Array(samples.length);
      for (let round = 0; round < 40; round++) {
        await new lib.DgtRealMp(parbuf, samples.length).execute(samples, { into });
        await sleep(1);
      }
      assert.ok(process.memoryUsage.rss() - before < 500e6);
    }),
  );
});
