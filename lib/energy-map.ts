// The atoms' energy over time and frequency. Each atom is spread by the product of its power in
// time and its power in frequency. For a Gaussian that is its Wigner distribution, and adding
// atoms one by one leaves out the cross terms between them.

import { describeAtoms } from './atoms';
import { capacity } from './capacity';
import { type Checks, integerFrom, number, positive, properties } from './check';
import { windowOf } from './dictionaries';
import { outOfRange, withCode } from './errors';
import { inTimeOrder } from './extent';
import { spectrumOf } from './spectrum';
import type { Book } from './types';

export interface EnergyMapOptions {
  /** Cells in time. */
  columns: number;
  /** Cells in frequency. */
  rows: number;
  /** Seconds. Default: the whole signal. */
  from?: number;
  to?: number;
  /** Hertz. Default: half the sample rate. */
  maxFrequency?: number;
}

export interface EnergyMap {
  /** The middle of each column, in seconds. */
  times: Float64Array;
  /** The middle of each row, in hertz. */
  frequencies: Float64Array;
  /** The energy in a cell is at `column * rows + row`. */
  data: Float64Array;
}

/** The share of an atom's energy that may be left out at each side. */
const tail = 1e-9;

/** How an atom's energy is spread around its centre along one axis, in seconds or hertz. */
class Spread {
  /** Where it begins and ends. */
  readonly least: number;
  readonly most: number;
  /** Its points are joined by straight lines, so that even the finest grid sees one peak. */
  private readonly power: Float64Array;
  private readonly sums: Float64Array;
  private readonly centre: number;

  /** `power` has the centre at half its length, and its points `step` apart. */
  constructor(
    power: Float64Array,
    private readonly step: number,
  ) {
    const total = power.reduce((sum, value) => sum + value);
    this.centre = Math.floor(power.length / 2) + 1;
    this.power = new Float64Array(power.length + 2);
    this.sums = new Float64Array(power.length + 2);
    for (let at = 1; at < this.sums.length; at++) {
      this.power[at] = (power[at - 1] ?? 0) / total;
      this.sums[at] = this.sums[at - 1] + (this.power[at - 1] + this.power[at]) / 2;
    }
    this.least = step * (this.sums.findLastIndex((sum) => sum < tail) - this.centre);
    this.most = step * (this.sums.findLastIndex((sum) => sum < 1 - tail) + 1 - this.centre);
  }

  shareBelow(offset: number): number {
    const { power, sums } = this;
    const place = Math.min(Math.max(offset / this.step + this.centre, 0), sums.length - 1);
    const at = Math.min(Math.floor(place), sums.length - 2);
    const rest = place - at;
    return sums[at] + rest * (power[at] + (rest * (power[at + 1] - power[at])) / 2);
  }
}

function spreadsOf(window: Float64Array, sampleRate: number) {
  const inTime = inTimeOrder(window).map((sample) => sample * sample);
  const oversampling = window.length < 2 ** 18 ? 16 : 2;
  const size = oversampling * 2 ** Math.ceil(Math.log2(window.length));
  const spectrum = spectrumOf(window, size);
  const inFrequency = new Float64Array(size + 1).map((_, at) => {
    const bin = Math.abs(at - size / 2);
    return spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
  });
  return {
    time: new Spread(inTime, 1 / sampleRate),
    frequency: new Spread(inFrequency, sampleRate / size),
  };
}

/** One axis of the grid, and the share of the atom in hand that falls in each of its cells. */
class Axis {
  readonly shares: Float64Array;
  /** The cells that have a share. */
  first = Infinity;
  end = 0;
  private readonly step: number;

  /** Nothing lies outside `bounds`, even where the grid does. */
  constructor(
    private readonly start: number,
    stop: number,
    count: number,
    private readonly bounds: [low: number, high: number],
  ) {
    this.shares = new Float64Array(count);
    this.step = (stop - start) / count;
  }

  get middles(): Float64Array {
    return this.shares.map((_, cell) => this.start + (cell + 0.5) * this.step);
  }

