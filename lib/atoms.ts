import { checkBook } from './book';
import { positive } from './check';
import { windowOf } from './dictionaries';
import { wrongType } from './errors';
import { type Extent, extentOf, peakOf } from './extent';
import { spectrumOf, wrapped } from './spectrum';
import type { Atoms, Book, Dictionary } from './types';

/**
 * An atom in physical units. At `t` seconds it adds
 * `amplitude · w(t − time) · cos(2π · frequency · (t − time) + phase)`,
 * where `w` is its dictionary's window, scaled to a peak of 1.
 */
export interface Atom {
  /** An index into the book's dictionaries. */
  dictionary: number;
  /** Of its centre, in seconds. It can lie beyond the end, and with `edges: 'zeros'` before 0. */
  time: number;
  /** Hertz. */
  frequency: number;
  /** The length of its window, in seconds. */
  duration: number;
  /** In the units of the samples. */
  amplitude: number;
  /** Radians, from −π to π, at its centre, whatever the book's phase convention. */
  phase: number;
  /** The sum of the squared samples of its own waveform. */
  energy: number;
  /** Seconds for which its envelope is above half its peak. */
  width: number;
  /** Hertz over which its envelope's spectrum is above half its peak. */
  bandwidth: number;
}

/** The fields of `Atom` as columns, in the order of the book's atoms. */
export type AtomTable = { count: number; dictionary: Uint8Array } & Record<
  Exclude<keyof Atom, 'dictionary'>,
  Float64Array
>;

/** What all atoms of a dictionary have in common. */
interface Shape extends Extent {
  length: number;
  peak: number;
  /** Of the squared window, at the dictionary's bins. */
  squareSpectrum: Float64Array;
}

function shapeOf(dictionary: Dictionary, period: number): Shape {
  const window = windowOf(dictionary);
  const inSignal = window.length > period ? wrapped(window, period) : window;
  const square = inSignal.map((sample) => sample * sample);
  return {
    ...extentOf(window),
    length: window.length,
    peak: peakOf(window),
    squareSpectrum: spectrumOf(square, dictionary.fftSize),
  };
}

/** The sum of `(g(u) · cos(2π · bin · u / fftSize + phase))²`, by cos² x = (1 + cos 2x) / 2. */
function waveEnergy({ squareSpectrum }: Shape, fftSize: number, bin: number, phase: number) {
  const isMirrored = 4 * bin > fftSize;
  const twice = isMirrored ? fftSize - 2 * bin : 2 * bin;
  const re = squareSpectrum[2 * twice];
  const im = squareSpectrum[2 * twice + 1] * (isMirrored ? -1 : 1);
  return Math.max(0, squareSpectrum[0] + re * Math.cos(2 * phase) + im * Math.sin(2 * phase)) / 2;
}

/** The angle by which a `freqinv` atom is ahead of its `timeinv` twin. */
function angleAtCentre({ hop, fftSize }: Dictionary, frame: number, bin: number): number {
  // In whole steps around the circle, which stay exact however long the signal.
  const steps = fftSize / hop;
  return (2 * Math.PI * (((frame % steps) * (bin % steps)) % steps)) / steps;
}

/** Between silent ends, the later half of the padding lies before the start. This is its first sample. */
export function beforeStartOf({ edges, length, paddedLength }: Book): number {
  return edges === 'zeros' ? (length + paddedLength) / 2 : paddedLength;
}

/** As `describeAtoms`, for any atoms of a checked book. It measures each window only once. */
export function describer(book: Book, sampleRate: number): (atoms: Atoms) => AtomTable {
  positive('sampleRate', sampleRate);
  const { dictionaries, paddedLength = Infinity } = book;
  const beforeStart = beforeStartOf({ ...book, paddedLength });
  const shapes: Shape[] = [];

  return ({ count, dictionary, frame, bin, re, im }) => {
    const column = () => new Float64Array(count);
    const table: AtomTable = {
      count,
      dictionary: dictionary.slice(0, count),
      time: column(),
      frequency: column(),
      duration: column(),
      amplitude: column(),
      phase: column(),
      energy: column(),
      width: column(),
      bandwidth: column(),
    };
    for (let index = 0; index < count; index++) {
      const lattice = dictionaries[dictionary[index]];
      shapes[dictionary[index]] ??= shapeOf(lattice, paddedLength);
      const shape = shapes[dictionary[index]];
      // At 0 Hz and at Nyquist an atom is real, and has no conjugate to double it.
      const isReal = bin[index] === 0 || 2 * bin[index] === lattice.fftSize;
      const imaginary = isReal ? 0 : im[index];
      const gain = (isReal ? 1 : 2) * Math.hypot(re[index], imaginary);
      const turn = book.phase === 'freqinv' ? angleAtCentre(lattice, frame[index], bin[index]) : 0;
      const phase = Math.atan2(imaginary, re[index]) + turn;
      const centre = frame[index] * lattice.hop;
      table.time[index] = (centre < beforeStart ? centre : centre - paddedLength) / sampleRate;
      table.frequency[index] = (bin[index] * sampleRate) / lattice.fftSize;
      table.duration[index] = shape.length / sampleRate;
      table.amplitude[index] = gain * shape.peak;
      table.phase[index] = phase > Math.PI ? phase - 2 * Math.PI : phase;
      table.energy[index] = gain * gain * waveEnergy(shape, lattice.fftSize, bin[index], phase);
      table.width[index] = (2 * shape.halfWidth) / sampleRate;
      table.bandwidth[index] = 2 * shape.halfBandwidth * sampleRate;
    }
    return table;
  };
}

/** Gives a book's atoms in seconds, hertz and the units of the samples. */
export function describeAtoms(book: Book, sampleRate: number): AtomTable {
  checkBook(book);
  return describer(book, sampleRate)(book.atoms);
}

/**
 * Returns a book of the atoms that `keep` accepts. If any is left out, its `errorDb` is NaN,
 * for only the signal could tell it. A trend is no atom, and stays.
 */
export function filterAtoms(
  book: Book,
  sampleRate: number,
  keep: (atom: Atom, index: number) => boolean,
): Book {
  if (typeof keep !== 'function') throw wrongType('keep', 'a function', keep);
  const table = describeAtoms(book, sampleRate);
  const kept = new Uint8Array(table.count);
  for (let index = 0; index < table.count; index++) {
    const atom: Atom = {
      dictionary: table.dictionary[index],
      time: table.time[index],
      frequency: table.frequency[index],
      duration: table.duration[index],
      amplitude: table.amplitude[index],
      phase: table.phase[index],
      energy: table.energy[index],
      width: table.width[index],
      bandwidth: table.bandwidth[index],
    };
    if (keep(atom, index)) kept[index] = 1;
  }
  const isKept = (_: number, index: number) => kept[index] === 1;
  const dictionary = book.atoms.dictionary.filter(isKept);
  const atoms: Atoms = {
    count: dictionary.length,
    dictionary,
    frame: book.atoms.frame.filter(isKept),
    bin: book.atoms.bin.filter(isKept),
    re: book.atoms.re.filter(isKept),
    im: book.atoms.im.filter(isKept),
  };
  const { iterations, resets, status, length, paddedLength, dictionaries, phase } = book;
  const errorDb = atoms.count === table.count ? book.errorDb : Number.NaN;
  const { edges, trend } = book;
  return {
    ...{ atoms, errorDb, iterations, resets, status, length, paddedLength, dictionaries, phase },
    ...(edges && { edges }),
    ...(trend && { trend }),
  };
}
