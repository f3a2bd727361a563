import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import {
  type Atoms,
  buildInfo,
  DgtRealMp,
  decompose,
  decomposeSync,
  Parbuf,
  synthesize,
  windowOf,
} from 'multigabor';
import { describe, expect, test } from 'vitest';
import { version } from '../package.json';
import { smallDictionaries as dictionaries, dividedLength } from './support/long';
import { expectIdentical, expectSameBits } from './support/results';
import { noise, notes } from './support/signals';
import * as textbook from './support/textbook';

const samples = notes(5001, 3, 300);
const expected = decomposeSync(samples, { dictionaries });

const gap = (a: Float64Array, b: Float64Array) => textbook.peak(textbook.difference(a, b));

test.each([
  ['commonjs', "const { decomposeSync, DgtRealMp } = require('multigabor');"],
  ['module', "import { decomposeSync, DgtRealMp } from 'multigabor';"],
])('the package loads in a %s script', (type, load) => {
  const script = `${load} console.log(decomposeSync([1, 2, 3]).status, DgtRealMp.name);`;
  const output = execFileSync(process.execPath, [`--input-type=${type}`, '--eval', script], {
    cwd: resolve(__dirname, '..'),
    encoding: 'utf8',
  });
  expect(output.trim()).toBe('targetReached DgtRealMp');
});

test('buildInfo tells the version, the FFT and the instruction set', () => {
  expect(buildInfo()).toEqual({
    version,
    fft: expect.stringMatching(/^(fftw|builtin)$/),
    simd: expect.stringMatching(/^(avx512|avx2|neon|portable)$/),
  });
});

test('the defaults are those of the manual', () => {
  const spelledOut = decomposeSync(samples, {
    dictionaries: [512, 2048, 8192].map((M) => ({ window: 'blackman', hop: M / 4, fftSize: M })),
    errorDb: -40,
    algorithm: 'mp',
    pedantic: false,
    phase: 'timeinv',
    kernelThreshold: 1e-4,
    reset: 'auto',
  });
  expectIdentical(decomposeSync(samples), spelledOut);
});

test('every way to run gives the same result', async () => {
  const parbuf = new Parbuf().addFirwin('blackman', 64, 16, 64).addFirwin('hann', 256, 64, 256);
  const plan = new DgtRealMp(parbuf.set({ order: 'local' }), samples.length);
  parbuf.set({ errorDb: -3 });
  plan.executeSync(noise(samples.length));
  const results = [
    await decompose(samples, { dictionaries }),
    await plan.execute(samples),
    plan.executeSync(samples),
  ];
  for (const result of results) expectIdentical({ ...result, dictionaries }, expected);
  plan.done();
});

test('every kind of array gives the same result, and is left as it was', async () => {
  const single = Float32Array.from(samples);
  const double = Float64Array.from(single);
  const shared = new Float64Array(new SharedArrayBuffer(8 * double.length));
  const view = new Float64Array(double.length + 2).fill(Number.NaN).subarray(1, -1);
  shared.set(double);
  view.set(double);
  const result = decomposeSync(double, { dictionaries });
  for (const each of [single, Object.freeze([...double]), shared, view]) {
    expectIdentical(decomposeSync(each, { dictionaries }), result);
    expectIdentical(await decompose(each, { dictionaries }), result);
    expectSameBits(Float64Array.from(each), Float64Array.from(single));
  }
});

test.each([...Object.keys(textbook.shapes), 'gauss'] as 'hann'[])(
  'the window %s has its shape and unit energy, at any length',
  (window) => {
    for (const windowLength of [1, 2, 45, 64, 200]) {
      const dictionary = { window, windowLength, hop: 16, fftSize: 64 };
      expect(windowOf(dictionary)).toHaveLength(windowLength);
      expect(gap(windowOf(dictionary), textbook.windowOf(dictionary))).toBeLessThan(1e-14);
    }
  },
);

test("a caller's window is copied, and its scale does not matter", () => {
  const window = textbook.windowOf(dictionaries[0]);
  const run = (parbuf: Parbuf) => new DgtRealMp(parbuf, samples.length).executeSync(samples);
  const plain = run(new Parbuf().addGenwin(window, 16, 64));
  const tiny = window.map((value) => value * 2 ** -700);
  const parbuf = new Parbuf().addGenwin(tiny, 16, 64);
  tiny.fill(0);
  expectSameBits(run(parbuf).approximation, plain.approximation);
});

test('a run by hand works on a copy of its signal', () => {
  const plan = new DgtRealMp(new Parbuf().set({ dictionaries }), samples.length);
  const lent = samples.slice();
  plan.reset(lent);
  lent.fill(Number.NaN);
  expect([plan.step(Infinity), plan.step(5)]).toEqual(['targetReached', 'targetReached']);
  expectIdentical(plan.result(), decomposeSync(samples, { dictionaries, order: 'global' }));
});

describe.each(['global', 'local'] as const)('into, in %s order,', (order) => {
  const long = notes(dividedLength, 3, 8000);
  const settings = { dictionaries, order, errorDb: -15, reset: { errorDb: -8 } };
  const apart = decomposeSync(long, settings);

  test.each([
    ['another array', long.length],
    ['the input itself', 0],
    ['an array that overlaps the input', 1001],
  ])('may be %s', async (_, offset) => {
    const plan = new DgtRealMp(new Parbuf().set(settings), long.length);
    for (const method of ['executeSync', 'execute'] as const) {
      const memory = new Float64Array(offset + long.length + 1).fill(Number.NaN);
      memory.set(long);
      const into = memory.subarray(offset, -1);
      const result = await plan[method](memory.subarray(0, long.length), { into });
      expect(result.approximation === into).toBe(true);
      expectIdentical(result, apart);
      expect(memory.at(-1)).toBeNaN();
    }
    plan.done();
  });
});

describe('synthesize', () => {
  test('takes a book that went through structuredClone', () => {
    const { approximation, ...book } = expected;
    const clone = structuredClone(book);
    expect(clone).toEqual(book);
    expectSameBits(synthesize(clone), approximation);
  });

  test('overwrites into', () => {
    const into = new Float64Array(samples.length).fill(Number.NaN);
    expect(synthesize(expected, { into })).toBe(into);
    expectSameBits(into, expected.approximation);
  });

  test('gives layers that add up to the whole', () => {
    const [none, short, long] = [[], [0], [1]].map((only) => synthesize(expected, { only }));
    expect(textbook.peak(none)).toBe(0);
    expect(Math.min(textbook.peak(short), textbook.peak(long))).toBeGreaterThan(0.01);
    expect(gap(textbook.difference(expected.approximation, short), long)).toBeLessThan(1e-12);
  });

  test.each(['timeinv', 'freqinv'] as const)(
    'sums edited atoms in any order, repeated or not, in %s',
    (phase) => {
      const atoms: Atoms = {
        count: 6,
        dictionary: Uint8Array.of(1, 0, 1, 0, 1, 0, 9),
        frame: Uint32Array.of(79, 0, 3, 7, 3, 319, 9),
        bin: Uint32Array.of(128, 0, 5, 31, 5, 32, 9),
        re: noise(7, 1),
        im: noise(7, 2),
      };
      const book = { ...expected, atoms, phase };
      const sum = new textbook.Textbook(book).synthesize(atoms);
      expect(gap(synthesize(book), sum)).toBeLessThan(1e-13);
    },
  );
});
