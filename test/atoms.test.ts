import {
  type Book,
  type Dictionary,
  decomposeSync,
  describeAtoms,
  filterAtoms,
  synthesize,
  windowOf,
} from 'multigabor';
import { expect, test } from 'vitest';
import { randomBook } from './formats/helpers';

const sampleRate = 8000;
const dictionaries: Dictionary[] = [
  { window: 'hann', hop: 8, fftSize: 32 },
  { window: 'blackman', hop: 32, fftSize: 256, windowLength: 200 },
];

/** A tone at 1 kHz and a click, with something at 0 Hz and at Nyquist. */
const signal = Float64Array.from(
  { length: 1024 },
  (_, at) => Math.cos(at * (Math.PI / 4) + 1) - 0.3 + 0.2 * (-1) ** at + (at === 500 ? 9 : 0),
);

/** The sum of the atoms by the formula that `Atom` documents. */
function fromPhysicalValues(book: Book): Float64Array {
  const table = describeAtoms(book, sampleRate);
  const samples = new Float64Array(book.paddedLength);
  for (let atom = 0; atom < table.count; atom++) {
    const window = windowOf(book.dictionaries[table.dictionary[atom]]);
    const length = Math.round(table.duration[atom] * sampleRate);
    for (let offset = -length / 2; offset < length / 2; offset++) {
      const angle = (2 * Math.PI * table.frequency[atom] * offset) / sampleRate + table.phase[atom];
      const at = Math.round(table.time[atom] * sampleRate) + offset + samples.length;
      const shape = window[(offset + length) % length] / window[0];
      samples[at % samples.length] += table.amplitude[atom] * shape * Math.cos(angle);
    }
  }
  return samples;
}

function largestGap(one: Float64Array, other: Float64Array): number {
  return Math.max(...one.map((sample, at) => Math.abs(sample - other[at])));
}

test.each(['timeinv', 'freqinv'] as const)('physical values rebuild the sound in %s', (phase) => {
  const result = decomposeSync(signal, { dictionaries, phase, errorDb: -25 });
  const table = describeAtoms(result, sampleRate);
  expect([...table.frequency]).toEqual(expect.arrayContaining([0, 1000, 4000]));
  expect(Math.max(...table.phase.map(Math.abs))).toBeLessThanOrEqual(Math.PI);
  expect(largestGap(result.approximation, fromPhysicalValues(result))).toBeLessThan(1e-11);
});

test('a predicate and its opposite split the sound, and claim no error', () => {
  const result = decomposeSync(signal, { dictionaries, errorDb: -25 });
  const low = filterAtoms(result, sampleRate, ({ frequency }) => frequency < 1500);
  const high = filterAtoms(result, sampleRate, ({ frequency }) => frequency >= 1500);
  expect(Math.max(...describeAtoms(low, sampleRate).frequency)).toBeLessThan(1500);
  expect(low.atoms.count + high.atoms.count).toBe(result.atoms.count);
  const highs = synthesize(high);
  const sum = synthesize(low).map((sample, at) => sample + highs[at]);
  expect(largestGap(result.approximation, sum)).toBeLessThan(1e-12);
  expect(low.errorDb).toBeNaN();
  expect(low).not.toHaveProperty('approximation');
  expect(filterAtoms(result, sampleRate, () => true).errorDb).toBe(result.errorDb);
});

test.each(['timeinv', 'freqinv'] as const)("an atom's energy is its waveform's in %s", (phase) => {
  const odd = { window: Float64Array.of(5, 4, 1, -2, 3), hop: 3, fftSize: 9 };
  // The Gaussian is longer than the signal, and wraps around it.
  const wide = { window: 'gauss', hop: 12, fftSize: 36 } as const;
  const book = randomBook(80, 72, { dictionaries: [odd, wide], phase });
  const { energy } = describeAtoms(book, sampleRate);
  for (const [atom, value] of energy.entries()) {
    const alone = synthesize(filterAtoms(book, sampleRate, (_, index) => index === atom));
    expect(value / alone.reduce((sum, sample) => sum + sample ** 2, 0)).toBeCloseTo(1, 9);
  }
});

test('width and bandwidth are the extents at half the peak', () => {
  const gauss = { window: 'gauss', hop: 16, fftSize: 512 } as const;
  const book = randomBook(20, 2048, { dictionaries: [gauss, { ...gauss, window: 'hann' }] });
  // Of exp(−π·u²/s²), and of the spectrum exp(−π·s²·f²).
  const [scale, extent] = [Math.sqrt(16 * 512) / 128, 2 * Math.sqrt(Math.LN2 / Math.PI)];
  const expected = [
    [extent * scale, extent / scale],
    [2, 0.5],
  ];
  expect.assertions(40);
  filterAtoms(book, 128, ({ dictionary, width, bandwidth }) => {
    expect(width).toBeCloseTo(expected[dictionary][0], 4);
    expect(bandwidth).toBeCloseTo(expected[dictionary][1], 4);
    return true;
  });
});

test('a bad sample rate is refused', () => {
  const result = decomposeSync(signal, { dictionaries, maxAtoms: 1 });
  expect(() => describeAtoms(result, 0)).toThrow(/sampleRate.*received 0/);
});
