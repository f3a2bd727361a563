import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { DgtRealMp, decomposeSync, type Options, Parbuf, synthesize } from 'multigabor';
import { describe, expect, test, vi } from 'vitest';
import { algorithm, check, jobs, unfold } from './support/arbitraries';
import { onEachInstructionSet } from './support/instruction-sets';
import { smallDictionaries as dictionaries, longLength as length } from './support/long';
import { readChannels, recordingsFolder } from './support/reference';
import {
  algorithms,
  expectIdentical,
  expectSameBits,
  expectTargetMet,
  expectTrueError,
} from './support/results';
import { click, noise, notes, tone } from './support/signals';
import { paddedLength } from './support/textbook';

// The pool is sized when the addon loads, and would otherwise have only one thread a core.
vi.hoisted(() => {
  process.env.MULTIGABOR_THREADS = '8';
});

const music = notes(length, 2, 4000);

/** The atoms of local order over those of global order, at the same error. */
function atomRatio(samples: Float64Array, options: Options & { errorDb: number }): number {
  const global = decomposeSync(samples, { ...options, order: 'global' });
  const local = decomposeSync(samples, { ...options, order: 'local' });
  expectTargetMet(samples, local, options.errorDb);
  return local.atoms.count / global.atoms.count;
}

function expectAsGoodAsGlobal(samples: Float64Array, options: Options & { errorDb: number }): void {
  expect(atomRatio(samples, options)).toBeLessThanOrEqual(1.02);
}

describe('in memory that is too small for global order', () => {
  const settings = { dictionaries, errorDb: -3, threads: 1, maxMemory: 36e6 };
  const overLimit = expect.objectContaining({ code: 'ERR_MEMORY_LIMIT' });

  test('local order runs, and is the default of decompose', () => {
    expectTargetMet(music, decomposeSync(music, settings), -3);
    expect(() => decomposeSync(music, { ...settings, order: 'global' })).toThrow(overLimit);
  });

  test('a Parbuf has to ask for local order', () => {
    const parbuf = new Parbuf().set(settings);
    expect(() => new DgtRealMp(parbuf, length)).toThrow(overLimit);
    new DgtRealMp(parbuf.set({ order: 'local' }), length).done();
  });
});

describe('the number of threads changes no bit', () => {
  function expectNoDifference(options: Options, samples = music): void {
    const run = (threads: number) =>
      decomposeSync(samples, { dictionaries, errorDb: -20, ...options, threads });
    const alone = run(1);
    expectTrueError(samples, alone);
    expectSameBits(synthesize(alone), alone.approximation);
    for (const threads of [2, 3, 16]) expectIdentical(run(threads), alone);
  }

  onEachInstructionSet(() => {
    test.each(['local', 'global'] as const)('in %s order', (order) => {
      expectNoDifference({ order });
    });
  });

  test.each<Options>([
    { algorithm: 'cyclic' },
    { algorithm: 'selfProjected' },
    { pedantic: true, phase: 'freqinv' },
    { maxIterations: 3001 },
    { maxAtoms: 3001 },
    { toleranceDb: -15 },
    { reset: 'never' },
    { reset: { iterations: 2500 } },
    { reset: { errorDb: -6 } },
    { kernelThreshold: 0.05 },
    { kernelThreshold: 0.3, reset: 'never' },
    { dictionaries: [{ window: 'gauss', hop: 15, fftSize: 45 }] },
  ])('with %j', (options) => expectNoDifference(options));

  test('where most of the signal is silent', () => {
    expectNoDifference({ reset: { errorDb: -6 } }, music.slice().fill(0, length / 3));
  });
});

