import { DgtRealMp, decomposeSync, type Options, Parbuf } from 'multigabor';
import { describe, expect, test } from 'vitest';
import { smallDictionaries as dictionaries, dividedLength } from './support/long';
import { algorithms, expectIdentical, expectTargetMet, expectTrueError } from './support/results';
import { noise, notes } from './support/signals';
import { peak } from './support/textbook';

const signals = { global: notes(40_001, 1, 400), local: notes(dividedLength, 1, 4000) };
const ways = (['global', 'local'] as const).flatMap((order) =>
  algorithms.map((algorithm) => ({ order, algorithm })),
);

describe.each(ways)('$algorithm in $order order', ({ order, algorithm }) => {
  const samples = signals[order];
  const run = (options: Options) =>
    decomposeSync(samples, { dictionaries, order, algorithm, errorDb: -20, ...options });

  describe.each<Options['reset']>(['auto', 'never', { iterations: 400 }, { errorDb: -4 }])(
    'with reset %o',
    (reset) => {
      test('stops at the target', () => {
        const result = run({ reset });
        expect(Math.abs(result.errorDb + 20)).toBeLessThan(0.1);
        if (reset !== 'never') expectTargetMet(samples, result, -20);
        if (reset === 'never') expect(result.resets).toBe(0);
        if (typeof reset === 'object') {
          const rounds = reset.iterations ? result.iterations / reset.iterations : 20 / 4;
          expect(result.resets).toBeGreaterThanOrEqual(Math.floor(rounds) - 1);
        }
      });

      test.each([0, 1, 801])('stops at %i iterations', (maxIterations) => {
        const result = run({ reset, maxIterations, errorDb: -60 });
        expect(result).toMatchObject({ status: 'maxIterations', iterations: maxIterations });
        expect(result.atoms.count).toBeLessThanOrEqual(maxIterations);
        expect(result.atoms.count).toBeGreaterThanOrEqual(0.8 * maxIterations);
        expectTrueError(samples, result);
      });

      test.each([0, 1, 801])('stops at %i atoms', (maxAtoms) => {
        const result = run({ reset, maxAtoms, errorDb: -60 });
        expect(result).toMatchObject({ status: 'maxAtoms', atoms: { count: maxAtoms } });
      });

      test('stops at the tolerance', () => {
        const [early, late] = [-10, -20].map((toleranceDb) =>
          run({ reset, toleranceDb, errorDb: -100 }),
        );
        expect([early.status, late.status]).toEqual(['belowTolerance', 'belowTolerance']);
        expect(early.iterations).toBeGreaterThan(1);
        expect(late.iterations).toBeGreaterThan(early.iterations);
      });
    },
  );

  test('stops at whichever limit comes first', () => {
    expect(run({ maxIterations: 100, maxAtoms: 200 }).status).toBe('maxIterations');
    expect(run({ maxIterations: 200, maxAtoms: 100 }).status).toBe('maxAtoms');
    expect(run({ maxIterations: 1e6, maxAtoms: 1e6, errorDb: -3 }).status).toBe('targetReached');
  });

  test('needs no atom for a target of 0 dB', () => {
    expect(run({ errorDb: 0 })).toMatchObject({ status: 'targetReached', iterations: 0 });
  });

  test('meets the target even with a kernel that is far too coarse', () => {
    expectTargetMet(samples, run({ kernelThreshold: 0.05, errorDb: -25 }), -25);
  });

  test('calls silence silent', () => {
    const result = decomposeSync(new Float64Array(samples.length), { order, algorithm });
    expect(result).toMatchObject({ status: 'silent', iterations: 0, atoms: { count: 0 } });
    expect(peak(result.approximation)).toBe(0);
  });
});

describe.each(algorithms)('%s', (algorithm) => {
  const short = noise(200);

  test('takes as many iterations as the padded length by default', () => {
    const result = decomposeSync(noise(1000), { dictionaries, algorithm, errorDb: -300 });
    expect(result).toMatchObject({ status: 'maxIterations', iterations: 1024 });
  });

  test('stalls at the precision of the samples when the target is out of reach', () => {
    const options = { dictionaries, algorithm, errorDb: -Infinity, maxIterations: Infinity };
    const result = decomposeSync(short, options);
    expect(result.status).toBe('stalled');
    expect(result.errorDb).toBeLessThan(-250);
  });

  test('stalls on what no atom can reach, with all the rest removed', () => {
    const gapped = [{ window: 'rect' as const, windowLength: 3, hop: 4, fftSize: 8 }];
    const ones = new Float64Array(64).fill(1);
    const result = decomposeSync(ones, {
      dictionaries: gapped,
      algorithm,
      maxIterations: Infinity,
    });
    expect(result.status).toBe('stalled');
    expect(result.errorDb).toBeCloseTo(10 * Math.log10(1 / 4), 2);
  });

  test('a pause after n steps shows the run that ends at n iterations', () => {
    const plan = new DgtRealMp(new Parbuf().set({ dictionaries, algorithm }), short.length);
    plan.reset(short);
    expect([plan.step(0), plan.step(), plan.step(29)]).toEqual(['running', 'running', 'running']);
    const limited = decomposeSync(short, {
      dictionaries,
      algorithm,
      order: 'global',
      maxIterations: 30,
    });
    expectIdentical(plan.result(), limited);
    plan.done();
  });
});

test.each(['cyclic', 'selfProjected'] as const)('%s pursuit needs fewer atoms', (algorithm) => {
  const atoms = (options: Options) =>
    decomposeSync(signals.global, { dictionaries, errorDb: -30, ...options }).atoms.count;
  expect(atoms({ algorithm })).toBeLessThan(0.95 * atoms({ pedantic: true }));
});

test('the tolerance compares the best squared product with the first', () => {
  const clicks = new Float64Array(4096);
  for (let index = 0; index < 6; index++) clicks[512 * index] = 10 ** (-index / 2);
  const impulses = [{ window: Float64Array.of(1), hop: 1, fftSize: 2 }];
  const options = { dictionaries: impulses, errorDb: -200 };
  const counts = [-5, -15, -35].map(
    (toleranceDb) => decomposeSync(clicks, { ...options, toleranceDb }).atoms.count,
  );
  expect(counts).toEqual([1, 2, 4]);
});

test('without atoms the error is exactly 0 dB, however the sums round', () => {
  for (let seed = 1; seed <= 20; seed++) {
    const samples = notes(100_001, seed, 40);
    for (const limit of [{ errorDb: 0 }, { maxIterations: 0 }]) {
      const { iterations, errorDb } = decomposeSync(samples, { dictionaries, ...limit });
      expect({ seed, iterations, errorDb }).toEqual({ seed, iterations: 0, errorDb: 0 });
    }
  }
});
