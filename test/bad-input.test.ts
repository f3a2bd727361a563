import fc from 'fast-check';
import {
  DgtRealMp,
  type Dictionary,
  decompose,
  decomposeSync,
  type ErrorCode,
  type Options,
  Parbuf,
  type Samples,
  synthesize,
} from 'multigabor';
import { describe, expect, test } from 'vitest';
import { check } from './support/arbitraries';
import { onEachInstructionSet } from './support/instruction-sets';
import { smallDictionaries as dictionaries, longLength } from './support/long';
import { expectIdentical, expectSameBits, expectTargetMet } from './support/results';
import { noise, notes } from './support/signals';

const samples = notes(1003, 0, 100);
const expected = decomposeSync(samples, { dictionaries, order: 'global' });
const makePlan = () => new DgtRealMp(new Parbuf().set({ dictionaries }), samples.length);

function refusal(code: ErrorCode, message: RegExp): Error {
  const name = /TYPE|UNKNOWN/.test(code)
    ? 'TypeError'
    : /STATE/.test(code)
      ? 'Error'
      : 'RangeError';
  return expect.objectContaining({ name, code, message: expect.stringMatching(message) });
}

describe('samples', () => {
  onEachInstructionSet(() => {
    test.each([Number.NaN, Infinity, -Infinity])('%d is refused with its index', (value) => {
      const plan = makePlan();
      for (const index of [0, 7, 512, 1002]) {
        const spoiled = samples.with(index, value);
        const error = refusal('ERR_INVALID_SAMPLE', new RegExp(`\\b${index}\\b`));
        expect(() => plan.executeSync(spoiled)).toThrow(error);
        expect(() => plan.reset(spoiled)).toThrow(error);
      }
      expectIdentical(plan.executeSync(samples), makePlan().executeSync(samples));
    });
  });

  test('the first of several bad samples is named, whichever thread finds it', async () => {
    const spoiled = noise(longLength).fill(Number.NaN, 123_456);
    await expect(decompose(spoiled, { dictionaries, threads: 4 })).rejects.toThrow(
      refusal('ERR_INVALID_SAMPLE', /\b123456\b/),
    );
  });

  test('a refused signal that was to be overwritten stays as it was', () => {
    const spoiled = samples.with(900, Number.NaN);
    expect(() => makePlan().executeSync(spoiled, { into: spoiled })).toThrow(/900/);
    expectSameBits(spoiled, samples.with(900, Number.NaN));
  });

  test('an empty signal is refused', async () => {
    const error = refusal('ERR_OUT_OF_RANGE', /empty/);
    expect(() => decomposeSync([])).toThrow(error);
    await expect(decompose(new Float64Array(0))).rejects.toThrow(error);
    expect(() => new DgtRealMp(new Parbuf(), 0)).toThrow(refusal('ERR_OUT_OF_RANGE', /length.*0/));
  });

  test.each([
    [undefined],
    ['1,2'],
    [Buffer.alloc(4)],
    [new BigInt64Array(4)],
    [[1, '2']],
    [[[1, 2]]],
    [new Array(3)],
  ])('%o is no signal', (value) => {
    expect(() => decomposeSync(value as Samples)).toThrow(
      refusal('ERR_INVALID_ARG_TYPE', /samples.*received/),
    );
  });

  test.each([0.5, -3, 1e-300, 1e300])('the one sample %d works', (value) => {
    const one = Float64Array.of(value);
    expectTargetMet(one, decomposeSync(one), -40);
  });
});

