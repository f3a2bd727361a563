import fc from 'fast-check';
import {
  DgtRealMp,
  decompose,
  decomposeStream,
  decomposeSync,
  defaultDictionaries,
  type Options,
  Parbuf,
  synthesize,
} from 'multigabor';
import { describe, expect, test, vi } from 'vitest';
import { check, jobs, unfold } from './support/arbitraries';
import { smallDictionaries as dictionaries, longLength } from './support/long';
import {
  expectIdentical,
  expectSameBits,
  expectTargetMet,
  expectTrueError,
} from './support/results';
import { click, noise, notes, tone, uniform } from './support/signals';
import { energy } from './support/textbook';

vi.hoisted(() => {
  process.env.MULTIGABOR_THREADS = '8';
});

const efforts = [1, 2, 3] as const;
const effort = fc.constantFrom(...efforts);
const algorithm = 'sparse';
const music = notes(40_000, 1, 400);

/** The atoms of plain pursuit, and of each effort. */
function atomCounts(errorDb: number): number[] {
  return [{}, ...efforts.map((effort): Options => ({ algorithm, effort }))].map((options) => {
    const book = decomposeSync(music, { dictionaries, errorDb, ...options });
    expectTargetMet(music, book, errorDb);
    expect(book.errorDb).toBeGreaterThan(errorDb - 0.03);
    return book.atoms.count;
  });
}

test.each([-40, -60])('each effort takes fewer atoms than the one before, at %i dB', (errorDb) => {
  const counts = atomCounts(errorDb);
  expect(counts).toEqual(counts.toSorted((a, b) => b - a));
  expect(counts[1]).toBeLessThan(0.92 * counts[0]);
});

// Few of so few atoms overlap, so efforts 1 and 2 come out alike.
test('every effort saves atoms at -20 dB, and the third saves most', () => {
  const [plain, first, second, third] = atomCounts(-20);
  expect(Math.max(first, second)).toBeLessThan(0.92 * plain);
  expect(third).toBeLessThan(Math.min(first, second));
});

describe.each(efforts)('effort %i', (effort) => {
  const run = (options: Options, samples = music) =>
    decomposeSync(samples, { dictionaries, algorithm, effort, ...options });

  test.each([0, 1, 7, 801])('makes the most of %i atoms', (limit) => {
    const plain = run({ algorithm: 'mp', maxAtoms: limit });
    for (const status of ['maxAtoms', 'maxIterations'] as const) {
      const book = run({ [status]: limit });
      expect(book).toMatchObject({ status, iterations: limit, atoms: { count: limit } });
      expect(book.errorDb).toBeLessThanOrEqual(plain.errorDb + (limit > 100 ? -0.5 : 0.01));
      expectTrueError(music, book);
    }
  });

  test('is the same on any threads, across segments', () => {
    const samples = notes(longLength, 2, 8000);
    const alone = run({ errorDb: -20, threads: 1 }, samples);
    expectTargetMet(samples, alone, -20);
    expectIdentical(run({ errorDb: -20, threads: 3 }, samples), alone);
    expect(alone.atoms.count).toBeLessThan(
      0.95 * run({ algorithm: 'mp', errorDb: -20 }, samples).atoms.count,
    );
  });

  test.each<[string, Float64Array]>([
    ['music', music],
    ['noise', noise(10_000)],
    ['a tone', tone(20_000)],
    ['a constant', tone(20_000, 0)],
    ['a click', click(5000)],
  ])('needs no atoms that cancel each other for %s', (_, samples) => {
    const [plain, book] = [run({ algorithm: 'mp' }, samples), run({}, samples)];
    const [plainEnergy, own] = [plain, book].map(
      ({ atoms }) => energy(atoms.re) + energy(atoms.im),
    );
    expectTargetMet(samples, book, -40);
    expect(book.atoms.count).toBeLessThanOrEqual(plain.atoms.count);
    expect(own).toBeLessThan(1.5 * plainEnergy);
  });

  test.each<Options>([
    { reset: 'never' },
    { reset: { iterations: 400 } },
    { reset: { errorDb: -7 } },
    { kernelThreshold: 0.05 },
    { phase: 'freqinv' },
  ])('lands on the target with %j', (options) => {
    const book = run({ errorDb: -20, ...options });
    expect(book.status).toBe('targetReached');
    expect(Math.abs(book.errorDb + 20)).toBeLessThan(0.1);
  });
});

/** A sum of 200 of the default dictionaries' atoms. */
function planted(seed: number): Float64Array {
  const [count, length] = [200, 65_536];
  const next = uniform(seed);
  const below = (end: number) => Math.floor(((next() + 1) / 2) * end);
  const dictionary = new Uint8Array(count).map(() => below(3));
  const sizes = (i: number) => defaultDictionaries[dictionary[i]];
  const angles = new Float64Array(count).map(() => Math.PI * next());
  const sizeOf = angles.map(() => 10 ** (next() / 2));
  const atoms = {
    count,
    dictionary,
    frame: new Uint32Array(count).map((_, i) => below(length / sizes(i).hop)),
    // In an eighth of the band, so that most overlap some other.
    bin: new Uint32Array(count).map((_, i) => 2 + below(sizes(i).fftSize / 16)),
    re: angles.map((angle, i) => sizeOf[i] * Math.cos(angle)),
    im: angles.map((angle, i) => sizeOf[i] * Math.sin(angle)),
  };
  return synthesize({
    atoms,
    length,
    dictionaries: [...defaultDictionaries],
    phase: 'timeinv',
  });
}

