import { capacity } from '../../capacity';
import { object } from '../../check';
import { withCode } from '../../errors';
import { controlChecks, settingChecks } from '../../options';
import { type Pace, pacer } from '../audio/io/pace';
import { rounded } from '../text';

/** What bounds the reading, encoding or drawing of a book. */
export interface BookLimits {
  signal?: AbortSignal;
  /** Bytes. Default: three quarters of what the process may use. */
  maxMemory?: number;
}

const megabytes = (bytes: number) => `${rounded(bytes / 1e6, 4)} MB`;

/** Keeps one call within its memory, and lets the event loop and its signal in. */
export class Budget {
  readonly signal?: AbortSignal;
  private readonly maxMemory: number;
  private readonly pace: Pace;

  constructor(limits: BookLimits = {}) {
    const { signal, maxMemory = capacity.bytes } = object('options', limits);
    this.signal = signal === undefined ? undefined : controlChecks.signal('signal', signal);
    this.maxMemory = settingChecks.maxMemory('maxMemory', maxMemory);
    this.pace = pacer(this.signal);
    this.signal?.throwIfAborted();
  }

  /** Throws unless `bytes` fit. `what` is the subject of the message. */
  need(bytes: number, what: string): void {
    if (bytes <= this.maxMemory) return;
    const message = `${what} needs ${megabytes(bytes)}, but maxMemory is ${megabytes(this.maxMemory)}`;
    throw withCode(new RangeError(message), 'ERR_MEMORY_LIMIT');
  }

  /** Gives the event loop a turn, if one is due. */
  async pause(): Promise<void> {
    await this.pace();
  }

  /** Does `work` on the items from 0 to `count`, with a pause after every `size` of them. */
  async inSlices(count: number, work: (first: number, end: number) => void, size = 2 ** 15) {
    for (let first = 0; first < count; first += size) {
      work(first, Math.min(first + size, count));
      await this.pause();
    }
  }
}
