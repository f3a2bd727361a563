// The dictionaries that a book's atoms need. An atom does not name its block, and a block need not
// name its window, so each window gets one dictionary: on a block's grid where that holds all its
// atoms, and else on a finer one.

import { type Block, type Grid, gridOf, mostBlocks, windowLengthOf } from './blocks';
import type { Placement } from './placement';
import { dirac, type Window } from './windows';

/** What a block of the book's own dictionary says. */
interface Hint extends Grid {
  length: number;
  type?: string;
}

/** The atoms so far that have one window. */
interface Layer {
  window: Window;
  hints: Hint[];
  /** Where the first atom starts. */
  origin: number;
  /** The greatest common divisor of the others' distances from it. */
  stride: number;
  /** Those FFT sizes that have all their frequencies. */
  fftSizes: number[];
}

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));
const lcm = (a: number, b: number) => (a / gcd(a, b)) * b;

export const largestFftSize = 2 ** 22;

/** `mpr` rebuilds atoms whatever the blocks say, so one without a valid grid is no fault. */
function hintsOf({ parameters }: Block): Hint[] {
  if (parameters.get('type') === 'dirac') return [{ ...dirac, offset: 0, hop: 1, fftSize: 2 }];
  try {
    const type = parameters.get('windowtype');
    return [{ ...gridOf(parameters), length: windowLengthOf(parameters), type }];
  } catch {
    return [];
  }
}

/** The FFT sizes that a window may have: its blocks', or without any, the customary ones. */
function fftSizesFor(length: number, hints: Hint[]): number[] {
  const given = hints.map(({ fftSize }) => fftSize).filter((size) => size <= largestFftSize);
  const common = given.reduce((all, size) => Math.min(lcm(all, size), 2 ** 31), 1);
  const customary = [2 ** Math.round(Math.log2(length)), length, length - 1, length + 1].flatMap(
    (base) => [1, 2, 4, 8, 16].map((padding) => padding * base),
  );
  const sizes = new Set(given.length > 0 ? [...given, common] : customary);
  return [...sizes].filter((size) => size > 0 && size % 2 === 0 && size <= largestFftSize);
}

/** Whether a frequency is a bin's, or what MPTK prints for it, which has six digits. */
function isOnBin(frequency: number, fftSize: number): boolean {
  const miss = Math.abs(frequency - Math.round(frequency * fftSize) / fftSize);
  if (miss < 1e-15) return true;
  const lastDigit = 10 ** (Math.floor(Math.log10(frequency)) - 5);
  return miss < 0.500001 * lastDigit && Number(frequency.toPrecision(6)) === frequency;
}

function holds(hint: Hint, { origin, stride, fftSizes }: Layer): boolean {
  const { offset, hop, fftSize } = hint;
  return (origin - offset) % hop === 0 && stride % hop === 0 && fftSizes.includes(fftSize);
}

/** Refines the grids until they obey our rules. Every atom keeps its place on them. */
function nest(grids: Grid[]): void {
  let multiple = 1;
  for (const grid of grids.toSorted((one, other) => one.fftSize - other.fftSize)) {
    multiple = grid.fftSize = lcm(multiple, grid.fftSize);
    if (multiple > largestFftSize) throw new RangeError('no FFT size is common to its windows');
    grid.hop = gcd(grid.hop, multiple);
    if (grid.hop === multiple) grid.hop /= 2;
  }
  let divisor = 0;
  for (const grid of grids.toSorted((one, other) => other.hop - one.hop)) {
    divisor = grid.hop = gcd(divisor, grid.hop);
  }
}

export class Layers {
  readonly #hints: Hint[];
  readonly #layers: Layer[] = [];

  constructor(blocks: Block[]) {
    this.#hints = blocks.flatMap(hintsOf);
  }

  /** Notes an atom, and returns the number of its layer. A RangeError says why none can hold it. */
  add({ type, option, length }: Window, position: number, frequency: number): number {
    const isIt = ({ window }: Layer) =>
      window.length === length && window.type === type && window.option === option;
    let index = this.#layers.findIndex(isIt);
    if (index < 0) index = this.#open({ type, option, length }, position);
    const layer = this.#layers[index];
    layer.stride = gcd(Math.abs(position - layer.origin), layer.stride);
    const fftSizes = layer.fftSizes.filter((size) => isOnBin(frequency, size));
    if (fftSizes.length === 0 || frequency < 0 || frequency > 1 / 2) {
      throw new RangeError(`has the frequency ${frequency}, which is no bin of its window's FFT`);
    }
    layer.fftSizes = fftSizes;
    return index;
  }

  #open(window: Window, origin: number): number {
    if (this.#layers.length === mostBlocks) {
      throw new RangeError(`has another window than the ${mostBlocks} that a book can hold`);
    }
    const hints = this.#hints.filter(
      ({ length, type = window.type }) => length === window.length && type === window.type,
    );
    const fftSizes = fftSizesFor(window.length, hints);
    if (fftSizes.length === 0) throw new RangeError('has a window that is too long for an FFT');
    return this.#layers.push({ window, hints, origin, stride: 0, fftSizes }) - 1;
  }

  /**
   * By the layers' numbers. `coarseSize` is the FFT size to whose bins frequencies are rounded,
   * and `rank` orders the dictionaries as their blocks.
   */
  placements(): (Placement & { coarseSize: number; rank: number })[] {
    const placements = this.#layers.map((layer) => {
      const { window, hints, origin, stride, fftSizes } = layer;
      const hint = hints.find((one) => holds(one, layer));
      const { hop = stride, fftSize = fftSizes[0] } = hint ?? {};
      const at = this.#hints.indexOf(hint ?? hints[0]);
      const rank = at < 0 ? this.#hints.length : at;
      return { window, offset: origin, hop, fftSize, coarseSize: fftSize, rank };
    });
    nest(placements);
    for (const placement of placements) placement.offset %= placement.hop;
    return placements;
  }
}
