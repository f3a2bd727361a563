import { type Pace, pacer } from '../../pace';
import type { Input } from './types';

/** Small enough to stay in the cache between the read and the conversion. */
const windowBytes = 2 ** 18;

/**
 * Reads an input front to back, and lets the event loop turn as it goes. Bytes that it returns are
 * valid until its next read, but for those from `take`.
 */
export class Cursor {
  /** Set it to skip. It may go back only as far as the last read, or as `pin`. */
  position: number;
  /** Makes a stream keep its bytes from here on. */
  pin: number | undefined;
  #window: Buffer = Buffer.alloc(0);
  #windowStart = 0;
  readonly #pace: Pace;

  constructor(
    readonly input: Input,
    position: number,
    signal?: AbortSignal,
  ) {
    this.position = position;
    this.#pace = pacer(signal);
  }

  /** All bytes at hand from the position on: at least `least`, unless the input ends. */
  async ahead(least: number): Promise<Buffer> {
    await this.#pace();
    const { position: offset, pin = offset } = this;
    const end = Math.min(offset + least, this.input.size ?? Infinity);
    if (offset < this.#windowStart || end > this.#windowStart + this.#window.length) {
      // Room to spare, so that a search that needs `least` at each step does not read at each step.
      const most = least + windowBytes;
      const keepFrom = Math.min(pin, offset);
      const bytes = await this.input.read({ offset, least, most, keepFrom });
      this.#window = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
      this.#windowStart = offset;
    }
    return this.#window.subarray(offset - this.#windowStart);
  }

  /** The next `count` bytes, or fewer at the end. */
  async peek(count: number): Promise<Buffer> {
    return (await this.ahead(count)).subarray(0, count);
  }

  /** As `peek`, but returns a copy and moves past it. */
  async take(count: number): Promise<Buffer> {
    const bytes = Buffer.from(await this.peek(count));
    this.position += bytes.length;
    return bytes;
  }

  /** Moves to the next `mark`, here or later. Without one, moves to the end and returns false. */
  async find(mark: Uint8Array): Promise<boolean> {
    for (;;) {
      const bytes = await this.ahead(mark.length);
      const at = bytes.indexOf(mark);
      if (at >= 0 || bytes.length < mark.length) {
        this.position += at >= 0 ? at : bytes.length;
        return at >= 0;
      }
      this.position += bytes.length - mark.length + 1;
    }
  }

  /** Whether the input ends before the position, as it does after a skip in a file cut short. */
  get isPastEnd(): boolean {
    return this.position > (this.input.size ?? Infinity);
  }

  /** Reads a stream to its end, so that its writer is not cut off. */
  async drain(): Promise<void> {
    this.pin = undefined;
    this.position = Number.MAX_SAFE_INTEGER;
    await this.ahead(1);
  }
}
