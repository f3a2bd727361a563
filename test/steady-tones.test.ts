// Along these tones each pick decides the next, so a border of local order would cost atoms.
import { DgtRealMp, decomposeSync, type Options, Parbuf } from 'multigabor';
import { describe, expect, test, vi } from 'vitest';
import { inChild, onLinux } from './server/child';
import { longLength as length } from './support/long';
import { algorithms, expectIdentical, expectTargetMet } from './support/results';
import { noise, notes, tone } from './support/signals';

vi.hoisted(() => {
  process.env.MULTIGABOR_THREADS = '8';
});

const atHertz = (hertz: number) => tone(length, hertz / 44100);
const steady = atHertz(2000);

function mixed(other: Float64Array, gain: number, from = 0): Float64Array {
  return steady.map((sample, at) => sample + (at >= from ? gain * other[at] : 0));
}

describe('local order is global order', () => {
  function expectGlobalOrder(samples: Float64Array, options: Options = {}): void {
    const global = decomposeSync(samples, { ...options, order: 'global' });
    for (const threads of [1, 3]) {
      expectIdentical(decomposeSync(samples, { ...options, threads }), global);
    }
  }

  test.each([100, 880, 2000, 3001])('on %i Hz', (hertz) => expectGlobalOrder(atHertz(hertz)));

  test.each<[string, () => Float64Array]>([
    ['two tones', () => mixed(atHertz(100), 1)],
    ['a tone of 16 bits', () => steady.map((sample) => Math.round(32767 * sample))],
    ['a tone that dies away', () => steady.map((sample, at) => sample * Math.exp(-at / length))],
    ['a tone that faint noise joins', () => mixed(noise(length), 1e-3, 0.6 * length)],
    ['a tone, then silence', () => steady.slice().fill(0, length / 2)],
  ])('on %s', (_, make) => expectGlobalOrder(make()));

  test.each<Options>([
    ...algorithms.slice(1).map((algorithm) => ({ algorithm })),
    { maxAtoms: 500 },
    { reset: { iterations: 500 } },
    { dictionaries: [{ window: 'hann', hop: 250, fftSize: 1000 }] },
  ])('with %j', (options) => expectGlobalOrder(steady, options));
});

test.each([1158, 2852, 6404])('%i Hz loses nothing on the way to −60 dB', (hertz) => {
  const samples = atHertz(hertz);
  const global = decomposeSync(samples, { errorDb: -60, order: 'global' });
  const local = decomposeSync(samples, { errorDb: -200, maxIterations: global.iterations });
  expect(local.errorDb - global.errorDb).toBeLessThan(0.02);
});

test('what is negligible beside a tone is found after a reset', () => {
  const samples = mixed(notes(length, 1, 40_000), 1e-3);
  const book = decomposeSync(samples, { errorDb: -100 });
  expectTargetMet(samples, book, -100);
  expect(book.resets).toBeGreaterThan(0);
});

test('a tone that noise joins late is cut up after all, on any threads', () => {
  const samples = mixed(noise(length), 0.2, 0.6 * length);
  const alone = decomposeSync(samples, { errorDb: -20, threads: 1 });
  expectTargetMet(samples, alone, -20);
  expectIdentical(decomposeSync(samples, { errorDb: -20, threads: 3 }), alone);
});

test('a plan keeps nothing from one tone to the next', () => {
  using plan = new DgtRealMp(new Parbuf().set({ order: 'local', errorDb: -20 }), length);
  for (const samples of [steady, atHertz(100), notes(length, 1, 40_000), steady]) {
    expectIdentical(plan.executeSync(samples), decomposeSync(samples, { errorDb: -20 }));
  }
});

// Without resets these are cut up, and the run stops on the picks' own account of the error.
test.each([2000, 3001])('the estimate holds across the borders of a tone of %i Hz', (hertz) => {
  const samples = new Float64Array(1_323_000).map((_, at) =>
    Math.sin((2 * Math.PI * hertz * at) / 44100),
  );
  const [local, global] = (['local', 'global'] as const).map((order) =>
    decomposeSync(samples, { reset: 'never', errorDb: -50, order }),
  );
  expect(local.status).toBe('targetReached');
  expect(Math.abs(local.errorDb - global.errorDb)).toBeLessThan(0.25);
});

test.skipIf(!onLinux)('a long tone takes far less memory than all its products', () =>
  inChild(async ({ lib, assert, resident, peak }) => {
    const samples = new Float64Array(5_000_000);
    for (let at = 0; at < samples.length; at++) samples[at] = Math.cos(0.285 * at);
    const message = await lib.decompose(samples, { threads: 1, maxMemory: 1 }).catch(String);
    const stated = Number(/needs ([\d.]+) MB/.exec(String(message))?.[1]);
    const before = await resident();
    await lib.decompose(samples, { threads: 1 });
    const taken = peak() - before;
    assert.ok(taken < 1.1 * stated + 8, `${taken} against ${stated}`);
  }),
);

// It looks like one tone to the probe, but would touch every huge page that it was given.
test.skipIf(!onLinux)('a glide on two threads takes at most a second stretch more', () =>
  inChild(async ({ lib, assert, resident, peak }) => {
    const samples = new Float64Array(5_000_000);
    for (let at = 0; at < samples.length; at++) samples[at] = Math.cos((0.05 + 2.5e-7 * at) * at);
    const message = await lib.decompose(samples, { maxMemory: 1 }).catch(String);
    const forOneThread = Number(/needs ([\d.]+) MB/.exec(String(message))?.[1]);
    const before = await resident();
    await lib.decompose(samples, { threads: 2, errorDb: -10 });
    const taken = peak() - before;
    assert.ok(taken < 1.5 * forOneThread, `${taken} against ${forOneThread}`);
  }),
);
