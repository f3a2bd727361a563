import * as library from 'multigabor';
import { expect, test } from 'vitest';
import { atomEnergy } from '../../bench/energy';

const dictionaries: library.Dictionary[] = [
  { window: 'blackman', hop: 8, fftSize: 32 },
  // It is not symmetric, so its overlap with the conjugate is not real.
  { window: Float64Array.of(5, 4, 1, 0.5, 2, 2, 3), hop: 4, fftSize: 16 },
  { window: 'hamming', hop: 4, fftSize: 16, windowLength: 32 },
];

type Place = [dictionary: number, bin: number];

function bookOf(places: Place[], phase: library.Phase): library.Book {
  const atoms = {
    count: places.length,
    dictionary: Uint8Array.from(places, ([dictionary]) => dictionary),
    frame: Uint32Array.from(places, () => 3),
    bin: Uint32Array.from(places, ([, bin]) => bin),
    re: Float64Array.from(places, () => 0.8),
    im: Float64Array.from(places, () => -0.3),
  };
  const ending = { errorDb: -1, iterations: 1, resets: 0, status: 'maxAtoms' } as const;
  return { atoms, ...ending, length: 128, paddedLength: 128, dictionaries, phase };
}

test.each(['timeinv', 'freqinv'] as const)(
  "an atom's energy is that of its waveform, in every bin, with %s",
  (phase) => {
    const places = dictionaries.flatMap(({ fftSize }, dictionary) =>
      Array.from({ length: fftSize / 2 + 1 }, (_, bin): Place => [dictionary, bin]),
    );
    let total = 0;
    for (const place of places) {
      const book = bookOf([place], phase);
      const energy = library.synthesize(book).reduce((sum, sample) => sum + sample ** 2, 0);
      expect(atomEnergy(library, book), `${place}`).toBeCloseTo(energy, 5);
      total += energy;
    }
    expect(atomEnergy(library, bookOf(places, phase))).toBeCloseTo(total, 3);
  },
);
