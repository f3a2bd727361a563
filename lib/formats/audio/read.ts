import { naming } from '../errors';
import { pacer } from '../pace';
import { ChannelBuffer } from './io/channel-buffer';
import { bytesInput, type Opener, pathInput } from './io/input';
import { type Limits, limitsOf, openAudio } from './open';
import type { DecodedAudio, ReadOptions } from './types';

/** A decoded recording, for those who work on one channel at a time. */
export interface HeldAudio {
  sampleRate: number;
  channelCount: number;
  length: number;
  warnings: string[];
  /** Hands a channel over, once. */
  take(channel: number): Promise<Float64Array>;
}

const what = 'its decoded sound';
const advice = 'streamAudio and decomposeStream take any length in constant memory';

/** With `isLean`, channels after the first take half the memory until they are taken, if they can. */
export async function holdAudio(opener: Opener, limits: Limits, isLean = true): Promise<HeldAudio> {
  const { budget, signal } = limits;
  const decoding = await openAudio(opener, limits);
  try {
    const { sampleRate, channelCount, length = 0, isLengthExact } = decoding;
    const frameBytes = Float64Array.BYTES_PER_ELEMENT * channelCount;
    budget.need(length * frameBytes, what, advice);
    const buffers = Array.from(
      { length: channelCount },
      (_, index) => new ChannelBuffer(isLengthExact && !(isLean && index > 0) ? length : 0),
    );
    const pace = pacer(signal);
    for (let blocks = await decoding.next(); blocks; blocks = await decoding.next()) {
      budget.take(blocks[0].length * frameBytes, what, advice);
      for (const [index, block] of blocks.entries()) {
        buffers[index].append(block);
        await pace();
      }
    }
    const take = (channel: number) => buffers[channel].take(pace);
    const warnings = [...decoding.warnings];
    return { sampleRate, channelCount, length: buffers[0].length, warnings, take };
  } finally {
    await decoding.close();
  }
}

export async function allChannels(held: HeldAudio): Promise<DecodedAudio> {
  const channels: Float64Array[] = [];
  while (channels.length < held.channelCount) channels.push(await held.take(channels.length));
  return { sampleRate: held.sampleRate, channels, warnings: held.warnings };
}

async function collect(opener: Opener, limits: Limits): Promise<DecodedAudio> {
  return allChannels(await holdAudio(opener, limits, false));
}

/**
 * Decodes a recording, whichever format the bytes turn out to be in, without holding up the event
 * loop. Leave the bytes unchanged until it is done.
 */
export async function decodeAudio(bytes: Uint8Array, options?: ReadOptions): Promise<DecodedAudio> {
  return collect(() => bytesInput(bytes), limitsOf(options));
}

/** As `decodeAudio`, from a file, which any error names. */
export async function readAudio(path: string, options?: ReadOptions): Promise<DecodedAudio> {
  const limits = limitsOf(options);
  return naming(path, () => collect((budget) => pathInput(path, budget), limits), limits.signal);
}
