import { DgtRealMp, type Dictionary, decompose, decomposeSync, Parbuf } from 'multigabor';
import { describe, expect, test } from 'vitest';
import { expectIdentical } from '../support/results';
import { noise, notes } from '../support/signals';
import { inChild, onLinux } from './child';

const hann = (hop: number, fftSize: number, windowLength?: number): Dictionary => ({
  window: 'hann',
  hop,
  fftSize,
  windowLength,
});

async function refusal(run: Promise<unknown>): Promise<string> {
  const error = await run.then(
    () => 'no refusal',
    (reason) => reason,
  );
  expect(error).toMatchObject({ name: 'RangeError', code: 'ERR_MEMORY_LIMIT' });
  return error.message;
}

test.each([
  ['an FFT size', [hann(2 ** 21, 2 ** 23)], /FFT size from 2 to 4194304/],
  ['a window length', [hann(64, 256, 2 ** 26 + 1)], /window length from 1 to 67108864/],
  ['a redundancy', [hann(1, 2 ** 15)], /at most 8192, but it is 32768. Hops 4 times as large/],
  ['a kernel', [hann(4, 16), hann(2 ** 16, 2 ** 18)], /kernels .* times as large would fit/],
  ['a number of dictionaries', Array(257).fill(hann(4, 16)), /at most 256 dictionaries/],
])('%s past the limit is refused', async (_, dictionaries, message) => {
  const run = decompose(new Float64Array(100), { dictionaries });
  await expect(run).rejects.toThrow(message);
  await expect(run).rejects.toMatchObject({ code: 'ERR_INVALID_DICTIONARY' });
});

test('a length past the limit is refused', () => {
  expect(() => new DgtRealMp(new Parbuf(), 2 ** 32)).toThrow(/1 to 4290772992 samples/);
});

describe('maxMemory', () => {
  test('refuses a job with a length that does fit', async () => {
    const options = { maxMemory: 20e6, order: 'global', maxIterations: 0 } as const;
    const samples = notes(500_000);
    const message = await refusal(decompose(samples, options));
    expect(message).toMatch(/needs [\d.]+ MB, but maxMemory is 20 MB/);
    const fitting = Number(/(\d+) samples/.exec(message)?.[1]);
    expect((await decompose(samples.subarray(0, fitting), options)).length).toBe(fitting);
    await refusal(decompose(samples.subarray(0, fitting + 1), options));
  });

  test('points to local order where that fits', () => {
    const parbuf = new Parbuf().set({ maxMemory: 200e6 });
    expect(() => new DgtRealMp(parbuf, 6e6)).toThrow(/Local order would fit/);
    using plan = new DgtRealMp(parbuf.set({ order: 'local' }), 6e6);
    expect(() => plan.reset(new Float64Array(6e6))).toThrow(/A run by hand needs/);
  });

  test('has a default', () => {
    const parbuf = new Parbuf().addFirwin('hann', 2048, 1, 2048);
    expect(() => new DgtRealMp(parbuf, 4e9)).toThrow(/but maxMemory is/);
  });

  test('counts windows and kernels', async () => {
    const run = (dictionary: Dictionary) =>
      refusal(decompose(new Float64Array(10), { dictionaries: [dictionary], maxMemory: 30e6 }));
    expect(await run(hann(64, 256, 2 ** 26))).toMatch(/room for one of \d+ samples/);
    expect(await run({ window: 'rect', hop: 4, fftSize: 4096 })).toMatch(/larger hops/);
  });

  test.each(['local', 'global'] as const)(
    'ends a run in %s order whose atoms outgrow it',
    async (order) => {
      const samples = noise(600_000);
      const options = { dictionaries: [hann(32, 128)], maxMemory: 30e6, order };
      const message = await refusal(decompose(samples, options));
      const maxIterations = Number(/Up to (\d+) iterations would fit/.exec(message)?.[1]);
      expect((await decompose(samples, { ...options, maxIterations })).status).toBe(
        'maxIterations',
      );
    },
  );

  test.each(['cyclic', 'selfProjected'] as const)(
    'counts the refinements of %s',
    async (algorithm) => {
      const samples = noise(4096);
      const dictionaries: Dictionary[] = [{ window: 'rect', hop: 256, fftSize: 1024 }];
      const options = { dictionaries, algorithm, maxMemory: 4e6 };
      const message = await refusal(decompose(samples, { ...options, maxIterations: 1200 }));
      const maxIterations = Number(/Up to (\d+) iterations would fit/.exec(message)?.[1]);
      expect((await decompose(samples, { ...options, maxIterations })).status).toBe(
        'maxIterations',
      );
    },
  );

  test('takes fewer threads rather than refuse', async () => {
    const samples = notes(3_000_000);
    const options = { dictionaries: [hann(64, 1024)], maxIterations: 500 };
    const message = await refusal(decompose(samples, { ...options, threads: 1, maxMemory: 1 }));
    const maxMemory = Math.round(1e6 * Number(/needs ([\d.]+) MB/.exec(message)?.[1])) + 2e6;
    const tight = decomposeSync(samples, { ...options, threads: 64, maxMemory });
    expectIdentical(tight, decomposeSync(samples, options));
  });

  test.skipIf(!onLinux).each(['local', 'global'])('is an honest figure in %s order', (order) =>
    inChild(
      async ({ lib, assert, random, resident, peak }) => {
        const options = { order: process.env.ORDER as 'local', threads: 1, maxIterations: 1000 };
        // Shared, since the figure leaves out the copy that some hosts make of other samples.
        const samples = new Float64Array(new SharedArrayBuffer(8 * 3_000_000));
        for (let i = 0; i < samples.length; i++) samples[i] = random() - 0.5;
        const before = await resident();
        const message = await lib.decompose(samples, { ...options, maxMemory: 1 }).catch(String);
        const stated = Number(/needs ([\d.]+) MB/.exec(String(message))?.[1]);
        assert.ok(process.memoryUsage.rss() / 1e6 < before + 5, 'a refusal takes no memory');
        await lib.decompose(samples, options);
        const taken = peak() - before;
        assert.ok(taken < 1.1 * stated + 8 && taken > 0.7 * stated, `${taken} against ${stated}`);
      },
      { env: { ORDER: order } },
    ),
  );
});