  clear(): void {
    this.shares.fill(0, this.first, this.end);
    [this.first, this.end] = [Infinity, 0];
  }

  add(spread: Spread, centre: number): void {
    const { start, step, shares, bounds } = this;
    const low = Math.max(centre + spread.least, bounds[0], start);
    const high = Math.min(centre + spread.most, bounds[1], start + shares.length * step);
    if (low >= high) return;
    const first = Math.floor((low - start) / step);
    const end = Math.min(shares.length, Math.ceil((high - start) / step));
    let below = spread.shareBelow(low - centre);
    for (let cell = first; cell < end; cell++) {
      const upTo = spread.shareBelow(Math.min(high, start + (cell + 1) * step) - centre);
      shares[cell] += Math.max(0, upTo - below);
      below = upTo;
    }
    [this.first, this.end] = [Math.min(this.first, first), Math.max(this.end, end)];
  }
}

const cells = integerFrom(1);
const checks: Checks<EnergyMapOptions> = {
  columns: cells,
  rows: cells,
  from: number,
  to: number,
  maxFrequency: positive,
};

function gridOf(book: Book, sampleRate: number, options: unknown): Required<EnergyMapOptions> {
  const given = properties('options', options, checks);
  const { from = 0, to = book.length / sampleRate, maxFrequency = sampleRate / 2 } = given;
  const [columns, rows] = [cells('columns', given.columns), cells('rows', given.rows)];
  if (!Number.isFinite(from)) throw outOfRange('from', 'a finite time', from);
  if (!(Number.isFinite(to) && to > from)) throw outOfRange('to', `a time after ${from} s`, to);
  if (Float64Array.BYTES_PER_ELEMENT * (columns + 2) * (rows + 2) > capacity.bytes) {
    const message = `A map of ${columns} columns and ${rows} rows does not fit in memory`;
    throw withCode(new RangeError(message), 'ERR_MEMORY_LIMIT');
  }
  return { columns, rows, from, to, maxFrequency };
}

/** The energy of a book's atoms on a grid. Where the grid covers them, it sums to their energies. */
export function energyMap(book: Book, sampleRate: number, options: EnergyMapOptions): EnergyMap {
  const atoms = describeAtoms(book, sampleRate);
  const { columns, rows, from, to, maxFrequency } = gridOf(book, sampleRate, options);
  const period = book.edges === 'zeros' ? undefined : book.paddedLength / sampleRate;
  const time = new Axis(from, to, columns, period ? [0, period] : [-Infinity, Infinity]);
  const frequency = new Axis(0, maxFrequency, rows, [0, sampleRate / 2]);
  const spreads: ReturnType<typeof spreadsOf>[] = [];
  const data = new Float64Array(columns * rows);

  for (let atom = 0; atom < atoms.count; atom++) {
    const layer = atoms.dictionary[atom];
    spreads[layer] ??= spreadsOf(windowOf(book.dictionaries[layer]), sampleRate);
    time.clear();
    // In a periodic signal, what hangs over one end comes in at the other.
    const turns = period ? Math.ceil(atoms.duration[atom] / period) : 0;
    for (let turn = -turns; turn <= turns; turn++) {
      time.add(spreads[layer].time, atoms.time[atom] + turn * (period ?? 0));
    }
    if (time.end === 0) continue;
    frequency.clear();
    // What hangs over 0 Hz or Nyquist is mirrored there.
    const hertz = atoms.frequency[atom];
    for (const image of [hertz, -hertz, sampleRate - hertz]) {
      frequency.add(spreads[layer].frequency, image);
    }
    for (let column = time.first; column < time.end; column++) {
      const energy = atoms.energy[atom] * time.shares[column];
      if (energy === 0) continue;
      for (let row = frequency.first; row < frequency.end; row++) {
        data[column * rows + row] += energy * frequency.shares[row];
      }
    }
  }
  return { times: time.middles, frequencies: frequency.middles, data };
}