// Two atoms that nearly coincide can cost twenty, so one sum in several takes more.
test('effort 3 finds a sum of 200 atoms again with at most 220, as a rule', () => {
  const medianAtoms = (options: Options) => {
    const counts = [1, 2, 3, 4, 5, 6, 7].map((seed) => {
      const samples = planted(seed);
      const book = decomposeSync(samples, { ...options, errorDb: -60 });
      expectTargetMet(samples, book, -60);
      return book.atoms.count;
    });
    return counts.toSorted((a, b) => a - b)[3];
  };
  expect(medianAtoms({ algorithm, effort: 3 })).toBeLessThanOrEqual(220);
  expect(medianAtoms({})).toBeGreaterThan(300);
});

const settings = fc.record(
  {
    effort,
    errorDb: fc.integer({ min: -60, max: -1 }),
    maxAtoms: fc.option(fc.nat(200), { nil: undefined }),
  },
  { noNullPrototype: true },
);

test('in any dictionaries the error is true, and the status says whether it meets the target', () => {
  let reached = 0;
  check(
    80,
    fc.property(jobs(200, 600), settings, (job, settings) => {
      const { samples, options } = unfold(job);
      const book = decomposeSync(samples, { ...options, ...settings, algorithm });
      expectTrueError(samples, book);
      expectSameBits(synthesize(book), book.approximation);
      expect(book.errorDb).toBeLessThanOrEqual(1e-9);
      expect(book.status === 'targetReached').toBe(book.errorDb <= settings.errorDb);
      expect(book.atoms.count).toBeLessThanOrEqual(
        Math.min(book.iterations, settings.maxAtoms ?? Infinity),
      );
      if (book.status === 'targetReached') reached++;
    }),
  );
  expect(reached).toBeGreaterThan(20);
});

test('scaling the signal only scales the atoms', () => {
  check(
    40,
    fc.property(
      jobs(200, 600),
      settings,
      fc.integer({ min: -800, max: 800 }),
      (job, settings, exponent) => {
        const { samples, options } = unfold(job);
        const scaled = (values: Float64Array) => values.map((value) => value * 2 ** exponent);
        const plain = decomposeSync(samples, { ...options, ...settings, algorithm });
        expectIdentical(decomposeSync(scaled(samples), { ...options, ...settings, algorithm }), {
          ...plain,
          atoms: { ...plain.atoms, re: scaled(plain.atoms.re), im: scaled(plain.atoms.im) },
          approximation: scaled(plain.approximation),
        });
      },
    ),
  );
});

test('a plan takes local order for it, and cannot be stepped', () => {
  const parbuf = new Parbuf().set({ dictionaries, algorithm, effort: 2, errorDb: -15 });
  using plan = new DgtRealMp(parbuf, music.length);
  expectIdentical(
    plan.executeSync(music),
    decomposeSync(music, { dictionaries, algorithm, effort: 2, errorDb: -15 }),
  );
  expect(() => plan.reset(music)).toThrow(/cannot be run by hand/);
});

test('what it cannot do is refused in a sentence', () => {
  expect(() => decomposeSync(music, { algorithm, order: 'global' })).toThrow(/only in local order/);
  expect(() => decomposeStream([], { algorithm, minMagnitude: 1 })).toThrow(
    /cannot serve a stream/,
  );
  expect(() => decomposeSync(music, { algorithm, effort: 4 as 3 })).toThrow(
    /effort to be 1, 2 or 3/,
  );
});

test('atoms that outgrow maxMemory end the run, with a limit that fits', async () => {
  const options = { dictionaries, algorithm, effort: 2, maxMemory: 40e6 } as const;
  const samples = noise(400_000);
  const message = await decompose(samples, options).catch(String);
  const maxIterations = Number(/Up to (\d+) iterations would fit/.exec(String(message))?.[1]);
  expect((await decompose(samples, { ...options, maxIterations })).status).toBe('maxIterations');
});

test('progress goes on while the atoms are refitted, and an abort ends that', async () => {
  const controller = new AbortController();
  const fractions: number[] = [];
  const run = decompose(noise(100_000), {
    algorithm,
    effort: 3,
    signal: controller.signal,
    onProgress: ({ fraction }) => {
      if (fractions.push(fraction) && fraction > 0.5) controller.abort(new Error('enough'));
    },
  });
  await expect(run).rejects.toThrow('enough');
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions.some((fraction) => fraction > 0.2 && fraction < 0.5)).toBe(true);
});

test.each(efforts)(
  'effort %i keeps to a limit on a sound that only the last frames reach',
  (effort) => {
    const samples = tone(8000, 0.05).fill(0, 0, 7901);
    const options = { dictionaries, edges: 'inside', errorDb: -60, maxAtoms: 10 } as const;
    const book = decomposeSync(samples, { ...options, algorithm, effort });
    expect(book).toMatchObject({ status: 'maxAtoms', atoms: { count: 10 } });
    expect(book.errorDb).toBeLessThan(decomposeSync(samples, options).errorDb + 1);
  },
);

test.each([0.05, 0.2, 0.5])(
  'kernels cut at %d do no harm without resets, on any threads',
  (kernelThreshold) => {
    const samples = notes(100_000, 3, 2000);
    const options = {
      dictionaries,
      algorithm,
      kernelThreshold,
      reset: 'never',
      errorDb: -60,
    } as const;
    const alone = decomposeSync(samples, { ...options, threads: 1 });
    expect(alone.errorDb).toBeLessThan(0);
    expectIdentical(decomposeSync(samples, { ...options, threads: 4 }), alone);
  },
);
