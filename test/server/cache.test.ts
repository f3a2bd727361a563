import { DgtRealMp, decompose, decomposeSync, Parbuf, type Settings } from 'multigabor';
import { expect, test } from 'vitest';
import { longLength, smallDictionaries } from '../support/long';
import { expectIdentical } from '../support/results';
import { notes } from '../support/signals';
import { inChild, onLinux } from './child';

/** A plan has kernels of its own, so the cache cannot touch its result. */
function uncached(samples: Float64Array, settings: Settings) {
  using plan = new DgtRealMp(new Parbuf().set({ order: 'local', ...settings }), samples.length);
  return plan.executeSync(samples);
}

test('no earlier call changes a result', async () => {
  const longWindow = [{ window: 'hann', hop: 16, fftSize: 64, windowLength: 300 } as const];
  const calls: [length: number, Settings][] = [
    [5000, {}],
    [longLength, { errorDb: -10 }],
    [longLength - 400_000, { errorDb: -8, algorithm: 'cyclic' }],
    [longLength + 300_000, { errorDb: -10 }],
    [1, {}],
    [longLength - 70_000, { errorDb: -12, threads: 1 }],
    [9000, { errorDb: -100, phase: 'freqinv' }],
    [3000, { maxAtoms: 40, algorithm: 'cyclic' }],
    [3000, { kernelThreshold: 1e-2 }],
    [4000, { pedantic: true, reset: 'never', order: 'global' }],
    // The window is wrapped around the first two of these periods, and not around the others.
    ...[100, 200, 2000, 100, 320].map((length): [number, Settings] => [
      length,
      { dictionaries: longWindow },
    ]),
  ];
  for (const [length, given] of calls) {
    const settings = { dictionaries: smallDictionaries, ...given };
    const samples = notes(length, length);
    expectIdentical(await decompose(samples, settings), uncached(samples, settings));
  }
});

test('a window that the caller has changed is not mistaken for the old one', () => {
  const window = Float64Array.from({ length: 32 }, (_, i) => 1 + Math.cos((Math.PI * i) / 16));
  const settings = { dictionaries: [{ window, hop: 8, fftSize: 32 }] };
  const samples = notes(2000);
  const before = decomposeSync(samples, settings);
  window[5] *= 0.5;
  const after = decomposeSync(samples, settings);
  expect(after.errorDb).not.toBe(before.errorDb);
  expectIdentical(after, uncached(samples, settings));
});

test.skipIf(!onLinux)('the cache is bounded', () =>
  inChild(async ({ lib, assert, noise, resident }) => {
    const samples = noise(300_000);
    const before = await resident();
    // Each of these needs kernels of its own, and 15 MB.
    for (let round = 1; round <= 80; round++) {
      await lib.decompose(samples, { kernelThreshold: 1e-4 * round, maxIterations: 1 });
    }
    assert.ok((await resident()) < before + 170);
  }),
);
