import { Readable } from 'node:stream';
import { types } from 'node:util';
import { wrongType } from '../../../errors';
import { watch } from '../../../intact';
import type { Budget } from '../../budget';
import { invalidAudio } from '../../errors';
import { pacer } from '../../pace';
import type { OpenInput, Request } from './types';

/** A Node stream, a web stream, or any other async iterable of bytes. */
export type ByteStream = AsyncIterable<Uint8Array>;

export function isByteStream(value: unknown): value is ByteStream {
  return Symbol.asyncIterator in Object(value);
}

interface Chunks {
  next(): Promise<{ done?: boolean; value?: unknown }>;
  stop(): Promise<unknown>;
}

function chunksOf(stream: ByteStream): Chunks {
  if (stream instanceof ReadableStream) {
    const reader = stream.getReader();
    return { next: () => reader.read(), stop: () => reader.cancel() };
  }
  const iterator = stream[Symbol.asyncIterator]();
  // An iterator's `return` waits for a read that has stalled, and `destroy` does not. But that
  // would take from an HTTP request the socket that its answer needs.
  const isDestroyable = stream instanceof Readable && !('httpVersion' in stream);
  return {
    next: () => iterator.next(),
    stop: async () => (isDestroyable ? stream.destroy() : iterator.return?.()),
  };
}

const noBytes = Buffer.alloc(0);
const pageBytes = 2 ** 16;
/** What any reader needs at hand. Only what is held beyond it goes on the budget. */
const freePages = 16;
const advice = 'This layout cannot be read front to back: read it from a file';

class StreamInput implements OpenInput {
  size: number | undefined;
  /** Copies of the bytes from page `#firstPage` on, up to `#length`. */
  readonly #pages: Buffer[] = [];
  #firstPage = 0;
  #length = 0;
  /** What is left of the last chunk. */
  #rest: Uint8Array = noBytes;
  #checkChunk = () => {};
  #isClosed = false;
  readonly #pace = pacer();

  constructor(
    private readonly chunks: Chunks,
    private readonly budget: Budget,
  ) {}

  async read({ offset, least, most, keepFrom }: Request): Promise<Buffer> {
    if (offset < this.#firstPage * pageBytes) {
      throw invalidAudio('its parts are out of order, so it can be read only from a file');
    }
    while (this.size === undefined && !this.#isClosed) {
      this.#checkChunk();
      this.#dropBefore(keepFrom);
      if (this.#length >= offset + (this.#rest.length > 0 ? most : least)) break;
      if (this.#rest.length > 0) this.#store();
      else await this.#pull();
      await this.#pace();
    }
    const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(most, this.#length - offset)));
    for (let filled = 0; filled < bytes.length; ) {
      const at = offset + filled;
      const page = this.#pages[Math.floor(at / pageBytes) - this.#firstPage];
      filled += page.copy(bytes, filled, at % pageBytes);
    }
    return bytes;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.chunks.stop().catch(() => {});
  }

  async #pull(): Promise<void> {
    const { done, value } = await this.chunks.next();
    if (done) this.size = this.#length;
    else if (types.isUint8Array(value)) this.#hold(value);
    else throw wrongType('a chunk', 'bytes in a Uint8Array', value);
  }

  #hold(rest: Uint8Array): void {
    this.#checkChunk = watch('A chunk', rest);
    this.#rest = rest;
  }

  /** Moves up to a page of the chunk in hand into the pages. */
  #store(): void {
    const at = this.#length % pageBytes;
    if (at === 0) {
      if (this.#pages.length >= freePages) this.budget.take(pageBytes, 'holding it', advice);
      this.#pages.push(Buffer.allocUnsafeSlow(pageBytes));
    }
    const part = this.#rest.subarray(0, pageBytes - at);
    this.#pages[this.#pages.length - 1].set(part, at);
    this.#length += part.length;
    // A chunk that is all copied is its source's again.
    this.#hold(part.length < this.#rest.length ? this.#rest.subarray(part.length) : noBytes);
  }

  #dropBefore(offset: number): void {
    while ((this.#firstPage + 1) * pageBytes <= Math.min(offset, this.#length)) {
      this.#pages.shift();
      this.#firstPage++;
      if (this.#pages.length >= freePages) this.budget.giveBack(pageBytes);
    }
  }
}

export function streamInput(stream: ByteStream, budget: Budget): OpenInput {
  return new StreamInput(chunksOf(stream), budget);
}
