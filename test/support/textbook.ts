// The definitions, sample by sample and with no code of the package: slow, and plainly right.
import type { Book, Dictionary } from 'multigabor';

type Lattice = Pick<Book, 'dictionaries' | 'phase' | 'length'>;
type Complex = [re: number, im: number];
export type Place = [dictionary: number, frame: number, bin: number];

function cosineSum(...terms: number[]): (x: number) => number {
  return (x) => terms.reduce((sum, term, k) => sum + term * Math.cos(2 * Math.PI * k * x), 0);
}

export const shapes = {
  blackman: cosineSum(0.42, 0.5, 0.08),
  hann: cosineSum(0.5, 0.5),
  hamming: cosineSum(0.54, 0.46),
  nuttall: cosineSum(0.355768, 0.487396, 0.144232, 0.012604),
  sine: (x: number) => Math.cos(Math.PI * x),
  triangular: (x: number) => 1 - 2 * Math.abs(x),
};

const offsetOf = (index: number, length: number): number =>
  index < Math.ceil(length / 2) ? index : index - length;

const modulo = (value: number, period: number): number => ((value % period) + period) % period;

function sampled({ window, hop, fftSize, windowLength }: Dictionary): Float64Array {
  if (typeof window !== 'string') return window;
  if (window === 'gauss') {
    const length = windowLength ?? 8 * Math.ceil(Math.sqrt(hop * fftSize));
    return new Float64Array(length).map((_, index) => {
      const offset = offsetOf(index, length);
      return 2 * Math.abs(offset) < length ? Math.exp((-Math.PI * offset ** 2) / hop / fftSize) : 0;
    });
  }
  const length = windowLength ?? fftSize;
  return new Float64Array(length).map((_, index) => {
    const x = offsetOf(index, length) / length;
    return Math.abs(x) < 0.5 ? shapes[window as keyof typeof shapes](x) : 0;
  });
}

export function energy(samples: Float64Array): number {
  return samples.reduce((sum, sample) => sum + sample * sample, 0);
}

export function peak(samples: Float64Array): number {
  return samples.reduce((largest, sample) => Math.max(largest, Math.abs(sample)), 0);
}

export function difference(a: Float64Array, b: Float64Array): Float64Array {
  return a.map((sample, at) => sample - b[at]);
}

export function errorDb(signal: Float64Array, approximation: Float64Array): number {
  const scale = peak(signal);
  const scaledEnergy = (samples: Float64Array) => energy(samples.map((sample) => sample / scale));
  return 10 * Math.log10(scaledEnergy(difference(signal, approximation)) / scaledEnergy(signal));
}

/** Unit energy, with the centre at index 0. */
export function windowOf(dictionary: Dictionary): Float64Array {
  const window = sampled(dictionary);
  const norm = Math.sqrt(energy(window));
  return window.map((value) => value / norm);
}

export function paddedLength({ dictionaries, length }: Omit<Lattice, 'phase'>): number {
  const fits = (padded: number) =>
    dictionaries.every(({ hop, fftSize }) => padded % hop === 0 && padded % fftSize === 0);
  let padded = length;
  while (!fits(padded)) padded++;
  return padded;
}

/** All atoms of some dictionaries, on signals of one period. */
export class Textbook {
  readonly #windows: Float64Array[];

  constructor(
    readonly lattice: Lattice,
    readonly period = paddedLength(lattice),
  ) {
    this.#windows = lattice.dictionaries.map(windowOf);
  }

  *places(): Generator<Place> {
    for (const [dictionary, { hop, fftSize }] of this.lattice.dictionaries.entries()) {
      for (let frame = 0; frame < this.period / hop; frame++) {
        for (let bin = 0; 2 * bin <= fftSize; bin++) yield [dictionary, frame, bin];
      }
    }
  }

  /** Whether the atom is its own conjugate. */
  isReal([dictionary, , bin]: Place): boolean {
    return bin === 0 || 2 * bin === this.lattice.dictionaries[dictionary].fftSize;
  }

  /** ⟨signal, d⟩ */
  product(signal: Float64Array, place: Place): Complex {
    const sum: Complex = [0, 0];
    this.#walk(place, (at, re, im) => {
      sum[0] += signal[at] * re;
      sum[1] -= signal[at] * im;
    });
    return sum;
  }

  /** Adds the atom with this coefficient, and its conjugate. */
  add(signal: Float64Array, place: Place, coefficient: Complex): void {
    const weight = this.isReal(place) ? 1 : 2;
    this.#walk(place, (at, re, im) => {
      signal[at] += weight * (coefficient[0] * re - coefficient[1] * im);
    });
  }

  /** The first and the last sample at which the atom's window is not zero, before any wrap. */
  extent([dictionary, frame]: Place): [first: number, last: number] {
    const window = this.#windows[dictionary];
    const centre = frame * this.lattice.dictionaries[dictionary].hop;
    const samples = [...window.keys()]
      .filter((index) => window[index] !== 0)
      .map((index) => centre + offsetOf(index, window.length));
    return [Math.min(...samples), Math.max(...samples)];
  }

  /** Takes from each residual its projection on the atom with the best sum of squared products. */
  step(residuals: Float64Array[], places: Place[]): void {
    const scores = places.map((place) =>
      residuals.reduce((sum, each) => sum + Math.hypot(...this.product(each, place)) ** 2, 0),
    );
    const place = places[scores.indexOf(Math.max(...scores))];
    const overlap: Complex = [0, 0];
    this.#walk(place, (_, re, im) => {
      overlap[0] += re * re - im * im;
      overlap[1] -= 2 * re * im;
    });
    const [a, b] = this.isReal(place) ? [0, 0] : overlap;
    const share = 1 - a * a - b * b;
    for (const residual of residuals) {
      const [re, im] = this.product(residual, place);
      this.add(residual, place, [(a * re + b * im - re) / share, (b * re - a * im - im) / share]);
    }
  }

  /** One whole period. */
  synthesize({ count, dictionary, frame, bin, re, im }: Book['atoms']): Float64Array {
    const signal = new Float64Array(this.period);
    for (let i = 0; i < count; i++) {
      this.add(signal, [dictionary[i], frame[i], bin[i]], [re[i], im[i]]);
    }
    return signal;
  }

  /** A window longer than the period comes by the same sample more than once. */
  #walk(place: Place, visit: (at: number, re: number, im: number) => void): void {
    const [dictionary, frame, bin] = place;
    const { hop, fftSize } = this.lattice.dictionaries[dictionary];
    const window = this.#windows[dictionary];
    const origin = this.lattice.phase === 'timeinv' ? 0 : frame * hop;
    for (let index = 0; index < window.length; index++) {
      const offset = offsetOf(index, window.length);
      const angle = (2 * Math.PI * modulo(bin * (origin + offset), fftSize)) / fftSize;
      const at = modulo(frame * hop + offset, this.period);
      visit(at, window[index] * Math.cos(angle), window[index] * Math.sin(angle));
    }
  }
}
