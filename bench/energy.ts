// Atoms that are huge and cancel each other show in the sum of their energies.

import type * as multigabor from 'multigabor';

/** It is passed in, so that a process which times another build never loads this one's addon. */
type Library = Pick<typeof multigabor, 'describeAtoms' | 'windowOf'>;

/**
 * The energy of `w(n) · cos(2π · bin · n / fftSize + phase)`, where the window has a peak of 1.
 * As cos² x = (1 + cos 2x) / 2, that is half the window's energy plus a term at twice the bin: the
 * overlap with the conjugate, which fades with the distance from bin 0 and from Nyquist.
 */
function cosineEnergy(window: Float64Array, fftSize: number) {
  const peak = window.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
  const squares = window.map((sample) => (sample / peak) ** 2);
  const windowEnergy = squares.reduce((sum, square) => sum + square, 0);
  const angles = new Float64Array(fftSize).map((_, step) => (2 * Math.PI * step) / fftSize);
  const [cosines, sines] = [angles.map(Math.cos), angles.map(Math.sin)];
  const overlaps: [re: number, im: number][] = [];
  const overlapAt = (bin: number): [number, number] => {
    let [re, im] = [0, 0];
    for (let index = 0; index < squares.length; index++) {
      // The second half of a window lies before its centre.
      const time = 2 * index < squares.length ? index : index - squares.length;
      const step = (((2 * bin * time) % fftSize) + fftSize) % fftSize;
      re += squares[index] * cosines[step];
      im += squares[index] * sines[step];
    }
    return [re, im];
  };
  return (bin: number, phase: number) => {
    overlaps[bin] ??= overlapAt(bin);
    const [re, im] = overlaps[bin];
    return (windowEnergy + re * Math.cos(2 * phase) - im * Math.sin(2 * phase)) / 2;
  };
}

/** The sum over the atoms of the energy of each one's own waveform. */
export function atomEnergy(library: Library, book: multigabor.Book): number {
  const energies = book.dictionaries.map((one) => cosineEnergy(library.windowOf(one), one.fftSize));
  const { count, dictionary, amplitude, phase } = library.describeAtoms(book, 1);
  let sum = 0;
  for (let atom = 0; atom < count; atom++) {
    sum += amplitude[atom] ** 2 * energies[dictionary[atom]](book.atoms.bin[atom], phase[atom]);
  }
  return sum;
}
