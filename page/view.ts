import type { Book } from './book';
import type { Region } from './selection';

/** A stretch of an axis that runs from 0 to `limit`. Shares count from its start. */
export class Axis {
  start = 0;
  end: number;
  /**
   * Where it is set, the axis is logarithmic in the value plus this, so that it can still reach 0.
   */
  knee?: number;

  constructor(
    readonly limit: number,
    private readonly narrowest: number,
  ) {
    this.end = limit;
  }

  shareOf(value: number): number {
    return (
      (this.warp(value) - this.warp(this.start)) / (this.warp(this.end) - this.warp(this.start))
    );
  }

  valueAt(share: number): number {
    return this.unwarp((1 - share) * this.warp(this.start) + share * this.warp(this.end));
  }

  /** Shows what now lies between two shares, or as near to that as the limits allow. */
  show(first: number, last: number): void {
    const [start, span] = [this.warp(this.start), this.warp(this.end) - this.warp(this.start)];
    const isTooNarrow = this.valueAt(last) - this.valueAt(first) < this.narrowest;
    if (isTooNarrow && last - first < 1 - 1e-9) return;
    const whole = this.warp(this.limit);
    const width = Math.min(whole, span * (last - first));
    const low = Math.min(Math.max(0, start + span * first), whole - width);
    this.start = this.unwarp(low);
    this.end = low + width >= whole * (1 - 1e-12) ? this.limit : this.unwarp(low + width);
  }

  zoom(factor: number, around = 0.5): void {
    this.show(around - around / factor, around + (1 - around) / factor);
  }

  pan(share: number): void {
    this.show(share, 1 + share);
  }

  private warp(value: number): number {
    // Below 0 it goes on straight, where an atom's extent hangs over the edge.
    if (!this.knee) return value;
    return value < 0 ? value / this.knee : Math.log1p(value / this.knee);
  }

  private unwarp(value: number): number {
    if (!this.knee) return value;
    return this.knee * (value < 0 ? value : Math.expm1(value));
  }
}

/** The part of the time-frequency plane that is shown. */
export class View {
  readonly time: Axis;
  readonly frequency: Axis;
  private readonly finestBin: number;

  constructor(private readonly book: Book) {
    const { sampleRate, seconds, layers, view } = book;
    this.finestBin = sampleRate / Math.max(...layers.map(({ fftSize }) => fftSize));
    this.time = new Axis(seconds, 16 / sampleRate);
    this.frequency = new Axis(Math.max(sampleRate / 2, view.maxFrequency), 2 * this.finestBin);
    this.fit();
    [this.time.start, this.time.end] = [view.from, view.to];
  }

  get region(): Region {
    const { time, frequency } = this;
    return { from: time.start, to: time.end, low: frequency.start, high: frequency.end };
  }

  setLogarithmic(isOn: boolean): void {
    // The lowest few bins are too coarse to deserve an octave each.
    this.frequency.knee = isOn ? 8 * this.finestBin : undefined;
  }

  fit(): void {
    [this.time.start, this.time.end] = [0, this.book.seconds];
    [this.frequency.start, this.frequency.end] = [0, this.book.view.maxFrequency];
  }
}
