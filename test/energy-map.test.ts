import { type Book, type Dictionary, decomposeSync, describeAtoms, energyMap } from 'multigabor';
import { expect, test } from 'vitest';
import { randomBook } from './formats/helpers';
import { noise } from './support/signals';

const sampleRate = 128;
const sum = (values: Float64Array) => values.reduce((total, value) => total + value, 0);
const energyOf = (book: Book) => sum(describeAtoms(book, sampleRate).energy);

/** Atoms of one dictionary, each as its frame and bin. */
function bookOf(dictionary: Dictionary, ...places: [frame: number, bin: number][]): Book {
  const book = randomBook(places.length, 2560, { dictionaries: [dictionary] });
  book.atoms.frame.set(places.map(([frame]) => frame));
  book.atoms.bin.set(places.map(([, bin]) => bin));
  return book;
}

const gauss = { window: 'gauss', hop: 16, fftSize: 512 } as const;

test.each([
  [1, 1],
  [7, 3],
  [2000, 300],
])('a map of %d by %d sums to the energies, at the ends and at 0 Hz too', (columns, rows) => {
  const book = randomBook(500, 1024);
  const { data } = energyMap(book, sampleRate, { columns, rows });
  expect(sum(data) / energyOf(book)).toBeCloseTo(1, 6);
  expect(data.every((energy) => energy >= 0)).toBe(true);
});

test.each(['gauss', 'blackman', 'hann'] as const)(
  'a lone %s atom peaks in its own cell',
  (window) => {
    const book = bookOf({ ...gauss, window }, [59, 53]);
    const [time, frequency] = [(59 * 16) / sampleRate, (53 * sampleRate) / 512];
    const close = { from: 7.3702, to: 7.38, maxFrequency: 13.3 };
    for (const grid of [
      { columns: 9, rows: 5 },
      { columns: 190, rows: 99 },
      { columns: 20, rows: 4001, ...close },
    ]) {
      const { times, frequencies, data } = energyMap(book, sampleRate, grid);
      const peak = data.indexOf(data.reduce((most, energy) => Math.max(most, energy)));
      const [column, row] = [Math.floor(peak / grid.rows), peak % grid.rows];
      expect(Math.abs(times[column] - time)).toBeLessThan((times[1] - times[0]) / 2);
      expect(Math.abs(frequencies[row] - frequency)).toBeLessThan(frequencies[0]);
    }
  },
);

test('a Gaussian has its Wigner distribution, and two have nothing between them', () => {
  const book = bookOf(gauss, [40, 52], [120, 52]);
  const { energy } = describeAtoms(book, sampleRate);
  const { times, frequencies, data } = energyMap(book, sampleRate, { columns: 500, rows: 640 });
  const scale = Math.sqrt(16 * 512) / sampleRate;
  const wigner = (time: number, hertz: number) =>
    2 * Math.exp(-2 * Math.PI * ((time / scale) ** 2 + (hertz * scale) ** 2)) * 0.04 * 0.1;
  const gaps = data.map((found, cell) => {
    const [time, hertz] = [times[Math.floor(cell / 640)], frequencies[cell % 640] - 13];
    return Math.abs(
      found - energy[0] * wigner(time - 5, hertz) - energy[1] * wigner(time - 15, hertz),
    );
  });
  expect(sum(gaps) / sum(data)).toBeLessThan(0.01);
});

test('between silent ends nothing wraps, and a wider grid finds what lies outside', () => {
  const samples = noise(512).fill(0, 64);
  const dictionaries = [{ window: 'hann', hop: 16, fftSize: 128 }] as const;
  const book = decomposeSync(samples, { dictionaries, edges: 'zeros', errorDb: -30 });
  expect(Math.min(...describeAtoms(book, sampleRate).time)).toBeLessThan(0);
  const { data } = energyMap(book, sampleRate, { columns: 6, rows: 1, from: -1, to: 5 });
  expect(sum(data) / energyOf(book)).toBeCloseTo(1, 6);
  expect(data[0]).toBeGreaterThan(0);
  expect(sum(data.subarray(4))).toBe(0);
});

test.each([
  [{ rows: 4 }, /columns/],
  [{ columns: 4, rows: 0.5 }, /rows/],
  [{ columns: 4, rows: 4, from: 3, to: 3 }, /after 3 s/],
  [{ columns: 4, rows: 4, maxFreq: 9 }, /maxFrequency/],
  [{ columns: 1e8, rows: 1e8 }, /memory/],
])('the options %o are refused', (options, cause) => {
  expect(() => energyMap(randomBook(1, 64), sampleRate, options as never)).toThrow(cause);
});
