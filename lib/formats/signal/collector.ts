import { ChannelBuffer } from '../audio/io/channel-buffer';
import { invalidSignal } from '../errors';
import { type Pace, pacer } from '../pace';
import type { HeldSignal, Reading } from './reading';

const what = 'holding its samples';
const advice = 'Read fewer channels at a time';

/** Gathers the channels of one read, within its memory. */
export class Collector {
  readonly pace: Pace;
  readonly #buffers: ChannelBuffer[];

  /** `length` is that of each channel, where the size of the file bears it out. */
  constructor(
    private readonly reading: Reading,
    count: number,
    length = 0,
  ) {
    reading.budget.need(Float64Array.BYTES_PER_ELEMENT * count * length, what, advice);
    this.#buffers = Array.from({ length: count }, () => new ChannelBuffer(length));
    this.pace = pacer(reading.signal);
  }

  get length(): number {
    return this.#buffers[0].length;
  }

  append(channel: number, samples: Float64Array): ReturnType<Pace> {
    this.reading.budget.take(samples.byteLength, what, advice);
    this.#buffers[channel].append(samples);
    return this.pace();
  }

  /** Hands a channel over, once. */
  take(channel: number): Promise<Float64Array> {
    return this.#buffers[channel].take(this.pace);
  }

  /** The first channels, one for each of `names`, as a signal. */
  held(sampleRate: number, names: readonly { label: string; unit: string }[]): HeldSignal {
    if (this.length === 0) throw invalidSignal('it holds no samples');
    return {
      sampleRate,
      channelCount: names.length,
      length: this.length,
      labels: names.map(({ label }) => label),
      units: names.map(({ unit }) => unit),
      warnings: this.reading.warnings,
      take: (channel) => this.take(channel),
    };
  }
}

export const unnamed = { label: '', unit: '' };
