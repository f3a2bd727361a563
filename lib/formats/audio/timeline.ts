// Lays what a decoder gives end to end: trims it, fills what is lost, and words what went wrong.
import { counted, grouped } from '../text';
import type { Block, Sound } from './types';
import { cutShort, seconds } from './wording';

/** Ends the reading early, with the sound so far. */
export class Stop extends Error {}

/** Samples in a block, all channels together. */
const blockSize = 2 ** 16;
/** Seconds. A longer gap is more likely a wrong number than lost sound. */
const longestSilence = 60;
/** Seconds. Browsers stamp packets by the clock on the wall, which wanders this far. */
const wander = 0.25;
/** Warnings, beyond which they are only counted. */
const mostWarnings = 10;
/** Packets in a row. An index can list billions of them in a few bytes. */
const mostFailures = 10_000;

export function durationOf({ sampleRate, channels }: Sound): number {
  return channels.length > 0 ? channels[0].length / sampleRate : 0;
}

function mixed([left, right]: Block[]): Block {
  return Float64Array.from(left, (sample, index) => (sample + right[index]) / 2);
}

export class Timeline {
  /** Only sound between these times is kept; the rest is the encoder's lead-in and padding. */
  from = 0;
  to = Infinity;
  /** The seconds of kept sound that the header claims. */
  expected: number | undefined;

  /** The format is that of the first sound. */
  #sampleRate = 0;
  #channelCount = 0;
  #position = 0;
  #kept = 0;
  #block: Block[] = [];
  #filled = 0;
  /** Damage since the last sound. */
  #loss: { cause: string; duration: number } | undefined;
  #lastDuration = 0;
  #failures = 0;
  /** Seconds: the sum of the jumps of the time stamps that were each too small to tell of. */
  #drift = 0;
  #isRemixed = false;
  readonly #warnings: string[] = [];
  #untold = 0;

  /** `emit` is given the blocks to keep. */
  constructor(private readonly emit: (sound: Sound) => Promise<void>) {}

  /** Seconds so far, trimmed and lost ones included. */
  get time(): number {
    return this.#position / (this.#sampleRate || 1) + (this.#loss?.duration ?? 0);
  }

  /** The same in the result. */
  get keptTime(): number {
    return this.#kept / (this.#sampleRate || 1);
  }

  /** For a warning: "at 1.5 s". */
  get now(): string {
    return `at ${seconds(this.keptTime)}`;
  }

