// What a user of EEG relies on, from the samples to the atoms.
import {
  type Book,
  decomposeSync,
  describeAtoms,
  dictionariesFor,
  filterAtoms,
  synthesize,
  windowOf,
} from 'multigabor';
import { expect, test } from 'vitest';
import { addBurst, background, eegRate } from './support/eeg';
import { difference, peak, Textbook } from './support/textbook';

const length = 20 * eegRate;
const dictionaries = dictionariesFor({ sampleRate: eegRate, length });
const options = { dictionaries, edges: 'zeros', detrend: 'linear', errorDb: -10 } as const;

function strongestOf(book: Book) {
  const { energy, time, frequency } = describeAtoms(book, eegRate);
  const atom = energy.indexOf(Math.max(...energy));
  return { time: time[atom], frequency: frequency[atom] };
}

test.each([0, 5000])('a spindle is the strongest atom, on an offset of %d µV', (offset) => {
  for (let seed = 0; seed < 20; seed++) {
    const spindle = {
      time: 3 + 0.713 * seed,
      frequency: 11 + 0.19 * seed,
      width: 0.66,
      amplitude: 40,
    };
    const samples = addBurst(background(length, 10, seed), spindle, seed).map((x) => x + offset);
    const { time, frequency } = strongestOf(decomposeSync(samples, options));
    expect(Math.abs(time - spindle.time)).toBeLessThan(0.1);
    expect(Math.abs(frequency - spindle.frequency)).toBeLessThan(0.5);
  }
});

test.each(['zeros', 'inside'] as const)(
  'with %s, a tone that the end cuts off stays there',
  (edges) => {
    const tone = new Float64Array(16_384).map((_, at) => (at < 12_000 ? 0 : Math.sin(0.5 * at)));
    const book = decomposeSync(tone, { dictionaries, edges, errorDb: -25 });
    for (const layer of dictionaries.keys()) {
      expect(
        synthesize(book, { only: [layer] })
          .subarray(0, 8192)
          .every((x) => x === 0),
      ).toBe(true);
    }
  },
);

test('with inside, global order is textbook pursuit on the atoms that fit', () => {
  const lattices = [8, 32].map((size) => ({
    window: new Float64Array(size).map((_, at) => 1.1 + Math.cos((2 * Math.PI * at) / size)),
    hop: size / 4,
    fftSize: size,
  }));
  const samples = background(100, 1);
  const textbook = new Textbook({ dictionaries: lattices, phase: 'timeinv', length: 100 });
  const fitting = [...textbook.places()].filter(([dictionary, frame]) => {
    const { hop, fftSize } = lattices[dictionary];
    return frame * hop >= fftSize / 2 && frame * hop + fftSize / 2 <= samples.length;
  });
  const residual = new Float64Array(textbook.period);
  residual.set(samples);
  const dot = (one: Float64Array, other: Float64Array) =>
    one.reduce((sum, x, at) => sum + x * other[at], 0);
  for (let step = 0; step < 30; step++) {
    const scores = fitting.map((place) => Math.hypot(...textbook.product(residual, place)));
    const best = fitting[scores.indexOf(Math.max(...scores))];
    // The projection on the plane of the atom's two parts.
    const [re, im] = [new Float64Array(textbook.period), new Float64Array(textbook.period)];
    textbook.add(re, best, [1, 0]);
    textbook.add(im, best, [0, 1]);
    const upright = im.map((x, at) => x - (re[at] * dot(im, re)) / dot(re, re));
    for (const axis of textbook.isReal(best) ? [re] : [re, upright]) {
      const share = dot(residual, axis) / dot(axis, axis);
      for (const [at, x] of axis.entries()) residual[at] -= share * x;
    }
  }
  const { approximation } = decomposeSync(samples, {
    ...{ dictionaries: lattices, edges: 'inside', order: 'global' },
    ...{ maxIterations: 30, kernelThreshold: 1e-9 },
  } as const);
  expect(peak(difference(difference(samples, approximation), residual))).toBeLessThan(1e-5);
});

test('filtering keeps the edges and the trend', () => {
  const book = decomposeSync(
    background(length, 10).map((x, at) => x + 70 + at),
    options,
  );
  expect(synthesize(filterAtoms(book, eegRate, () => true))).toEqual(book.approximation);
  expect(filterAtoms(book, eegRate, () => false)).toMatchObject({
    edges: 'zeros',
    trend: book.trend,
  });
});

test.each([Int8Array, Int16Array, Int32Array, Uint8Array, Uint16Array, Uint32Array])(
  'integers count unscaled (%#)',
  (Integers) => {
    const values = Array.from(background(256, 10), (sample) => 60 + Math.round(sample));
    const plain = decomposeSync(values, options);
    expect(decomposeSync(new Integers(values), options)).toEqual(plain);
  },
);

test.each([
  [128, 2560, 16, 1024],
  [256, 1e7, 32, 2048],
  [256, 600, 16, 512],
  [0.1, 1e4, 16, 1024],
  [44_100, 1e6, 256, 16_384],
  [1e9, 1e6, 512, 32_768],
  [1, 1, 16, 16],
])('at %d Hz, %d samples get windows of %d to %d', (sampleRate, length, shortest, longest) => {
  const lengths = dictionariesFor({ sampleRate, length }).map((each) => windowOf(each).length);
  expect(lengths).toEqual(lengths.map((_, step) => shortest * 2 ** step));
  expect(lengths.at(-1)).toBe(longest);
});

test('dictionaries need a rate and a length', () => {
  expect(() => dictionariesFor({ sampleRate: 0, length: 9 })).toThrow(/sampleRate/);
  expect(() => dictionariesFor({ sampleRate: 1 } as never)).toThrow(/length/);
});
