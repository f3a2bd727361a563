// From atoms to samples. Each adds amplitude · w(u) · cos(2π · bin · u / fftSize + phase), at u
// samples from its frame. Nothing else on the page knows how an atom sounds.

import FFT from 'fft.js';
import { type Book, type Group, runsWithin } from './book';
import { fates } from './selection';

/** Up to this many sinusoids are quicker to sum one by one than by an FFT. */
const fewSinusoids = 3;

/** Sums the sinusoids of one frame, over one period of the FFT size. */
class Chord {
  /** Complex, as the FFT has it. The wave is its real part. */
  private readonly wave: Float64Array;
  private readonly spectrum: Float64Array;
  private readonly circle: Float64Array;
  private readonly fft?: FFT;

  constructor(private readonly size: number) {
    this.wave = new Float64Array(2 * size);
    this.spectrum = new Float64Array(2 * size);
    this.circle = this.wave.map((_, at) =>
      (at % 2 ? Math.sin : Math.cos)((2 * Math.PI * (at >> 1)) / size),
    );
    if (Number.isInteger(Math.log2(size))) this.fft = new FFT(size);
  }

  waveOf({ bin, amplitude, phase }: Book, atoms: number[]): Float64Array {
    const { size, wave, spectrum, circle } = this;
    const fft = atoms.length > fewSinusoids ? this.fft : undefined;
    (fft ? spectrum : wave).fill(0);
    for (const atom of atoms) {
      const step = 2 * bin[atom];
      const re = amplitude[atom] * Math.cos(phase[atom]);
      const im = amplitude[atom] * Math.sin(phase[atom]);
      if (fft) {
        // The forward transform of the conjugate has the same real part as the inverse.
        spectrum[step] += re;
        spectrum[step + 1] -= im;
        continue;
      }
      for (let at = 0, angle = 0; at < 2 * size; at += 2) {
        wave[at] += re * circle[angle] - im * circle[angle + 1];
        angle += step;
        if (angle >= 2 * size) angle -= 2 * size;
      }
    }
    fft?.transform(wave, spectrum);
    return wave;
  }
}

const chords = new Map<number, Chord>();

function addLayer(book: Book, fate: Uint8Array, group: Group, start: number, into: Float32Array) {
  const { hop, fftSize, windowLength } = book.layers[group.layer];
  const window = book.windows[group.layer];
  const [before, after] = [Math.floor(windowLength / 2), Math.ceil(windowLength / 2)];
  const chord = chords.get(fftSize) ?? new Chord(fftSize);
  chords.set(fftSize, chord);
  for (const run of runsWithin(book, group, start - after, start + into.length + before)) {
    for (let atom = run.first; atom < run.end; ) {
      const frame = book.frame[atom];
      const atoms = [];
      for (; atom < run.end && book.frame[atom] === frame; atom++) {
        if (fate[atom] === fates.kept) atoms.push(atom);
      }
      if (atoms.length === 0) continue;
      const wave = chord.waveOf(book, atoms);
      const centre = run.origin + frame * hop - start;
      const [first, end] = [
        Math.max(-before, -centre) | 0,
        Math.min(after, into.length - centre) | 0,
      ];
      for (let u = first, at = ((first % fftSize) + fftSize) % fftSize; u < end; u++) {
        into[centre + u] += window[u < 0 ? u + windowLength : u] * wave[2 * at];
        if (++at === fftSize) at = 0;
      }
    }
  }
}

/** `count` samples of a channel's kept atoms from sample `start` on, as shares of `book.scale`. */
export function synthesize(
  book: Book,
  fate: Uint8Array,
  channel: number,
  start: number,
  count: number,
) {
  const samples = new Float32Array(count);
  for (const group of book.groups[channel]) addLayer(book, fate, group, start, samples);
  return samples;
}