  get expectedLength(): number | undefined {
    return this.expected && Math.round(this.expected * this.#sampleRate);
  }

  get warnings(): string[] {
    const more = this.#untold > 0 ? [`it has ${counted(this.#untold, 'more fault')}`] : [];
    const drift = `its time stamps jump by ${seconds(this.#drift)} in many small steps; the sound is read without that`;
    return [...this.#warnings, ...(Math.abs(this.#drift) < wander ? [] : [drift]), ...more];
  }

  warn(warning: string): void {
    this.#warnings.push(warning);
  }

  /** As `warn`, for what can happen any number of times. */
  fault(warning: string): void {
    if (this.#warnings.length < mostWarnings) this.warn(warning);
    else this.#untold++;
  }

  /** Notes damage. Silence takes the place of `duration` seconds, so what follows keeps its time. */
  lose(cause: string, duration = 0): void {
    this.#loss ??= { cause, duration: 0 };
    this.#loss.duration += Math.max(0, duration);
  }

  /** For time stamps that leave the sound's own time by `gap` seconds, where nothing is damaged. */
  checkGap(gap: number): void {
    if (Math.abs(gap) < wander) {
      this.#drift += gap;
      return;
    }
    this.fault(
      `its time stamps jump by ${seconds(gap)} ${this.now}; the sound is read without that`,
    );
  }

  /** Ends the reading at a change that the result cannot hold. */
  stop(change: string): never {
    this.warn(`${change} ${this.now}; only the part before is read`);
    throw new Stop();
  }

  /** Warns if there was less sound than `expected`. */
  async checkLength(): Promise<void> {
    await this.#fillLoss();
    const claimed = this.expectedLength ?? 0;
    if (this.#kept < claimed) this.warn(cutShort(this.#kept, claimed));
  }

  /** Adds a packet's sound, or for undefined, as much silence as the packet before it had sound. */
  async add(sound: Sound | undefined): Promise<void> {
    if (!sound) {
      this.lose('a packet cannot be decoded', this.#lastDuration);
      if (++this.#failures < mostFailures) return;
      this.warn(`nothing can be decoded ${this.now} and for long after, so the rest is not read`);
      this.#loss = undefined;
      throw new Stop();
    }
    if (durationOf(sound) === 0) return;
    this.#sampleRate ||= sound.sampleRate;
    this.#channelCount ||= sound.channels.length;
    this.#lastDuration = durationOf(sound);
    this.#failures = 0;
    if (this.#loss) await this.#fillLoss();
    await this.#place(sound.channels[0].length, this.#fitted(sound));
  }

  async flush(): Promise<void> {
    if (this.#filled === 0) return;
    const channels = this.#block.map((samples) => samples.subarray(0, this.#filled));
    this.#block = [];
    this.#filled = 0;
    await this.emit({ sampleRate: this.#sampleRate, channels });
  }

  async finish(): Promise<void> {
    await this.#fillLoss();
    await this.flush();
  }

  /** The channels of a sound in the format that the recording began with. */
  #fitted({ sampleRate, channels }: Sound): Block[] {
    const [count, first] = [channels.length, this.#channelCount];
    if (sampleRate !== this.#sampleRate) {
      this.stop(
        `its sample rate changes from ${grouped(this.#sampleRate)} to ${grouped(sampleRate)} Hz`,
      );
    }
    if (count === first) return channels;
    const change = `it changes from ${counted(first, 'channel')} to ${count}`;
    if (count > 2 || first > 2) this.stop(change);
    if (!this.#isRemixed) {
      const remedy = count === 1 ? 'mono parts go to both' : 'stereo parts are mixed to one';
      this.warn(`${change} ${this.now}; its ${remedy}`);
    }
    this.#isRemixed = true;
    return count === 1 ? [channels[0], channels[0]] : [mixed(channels)];
  }

  async #fillLoss(): Promise<void> {
    if (!this.#loss || this.#sampleRate === 0) return;
    const { cause, duration } = this.#loss;
    this.#loss = undefined;
    const length = duration <= longestSilence ? Math.round(duration * this.#sampleRate) : 0;
    const outcome =
      length > 0 ? `silence stands for ${seconds(duration)}` : 'sound may be missing there';
    this.fault(`it is damaged ${this.now}: ${cause}; ${outcome}`);
    await this.#place(length);
  }

  /** Appends what is to be kept of `length` samples, which are silence without `channels`. */
  async #place(length: number, channels?: Block[]): Promise<void> {
    const indexOf = (time: number) => Math.round(time * this.#sampleRate) - this.#position;
    const end = Math.min(length, indexOf(this.to));
    let at = Math.max(0, indexOf(this.from));
    this.#position += length;
    const Samples = channels?.[0] instanceof Float64Array ? Float64Array : Float32Array;
    if (Samples === Float64Array && this.#block[0] instanceof Float32Array) await this.flush();
    const blockLength = Math.ceil(blockSize / this.#channelCount);
    while (at < end) {
      if (this.#filled === 0) {
        this.#block = Array.from({ length: this.#channelCount }, () => new Samples(blockLength));
      }
      const count = Math.min(end - at, blockLength - this.#filled);
      channels?.forEach((samples, index) => {
        this.#block[index].set(samples.subarray(at, at + count), this.#filled);
      });
      at += count;
      this.#kept += count;
      this.#filled += count;
      if (this.#filled === blockLength) await this.flush();
    }
  }
}