describe('local order is within 2 % of the atoms of global order', () => {
  const middle = paddedLength({ dictionaries, length }) / 2;
  const crescendo = (sample: number, at: number) => sample * 10 ** ((3 * at) / length);

  test.each(algorithms)('with the algorithm %s', (algorithm) => {
    expectAsGoodAsGlobal(music, { dictionaries, algorithm, errorDb: -25 });
  });

  // Here each step refines dozens of atoms.
  test.each(algorithms)(
    'with the algorithm %s, on noise in dictionaries of three sizes',
    (algorithm) => {
      expectAsGoodAsGlobal(noise(8192), { algorithm, errorDb: -20 });
    },
  );

  test.each<[string, () => Float64Array, number]>([
    ['noise', () => noise(length), -2],
    ['a chirp', () => new Float64Array(length).map((_, at) => Math.sin(1e-6 * at * at)), -15],
    ['a constant', () => tone(length, 0), -25],
    ['a click in silence', () => click(length), -40],
    ['a click on the middle border', () => click(length, middle), -40],
    ['a click on the last sample', () => click(length, length - 1), -40],
    ['music, then silence', () => music.slice().fill(0, length / 2), -25],
    ['silence, then music', () => music.slice().fill(0, 0, length / 2), -25],
    ['a crescendo of 60 dB', () => music.map(crescendo), -30],
    [
      'a loud burst in faint noise',
      () => noise(length).fill(100, middle - 100, middle + 100),
      -8.5,
    ],
  ])('on %s', (_, make, errorDb) => {
    expectAsGoodAsGlobal(make(), { dictionaries, errorDb });
  });

  test.skipIf(!recordingsFolder)('on the recordings', () => {
    const folder = recordingsFolder ?? '';
    for (const name of readdirSync(folder).filter((each) => each.endsWith('.wav'))) {
      for (const samples of readChannels(join(folder, name))) {
        expectAsGoodAsGlobal(samples, { dictionaries, errorDb: -15 });
        expectAsGoodAsGlobal(samples, { errorDb: -25 });
      }
    }
  });
});

// Along a steady tone many atoms tie, and either order may break the ties more luckily.
test('steady tones take at most 6 % more atoms than in global order, on the whole', () => {
  const hertz = [100, 440, 880, 2000, 3001, 6404];
  const ratios = hertz.map((each) => atomRatio(tone(600_000, each / 44100), { errorDb: -40 }));
  expect(ratios.reduce((product, ratio) => product * ratio) ** (1 / hertz.length)).toBeLessThan(
    1.06,
  );
});

test.each([2000, 3001])('the estimate holds across the borders of a tone of %i Hz', (hertz) => {
  const samples = tone(1_323_000, hertz / 44100);
  const [local, global] = (['local', 'global'] as const).map((order) =>
    decomposeSync(samples, { reset: 'never', errorDb: -50, order }),
  );
  expect(local).toMatchObject({ status: 'targetReached', resets: 0 });
  expect(Math.abs(local.errorDb - global.errorDb)).toBeLessThan(0.25);
});

test('without resets, no pick takes a coarser kernel than the caller asked for', () => {
  // A length that needs no padding, whose energy the estimate would count too.
  const samples = notes(20_480, 5, 2000);
  const options = { dictionaries, kernelThreshold: 1e-7, reset: 'never' as const };
  // The estimate is then exact, so the run ends within a step of its target.
  const { errorDb } = decomposeSync(samples, { ...options, errorDb: -50 });
  expect(errorDb).toBeLessThan(-49.995);
  expect(errorDb).toBeGreaterThan(-50.02);
});

test('what is faint beside a tone is found after a reset', () => {
  const faint = notes(600_000, 1, 40_000);
  const samples = tone(600_000, 2000 / 44100).map((sample, at) => sample + 1e-3 * faint[at]);
  const book = decomposeSync(samples, { errorDb: -100 });
  expectTargetMet(samples, book, -100);
  expect(book.resets).toBeGreaterThan(0);
});

// Atoms on the two sides of the wrap tie, and the orders break that tie differently.
test('a click on the first sample takes at most 10 % more atoms than in global order', () => {
  const samples = click(length, 0);
  const [local, global] = (['local', 'global'] as const).map((order) =>
    decomposeSync(samples, { dictionaries, order }),
  );
  expectTargetMet(samples, local, -40);
  expect(local.atoms.count).toBeLessThanOrEqual(1.1 * global.atoms.count);
});

test('in any dictionaries, local order is as good as global order, on any threads', () => {
  check(
    4,
    fc.property(jobs(200, 1000), algorithm, (job, algorithm) => {
      const long = { ...job, kind: 'notes' as const, length: length + job.length };
      const { samples, options } = unfold(long);
      const all = { ...options, algorithm, maxIterations: 3000 };
      const local = decomposeSync(samples, { ...all, threads: 3 });
      expectIdentical(decomposeSync(samples, { ...all, threads: 1 }), local);
      const global = decomposeSync(samples, { ...all, order: 'global' });
      expect(local.errorDb).toBeLessThanOrEqual(global.errorDb + 0.1);
    }),
  );
});

test('a plan in local order keeps nothing from one signal to the next', () => {
  const settings = { dictionaries, errorDb: -15, order: 'local' as const };
  const plan = new DgtRealMp(new Parbuf().set(settings), length);
  for (const samples of [music, click(length), new Float64Array(length), tone(length), music]) {
    expectIdentical(plan.executeSync(samples), decomposeSync(samples, settings));
  }
  plan.done();
});
