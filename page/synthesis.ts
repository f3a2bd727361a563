// From atoms to samples. Each adds amplitude · w(u) · cos(2π · bin · u / fftSize + phase), at u
// samples from its frame. Nothing else on the page knows how an atom sounds.

import FFT from 'fft.js';
import { type Book, type Group, runsWithin } from './book';
import { fates } from './selection';

/** Up to this many sinusoids are quicker to sum one by one than by an FFT. */
const fewSinusoids = 3;
const leastFft = 16;

/** Sums the sinusoids of one frame, over one period of the FFT size. */
class Chord {
  private readonly wave: Float64Array;
  /** Cosines and sines in turn. */
  private readonly circle: Float64Array;
  private readonly spectrum: Float64Array;
  private readonly fft?: FFT;

  constructor(private readonly size: number) {
    this.wave = new Float64Array(size);
    this.spectrum = new Float64Array(2 * size);
    this.circle = this.spectrum.map((_, at) =>
      (at % 2 ? Math.sin : Math.cos)((2 * Math.PI * (at >> 1)) / size),
    );
    if (size >= leastFft && Number.isInteger(Math.log2(size))) this.fft = new FFT(size);
  }

  waveOf({ bin, amplitude, phase }: Book, atoms: number[]): Float64Array {
    const { size, wave } = this;
    const fft = atoms.length > fewSinusoids ? this.fft : undefined;
    wave.fill(0);
    for (const atom of atoms) {
      const re = amplitude[atom] * Math.cos(phase[atom]);
      const im = amplitude[atom] * Math.sin(phase[atom]);
      if (!fft) {
        this.addSinusoid(bin[atom], re, im);
        continue;
      }
      wave[bin[atom]] += (re + im) / 2;
      wave[(size - bin[atom]) % size] += (re - im) / 2;
    }
    if (fft) this.transform(fft);
    return wave;
  }

  private addSinusoid(bin: number, re: number, im: number): void {
    const { wave, circle } = this;
    for (let at = 0, angle = 0; at < wave.length; at++) {
      wave[at] += re * circle[angle] - im * circle[angle + 1];
      angle += 2 * bin;
      if (angle >= circle.length) angle -= circle.length;
    }
  }

  /** Hartley's transform, by a real FFT: the even part of `wave` gives cosines, and the odd part sines. */
  private transform(fft: FFT): void {
    const { size, wave, spectrum } = this;
    fft.realTransform(spectrum, wave);
    wave[0] = spectrum[0];
    for (let at = 1; 2 * at <= size; at++) {
      wave[at] = spectrum[2 * at] + spectrum[2 * at + 1];
      wave[size - at] = spectrum[2 * at] - spectrum[2 * at + 1];
    }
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
        into[centre + u] += window[u < 0 ? u + windowLength : u] * wave[at];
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
