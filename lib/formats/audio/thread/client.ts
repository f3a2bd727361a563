// The caller's end of a decoding on a thread: it serves the bytes, and takes the blocks.
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { onAbort } from '../../../abort';
import { invalidAudio } from '../../errors';
import type { CompressedKind } from '../detect';
import type { Cursor } from '../io/cursor';
import type { Input, Request } from '../io/types';
import type { Decoding } from '../types';
import type { FromThread, ToThread } from './messages';
import { assign } from './pool';

type Result = Extract<FromThread, { type: 'sound' | 'end' }> | { type: 'failure'; error: unknown };

/** Samples per channel in a byte, several times that of silence. A header that claims more is damaged. */
const densest = 2 ** 11;

function errorOf({ message, code, cause }: Extract<FromThread, { type: 'error' }>): Error {
  if (code === 'ERR_INVALID_AUDIO') return invalidAudio(message, cause);
  return Object.assign(new Error(message), { code });
}

class Connection {
  readonly warnings: string[] = [];
  readonly #port: MessagePort;
  readonly #release: () => void;
  readonly #results: Result[] = [];
  /** The memory of the last sound. Sent away, it is freed long before the collector would come. */
  #spent: ArrayBuffer[] = [];
  #wake = () => {};

  constructor(
    kind: CompressedKind,
    private readonly input: Input,
    start: number,
  ) {
    const { port1, port2 } = new MessageChannel();
    this.#port = port1;
    this.#release = assign({ port: port2, kind, start, size: input.size }, (error) =>
      this.#add({ type: 'failure', error }),
    );
    port1.on('message', (message: FromThread) => {
      if (message.type === 'read') this.#serve(message.request);
      else if (message.type === 'error') this.#add({ type: 'failure', error: errorOf(message) });
      else this.#add(message);
    });
    port1.unref();
  }

  /** The next sound, or undefined at the end. Only this wait keeps the process alive. */
  async next() {
    while (this.#results.length === 0) {
      // Not the port: it would let the process end if the thread died, before the news of that.
      const keepAlive = setInterval(() => {}, 2 ** 30);
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
      });
      clearInterval(keepAlive);
    }
    const result = this.#results.shift() as Result;
    if (result.type === 'failure') throw result.error;
    this.warnings.splice(0, Infinity, ...result.warnings);
    this.#post({ type: 'taken' }, this.#spent.splice(0));
    if (result.type === 'end') return undefined;
    this.#spent = result.sound.channels.map(({ buffer }) => buffer as ArrayBuffer);
    return result;
  }

  close(): void {
    this.#port.close();
    this.#release();
    this.#add({ type: 'end', warnings: [...this.warnings] });
  }

  #add(result: Result): void {
    this.#results.push(result);
    this.#wake();
  }

  #post(message: ToThread, transfer: ArrayBuffer[] = []): void {
    this.#port.postMessage(message, transfer);
  }

  async #serve(request: Request): Promise<void> {
    try {
      const bytes = new Uint8Array(await this.input.read(request));
      this.#post({ type: 'bytes', bytes, size: this.input.size }, [bytes.buffer]);
    } catch (error) {
      this.#add({ type: 'failure', error });
    }
  }
}

/** Resolves once the first block is decoded, since only that tells the format for certain. */
export async function threadDecoding(
  kind: CompressedKind,
  { input, position }: Cursor,
  signal?: AbortSignal,
): Promise<Decoding> {
  signal?.throwIfAborted();
  const connection = new Connection(kind, input, position);
  const close = () => connection.close();
  const stopListening = onAbort(signal, close);
  try {
    const first = await connection.next();
    if (!first) throw invalidAudio(`it starts like ${kind}, but no sound in it can be decoded`);
    const unread = [first];
    const mostSamples = densest * (input.size ?? Infinity);
    return {
      sampleRate: first.sound.sampleRate,
      channelCount: first.sound.channels.length,
      length: (first.length ?? 0) <= mostSamples ? first.length : undefined,
      isLengthExact: false,
      warnings: connection.warnings,
      next: async () => (unread.pop() ?? (await connection.next()))?.sound.channels,
      close,
    };
  } catch (error) {
    close();
    throw error;
  } finally {
    stopListening();
  }
}
