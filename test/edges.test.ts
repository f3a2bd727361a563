import fc from 'fast-check';
import {
  DgtRealMp,
  decomposeStream,
  decomposeSync,
  type Options,
  Parbuf,
  synthesize,
  windowOf,
} from 'multigabor';
import { describe, expect, test } from 'vitest';
import { algorithm, check, jobs, unfold } from './support/arbitraries';
import { smallDictionaries as dictionaries, longLength } from './support/long';
import {
  expectIdentical,
  expectSameBits,
  expectTargetMet,
  expectTrueError,
  placeOf,
  ways,
} from './support/results';
import { noise, notes, tone } from './support/signals';
import { difference, energy, errorDb, peak, Textbook } from './support/textbook';

describe.each(ways)('$algorithm in $order order', (way) => {
  const cutOff = tone(16_384, 0.031).fill(0, 0, 9000);
  const start = (edges: Options['edges']) => {
    const book = decomposeSync(cutOff, { ...way, edges, errorDb: -12, maxIterations: 300 });
    expectTrueError(cutOff, book);
    expectSameBits(synthesize(book), book.approximation);
    return peak(synthesize(book, { only: [1, 2] }).subarray(0, 500));
  };

  test('a tone that the end cuts off wraps into the start only if the edges are periodic', () => {
    expect(start('periodic')).toBeGreaterThan(0.05);
    expect([start('zeros'), start('inside')]).toEqual([0, 0]);
  });

  test('a trend changes no atom, and is part of the approximation', () => {
    const rest = notes(5000, 3);
    const options = { ...way, dictionaries, errorDb: -20, detrend: 'linear' } as const;
    const samples = rest.map((sample, at) => sample + 500 - 0.01 * at);
    const book = decomposeSync(samples, options);
    const { offset = NaN, slope = NaN } = book.trend ?? {};
    const line = samples.map((_, at) => offset + slope * at);
    const left = difference(samples, line);
    expectSameBits(decomposeSync(left, { ...options, detrend: 'none' }).atoms.re, book.atoms.re);
    expectSameBits(synthesize(book), book.approximation);
    expect(book.errorDb).toBeLessThanOrEqual(-20);
    expect(book.errorDb).toBeCloseTo(errorDb(left, difference(book.approximation, line)), 6);
    expect(book.errorDb).toBeCloseTo(errorDb(left, synthesize(book, { only: [0, 1] })), 9);
  });
});

test("with 'inside', every atom fits, and with 'zeros' every atom touches the signal", () => {
  const edges = fc.constantFrom('inside' as const, 'zeros' as const);
  check(
    100,
    fc.property(jobs(100, 400), algorithm, edges, (job, algorithm, edges) => {
      const { samples, options } = unfold(job);
      const book = decomposeSync(samples, { ...options, algorithm, edges, maxIterations: 60 });
      const sampled = book.dictionaries.map((each) => ({ ...each, window: windowOf(each) }));
      const textbook = new Textbook({ ...book, dictionaries: sampled }, book.paddedLength);
      const gap = difference(book.approximation, textbook.synthesize(book.atoms));
      const scale = Math.max(peak(samples), peak(book.atoms.re), peak(book.atoms.im));
      expect(peak(gap) / scale).toBeLessThan(1e-10);
      expectTrueError(samples, book);
      for (let i = 0; i < book.atoms.count; i++) {
        const [first, last] = textbook.extent(placeOf(book.atoms, i));
        const late = edges === 'zeros' && first >= samples.length ? book.paddedLength : 0;
        if (edges === 'inside') expect(first >= 0 && last < samples.length).toBe(true);
        else expect(first - late < samples.length && last - late >= 0).toBe(true);
      }
    }),
  );
});

test("with 'inside', global order is textbook pursuit on the atoms that fit", () => {
  const samples = noise(300, 4);
  const lattice = { dictionaries, length: samples.length, phase: 'timeinv' as const };
  const textbook = new Textbook(lattice);
  const fitting = [...textbook.places()].filter((place) => {
    const [first, last] = textbook.extent(place);
    return first >= 0 && last < samples.length;
  });
  const residual = new Float64Array(textbook.period);
  residual.set(samples);
  for (let step = 0; step < 25; step++) textbook.step([residual], fitting);
  const book = decomposeSync(samples, {
    dictionaries,
    edges: 'inside',
    order: 'global',
    kernelThreshold: 1e-7,
    maxIterations: 25,
  });
  expect(peak(difference(difference(samples, book.approximation), residual))).toBeLessThan(1e-5);
});