describe('dictionaries', () => {
  const hann = (hop: number, fftSize: number): Dictionary => ({ window: 'hann', hop, fftSize });

  test.each<[Dictionary[], RegExp]>([
    [[hann(100, 512)], /multiple of the hop.*hop 128 with FFT size 512/],
    [[hann(512, 512)], /twice.*hop 256 with FFT size 512/],
    [[hann(1024, 512)], /multiple of the hop.*hop 256 with FFT size 512/],
    [[hann(16, 96), hann(24, 96)], /two hops.*Try hop/],
    [[hann(16, 64), hann(16, 96)], /two FFT sizes.*FFT size 128/],
    [[hann(1, 2 ** 40)], /FFT size.*1099511627776/],
    [[{ ...hann(16, 64), window: new Float64Array(64) }], /all zeros/],
    [[{ ...hann(16, 64), window: new Float64Array(0) }], /length.*0/],
    [[{ ...hann(16, 64), window: Float64Array.of(1, Number.NaN) }], /entry 1 is NaN/],
    [[{ ...hann(16, 64), window: 'blakman' as 'blackman' }], /'blakman'.*'blackman'/],
    [new Array(257).fill(hann(16, 64)), /at most \d+ dictionaries/],
  ])('an impossible one is refused with its rule, case %#', (impossible, message) => {
    expect(() => decomposeSync(samples, { dictionaries: impossible })).toThrow(
      refusal('ERR_INVALID_DICTIONARY', message),
    );
  });

  test('the sizes that a refusal suggests are valid', () => {
    const size = fc.integer({ min: 2, max: 3000 });
    check(
      200,
      fc.property(size, size, (hop, fftSize) => {
        const parbuf = new Parbuf().addGausswin(12, 48).addGausswin(48, 240);
        try {
          parbuf.addGausswin(hop, fftSize);
        } catch (error) {
          const [, ...advice] = /Try hop (\d+) with FFT size (\d+)/.exec(String(error)) ?? [];
          expect(() => parbuf.addGausswin(Number(advice[0]), Number(advice[1]))).not.toThrow();
        }
      }),
    );
  });

  test('a Parbuf that refused something is as it was', () => {
    const parbuf = new Parbuf().set({ dictionaries });
    expect(() => parbuf.addFirwin('hann', 96, 16, 96)).toThrow(RangeError);
    expect(() => parbuf.addGenwin([0, 0], 16, 64)).toThrow(RangeError);
    expect(() => parbuf.set({ errorDb: -10, kernelThreshold: 2 })).toThrow(RangeError);
    expectIdentical(new DgtRealMp(parbuf, samples.length).executeSync(samples), expected);
  });
});

