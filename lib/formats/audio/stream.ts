import { wrongType } from '../../errors';
import { naming } from '../errors';
import { type Opener, pathInput } from './io/input';
import { type ByteStream, isByteStream, streamInput } from './io/stream-input';
import { limitsOf, openAudio } from './open';
import type { ReadOptions } from './types';

/** Yields a block of samples for each channel, in arrays that are the caller's to keep. */
export interface AudioStream extends AsyncIterable<Float64Array[]> {
  /** Hertz. */
  readonly sampleRate: number;
  readonly channelCount: number;
  /** Grows as the stream is read, and is complete at its end. */
  readonly warnings: readonly string[];
  /** For a stream that will not be read. Leaving a loop over it closes it too. */
  close(): Promise<void>;
}

function openerOf(source: string | ByteStream): Opener {
  if (typeof source === 'string') return (budget) => pathInput(source, budget);
  if (isByteStream(source)) return (budget) => streamInput(source, budget);
  throw wrongType('source', 'a path, or a Node or web stream of bytes', source);
}

/**
 * Decodes a recording of any length in constant memory, as its blocks are asked for. `maxMemory`
 * bounds what is held of a byte stream that cannot be read front to back.
 */
export async function streamAudio(
  source: string | ByteStream,
  options?: ReadOptions,
): Promise<AudioStream> {
  const limits = limitsOf(options);
  const opener = openerOf(source);
  const named = <T>(work: () => Promise<T>) =>
    typeof source === 'string' ? naming(source, work, limits.signal) : work();
  const decoding = await named(() => openAudio(opener, limits));
  const close = async () => decoding.close();

  async function* read() {
    try {
      for (let blocks = await named(decoding.next); blocks; blocks = await named(decoding.next)) {
        yield blocks.map((block) => new Float64Array(block));
      }
    } finally {
      await close();
    }
  }
  const iterator = read();
  const { sampleRate, channelCount, warnings } = decoding;
  return { sampleRate, channelCount, warnings, close, [Symbol.asyncIterator]: () => iterator };
}