test.each(['zeros', 'inside'] as const)('%s holds across segments, on any threads', (edges) => {
  const samples = notes(longLength, 2, 4000);
  const options = { dictionaries, edges, errorDb: -20 };
  const book = decomposeSync(samples, { ...options, threads: 1 });
  expectTargetMet(samples, book, -20);
  expectIdentical(decomposeSync(samples, { ...options, threads: 3 }), book);
  const global = decomposeSync(samples, { ...options, order: 'global' });
  expect(book.atoms.count).toBeLessThan(1.02 * global.atoms.count);
});

test("where 'inside' cannot reach the target, local order gets as far as global, in few rounds", () => {
  const options = { dictionaries, edges: 'inside', errorDb: -80 } as const;
  const [local, global] = (['local', 'global'] as const).map((order) =>
    decomposeSync(noise(8000), { ...options, order }),
  );
  expect(local.status).toBe('maxIterations');
  expect(local.errorDb).toBeLessThan(global.errorDb + 0.5);
  expect(local.resets).toBeLessThan(30);
});

test('a signal in which no atom fits stalls without any', () => {
  expect(decomposeSync(noise(100), { edges: 'inside' })).toMatchObject({
    status: 'stalled',
    errorDb: 0,
    atoms: { count: 0 },
  });
});

test("'zeros' pads by twice the longest window, and a book says so", () => {
  const book = decomposeSync(noise(1000), { dictionaries, edges: 'zeros', errorDb: -3 });
  expect(book).toMatchObject({ edges: 'zeros', paddedLength: 1536 });
  expect(() => synthesize({ ...book, edges: undefined })).toThrow(/paddedLength/);
  expect(Object.keys(decomposeSync(noise(10)))).not.toContain('edges');
});

describe('a trend', () => {
  const samples = noise(1001).map((sample, at) => sample + 7 + 0.003 * at);

  test('is the mean, or the least-squares line', () => {
    const left = (detrend: Options['detrend']) =>
      difference(samples, decomposeSync(samples, { detrend, maxAtoms: 0 }).approximation);
    const moment = (rest: Float64Array, power: number) =>
      rest.reduce((sum, sample, at) => sum + sample * (at / 1000) ** power, 0);
    expect(moment(left('mean'), 0)).toBeCloseTo(0, 9);
    expect(moment(left('mean'), 1)).toBeGreaterThan(100);
    expect(moment(left('linear'), 0)).toBeCloseTo(0, 9);
    expect(moment(left('linear'), 1)).toBeCloseTo(0, 9);
  });

  test.each([1, 2, 1000, 100_001])('that is all of %i samples leaves silence', (length) => {
    for (const scale of [1e-30, 1, 1e290]) {
      const line = new Float64Array(length).map((_, at) => scale * (0.1 - at / 3));
      const book = decomposeSync(line, { detrend: 'linear' });
      expect(book).toMatchObject({ status: 'silent', atoms: { count: 0 } });
      expect(peak(difference(line, book.approximation)) / peak(line)).toBeLessThan(1e-14);
    }
  });

  test('is kept by plans, in place and by hand', () => {
    const settings = { dictionaries, detrend: 'linear', order: 'global', errorDb: -6 } as const;
    const expected = decomposeSync(samples, settings);
    using plan = new DgtRealMp(new Parbuf().set(settings), samples.length);
    const into = samples.slice();
    expectIdentical(plan.executeSync(into, { into }), expected);
    expectIdentical(plan.result(), expected);
    plan.reset(samples);
    while (plan.step(50) === 'running')
      expect(energy(plan.result().approximation)).toBeGreaterThan(7e4);
    expectIdentical(plan.result(), expected);
  });

  test('is checked, as are the samples that it comes from', () => {
    expect(() => decomposeSync([1, 2, NaN], { detrend: 'mean' })).toThrow(/index 2 is NaN/);
    const book = { ...decomposeSync([1, 2, 4]), trend: { offset: Infinity, slope: 0 } };
    expect(() => synthesize(book)).toThrow(/book.trend.offset to be a finite number/);
    const options = { minMagnitude: 1, detrend: 'mean' };
    expect(() => decomposeStream([], options)).toThrow(/Unknown option 'detrend'/);
  });
});
