// The way in which a frame is summed depends on its FFT size and on how many atoms it has.
import { type Book, DgtRealMp, Parbuf, synthesize } from 'multigabor';
import { expect, test } from 'vitest';
import { onEachInstructionSet } from './support/instruction-sets';
import { smallDictionaries as dictionaries } from './support/long';
import { expectSameBits, expectTrueError } from './support/results';
import { noise } from './support/signals';
import { difference, peak, Textbook } from './support/textbook';

/** One frame with DC, Nyquist, and then bins of every residue. */
function chord(fftSize: number, count: number): Book {
  const bins = Math.floor(fftSize / 2) + 1;
  const values = noise(2 * count);
  return {
    atoms: {
      count,
      dictionary: new Uint8Array(count),
      frame: new Uint32Array(count).fill(1),
      bin: Uint32Array.from({ length: count }, (_, i) => (i === 1 ? bins - 1 : (37 * i) % bins)),
      re: values.slice(0, count),
      im: values.slice(count),
    },
    dictionaries: [{ window: 'hamming', hop: fftSize / (fftSize % 2 ? 3 : 2), fftSize }],
    phase: 'timeinv',
    length: 2 * fftSize,
    paddedLength: 2 * fftSize,
    errorDb: Number.NaN,
    iterations: count,
    resets: 0,
    status: 'maxIterations',
  };
}

onEachInstructionSet(() => {
  test.each([64, 128, 384, 999, 1000, 1024, 1280, 8192])(
    'chords of FFT size %i are exact',
    (size) => {
      for (const count of [1, 2, 3, 6, 12, 25, 50, 100, 200, 400]) {
        const book = chord(size, count);
        const expected = new Textbook(book).synthesize(book.atoms);
        expect(peak(difference(synthesize(book), expected)) / peak(expected)).toBeLessThan(1e-12);
      }
    },
  );
});

// A run synthesises again only the sections, of 32,768 samples here, that its new atoms touch.
test.each([
  ['periodic', 65_536],
  ['periodic', 65_556],
  ['zeros', 65_556],
] as const)(
  'each step shows in the approximation, with %s edges and %i samples',
  (edges, length) => {
    const samples = new Float64Array(length);
    for (const at of [0, 32_760, 32_770, length - 30, length - 1]) samples[at] = 1;
    const plan = new DgtRealMp(new Parbuf().set({ dictionaries, edges }), length);
    plan.reset(samples);
    for (let step = 0; step < 40; step++) {
      expect(plan.step(1)).toBe('running');
      const result = plan.result();
      expectSameBits(result.approximation, synthesize(result));
      expectTrueError(samples, result);
    }
    plan.done();
  },
);
