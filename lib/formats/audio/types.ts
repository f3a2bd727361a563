import { outOfRange } from '../../errors';

export interface Audio {
  /** Hertz. */
  sampleRate: number;
  /** Of equal length. Full scale is ±1: an integer of n bits is divided by 2ⁿ⁻¹. */
  channels: Float64Array[];
}

export interface DecodedAudio extends Audio {
  /** What was wrong with the file without making it unreadable, such as being cut short. */
  warnings: string[];
}

export interface ReadOptions {
  /** Bytes, of which a sample takes 8. Default: that of `decompose`. */
  maxMemory?: number;
  signal?: AbortSignal;
}

/** Samples of one channel. They are in single precision only where that holds them exactly. */
export type Block = Float32Array | Float64Array;

/** What a decoder makes of a frame or a packet. */
export interface Sound {
  sampleRate: number;
  channels: Block[];
}

/** A recording that is being decoded. */
export interface Decoding {
  readonly sampleRate: number;
  readonly channelCount: number;
  /** Samples per channel, if the header tells. */
  readonly length: number | undefined;
  /** Whether the size of the file bears that length out. */
  readonly isLengthExact: boolean;
  /** Complete only at the end. */
  readonly warnings: readonly string[];
  /** A block for each channel, which the next call may overwrite; undefined at the end. */
  next(): Promise<Block[] | undefined>;
  close(): void | Promise<void>;
}

export function checkSampleRate(value: unknown): asserts value is number {
  if (!(typeof value === 'number' && value > 0 && value <= 0xffffffff)) {
    throw outOfRange('sampleRate', 'a positive number of hertz', value);
  }
}