describe('options', () => {
  test.each<[unknown, ErrorCode, RegExp]>([
    [{ errordb: -30 }, 'ERR_UNKNOWN_OPTION', /'errordb'.*'errorDb'/],
    [{ reset: { iteration: 5 } }, 'ERR_UNKNOWN_OPTION', /'reset.iteration'.*'iterations'/],
    [{ dictionaries: [{ window: 'hann', a: 4, M: 8 }] }, 'ERR_UNKNOWN_OPTION', /\[0\]\.a'/],
    [{ dictionaries: [{ window: 'hann', hop: 4 }] }, 'ERR_INVALID_ARG_TYPE', /fftSize/],
    [{ dictionaries: [] }, 'ERR_OUT_OF_RANGE', /at least one dictionary/],
    [{ errorDb: 40 }, 'ERR_OUT_OF_RANGE', /at most 0 dB.*40/],
    [{ errorDb: Number.NaN }, 'ERR_OUT_OF_RANGE', /errorDb.*NaN/],
    [{ errorDb: '-40' }, 'ERR_INVALID_ARG_TYPE', /errorDb.*'-40'/],
    [{ maxIterations: -1 }, 'ERR_OUT_OF_RANGE', /maxIterations.*-1/],
    [{ maxAtoms: 1.5 }, 'ERR_OUT_OF_RANGE', /maxAtoms.*1\.5/],
    [{ kernelThreshold: 0 }, 'ERR_OUT_OF_RANGE', /kernel ?threshold.*0/i],
    [{ algorithm: 'omp' }, 'ERR_OUT_OF_RANGE', /algorithm.*'cyclic'.*'omp'/],
    [{ pedantic: 1 }, 'ERR_INVALID_ARG_TYPE', /pedantic.*1/],
    [{ reset: { iterations: 0 } }, 'ERR_OUT_OF_RANGE', /reset\.iterations.*0/],
    [{ threads: 0 }, 'ERR_OUT_OF_RANGE', /threads.*0/],
    [null, 'ERR_INVALID_ARG_TYPE', /options.*null/],
  ])('%j is refused', async (options, code, message) => {
    expect(() => decomposeSync(samples, options as Options)).toThrow(refusal(code, message));
    await expect(decompose(samples, options as Options)).rejects.toThrow(refusal(code, message));
  });
});

describe('a plan', () => {
  test('refuses a wrong length, and goes on', async () => {
    const plan = makePlan();
    const [short, error] = [new Float64Array(1002), refusal('ERR_OUT_OF_RANGE', /1003.*1002/)];
    expect(() => plan.executeSync(short)).toThrow(error);
    expect(() => plan.executeSync(samples, { into: short })).toThrow(error);
    expect(() => plan.reset(short)).toThrow(error);
    await expect(plan.execute(short)).rejects.toThrow(error);
    expectIdentical(await plan.execute(samples), expected);
  });

  test('refuses to step before it has a signal, and goes on', () => {
    const plan = makePlan();
    expect(() => plan.step()).toThrow(refusal('ERR_INVALID_STATE', /reset/));
    expect(() => plan.result()).toThrow(refusal('ERR_INVALID_STATE', /reset/));
    expectIdentical(plan.executeSync(samples), expected);
  });

  test('refuses a second run at once, and finishes the first', async () => {
    const plan = makePlan();
    const error = refusal('ERR_INVALID_STATE', /already running/);
    const first = plan.execute(samples);
    expect(() => plan.executeSync(samples)).toThrow(error);
    expect(() => plan.reset(samples)).toThrow(error);
    await expect(plan.execute(samples)).rejects.toThrow(error);
    expectIdentical(await first, expected);
    expectIdentical(plan.executeSync(samples), expected);
  });

  test.each(['done', Symbol.dispose] as const)('refuses every use after %s', async (end) => {
    const plan = makePlan();
    const result = plan.executeSync(samples);
    plan[end]();
    plan[end]();
    const error = refusal('ERR_INVALID_STATE', /done\(\)/);
    expect(() => plan.executeSync(samples)).toThrow(error);
    expect(() => plan.reset(samples)).toThrow(error);
    expect(() => plan.step()).toThrow(error);
    expect(() => plan.result()).toThrow(error);
    await expect(plan.execute(samples)).rejects.toThrow(error);
    expectIdentical(result, expected);
  });

  test('refuses a length that no machine can hold', () => {
    expect(() => new DgtRealMp(new Parbuf(), 2 ** 53)).toThrow(
      refusal('ERR_OUT_OF_RANGE', /9007199254740992/),
    );
  });
});

describe('a book', () => {
  test.each([
    ['dictionary', 2],
    ['frame', 64],
    ['bin', 129],
    ['re', Number.NaN],
    ['im', Infinity],
  ] as const)('whose atom has the %s %d is refused before anything is written', (column, value) => {
    const book = structuredClone(expected);
    book.atoms[column][17] = value;
    const into = samples.slice();
    expect(() => synthesize(book, { into })).toThrow(refusal('ERR_INVALID_ATOM', /\b17\b/));
    expectSameBits(into, samples);
  });

  test('that counts more atoms than it holds is refused', () => {
    const atoms = { ...expected.atoms, count: expected.atoms.count + 1 };
    expect(() => synthesize({ ...expected, atoms })).toThrow(refusal('ERR_INVALID_ATOM', /hold/));
  });

  test('has no dictionary to single out beyond its last', () => {
    expect(() => synthesize(expected, { only: [2] })).toThrow(refusal('ERR_OUT_OF_RANGE', /only/));
  });
});
