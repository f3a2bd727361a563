// A decoding thread. Nothing that it loads may load the addon.
import { parentPort } from 'node:worker_threads';
import { FormatError, invalidAudio } from '../../errors';
import { readFlac } from '../containers/flac';
import { readAdts, readMp3 } from '../containers/frames';
import { readMatroska } from '../containers/matroska';
import { readMp4 } from '../containers/mp4';
import { readOgg } from '../containers/ogg';
import type { CompressedKind } from '../detect';
import { Cursor } from '../io/cursor';
import type { Request } from '../io/types';
import { Stop, Timeline } from '../timeline';
import type { Sound } from '../types';
import type { FromThread, Job, ToThread } from './messages';

const readers: Record<CompressedKind, (cursor: Cursor, timeline: Timeline) => Promise<void>> = {
  FLAC: readFlac,
  MP3: readMp3,
  AAC: readAdts,
  Ogg: readOgg,
  WebM: readMatroska,
  MP4: readMp4,
};

/** How many blocks the thread may run ahead of its caller. */
const mostUntaken = 4;

/** The thread's end of one recording: the input of its cursor, and the output of its timeline. */
class Connection {
  size: number | undefined;
  readonly timeline = new Timeline((sound) => this.#send(sound));
  readonly closed = new AbortController();
  #bytes: Uint8Array | undefined;
  #untaken = 0;
  #wake = () => {};

  constructor(private readonly job: Job) {
    this.size = job.size;
    job.port.on('message', (message: ToThread) => {
      if (message.type === 'taken') this.#untaken--;
      else [this.#bytes, this.size] = [message.bytes, message.size];
      this.#wake();
    });
    job.port.on('close', () => {
      this.closed.abort();
      this.#wake();
    });
  }

  async read(request: Request): Promise<Uint8Array> {
    // A live stream may keep us waiting, and the sound so far should not wait too.
    if (this.size === undefined) await this.timeline.flush();
    this.post({ type: 'read', request });
    while (!this.#bytes) await this.#news();
    const bytes = this.#bytes;
    this.#bytes = undefined;
    return bytes;
  }

  post(message: FromThread, transfer: ArrayBuffer[] = []): void {
    this.job.port.postMessage(message, transfer);
  }

  async #send(sound: Sound): Promise<void> {
    while (this.#untaken >= mostUntaken) await this.#news();
    this.#untaken++;
    const { expectedLength: length, warnings } = this.timeline;
    const buffers = sound.channels.map(({ buffer }) => buffer as ArrayBuffer);
    this.post({ type: 'sound', sound, length, warnings }, buffers);
  }

  #news(): Promise<void> {
    this.closed.signal.throwIfAborted();
    return new Promise((resolve) => {
      this.#wake = resolve;
    });
  }
}

/** What a parser or a decoder throws of its own, such as a read past a buffer, is due to damage. */
function failureOf(thrown: unknown, kind: CompressedKind): FromThread {
  // A trap in WebAssembly is a RuntimeError.
  const isDamage = !(thrown instanceof Error) || /^(Range|Runtime)Error$/.test(thrown.name);
  const error = isDamage
    ? invalidAudio(`it is ${kind} that is too damaged to decode`, thrown)
    : (thrown as NodeJS.ErrnoException);
  const cause = error instanceof FormatError && error.cause ? String(error.cause) : undefined;
  return { type: 'error', message: error.message, code: error.code, cause };
}

async function decode(job: Job): Promise<void> {
  const connection = new Connection(job);
  const { timeline, closed } = connection;
  try {
    const cursor = new Cursor(connection, job.start, closed.signal);
    await readers[job.kind](cursor, timeline).catch((error) => {
      if (!(error instanceof Stop)) throw error;
    });
    await timeline.finish();
    connection.post({ type: 'end', warnings: timeline.warnings });
  } catch (error) {
    if (!closed.signal.aborted) connection.post(failureOf(error, job.kind));
  }
}

// The decoders print each error that they also return.
console.error = () => {};
parentPort?.on('message', decode);
