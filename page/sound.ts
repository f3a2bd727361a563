import type { Book } from './book';
import type { Selection } from './selection';
import { synthesize } from './synthesis';

export const blockLength = 2 ** 14;
const mostBlocks = 192;
const mostBuckets = 2 ** 19;

/** The least and the greatest sample in each bucket of a channel. */
interface Peaks {
  least: Float32Array;
  most: Float32Array;
  /** By block. Stale peaks are still drawn until they are replaced, so that nothing flickers. */
  isFresh: Uint8Array;
}

/** The selection's samples, made a block at a time as they are asked for. */
export class Sound {
  /** Samples. */
  readonly bucket: number;
  private readonly blocks = new Map<string, Float32Array>();
  private readonly peaks = new Map<number, Peaks>();

  constructor(
    private readonly book: Book,
    private readonly selection: Selection,
  ) {
    this.bucket = Math.max(32, 2 ** Math.ceil(Math.log2(book.length / mostBuckets)));
  }

  /** Call it when the selection changes. */
  forget(): void {
    this.blocks.clear();
    for (const { isFresh } of this.peaks.values()) isFresh.fill(0);
  }

  block(channel: number, index: number): Float32Array {
    const key = `${channel} ${index}`;
    const samples = this.blocks.get(key) ?? this.make(channel, index);
    // A map keeps its order, so the first is the one that was used least recently.
    this.blocks.delete(key);
    this.blocks.set(key, samples);
    if (this.blocks.size > mostBlocks)
      this.blocks.delete(this.blocks.keys().next().value as string);
    return samples;
  }

  /** The block, if it is at hand. */
  madeBlock(channel: number, index: number): Float32Array | undefined {
    return this.blocks.get(`${channel} ${index}`);
  }

  peaksOf(channel: number): Peaks {
    const buckets = Math.ceil(this.book.length / this.bucket);
    const peaks = this.peaks.get(channel) ?? {
      least: new Float32Array(buckets),
      most: new Float32Array(buckets),
      isFresh: new Uint8Array(Math.ceil(this.book.length / blockLength)),
    };
    this.peaks.set(channel, peaks);
    return peaks;
  }

  private make(channel: number, index: number): Float32Array {
    const { book, bucket } = this;
    const start = index * blockLength;
    const count = Math.min(blockLength, book.length - start);
    const samples = synthesize(book, this.selection.fate, channel, start, count);
    const peaks = this.peaksOf(channel);
    for (let first = 0; first < count; first += bucket) {
      let least = Infinity;
      let most = -Infinity;
      for (let at = Math.min(first + bucket, count) - 1; at >= first; at--) {
        if (samples[at] < least) least = samples[at];
        if (samples[at] > most) most = samples[at];
      }
      peaks.least[(start + first) / bucket] = least;
      peaks.most[(start + first) / bucket] = most;
    }
    peaks.isFresh[index] = 1;
    return samples;
  }
}
