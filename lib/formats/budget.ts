import { capacity } from '../capacity';
import { object } from '../check';
import { withCode } from '../errors';
import { controlChecks, settingChecks } from '../options';
import { type Pace, pacer } from './pace';
import { rounded } from './text';

/** What bounds the reading, encoding or drawing of a book. */
export interface BookLimits {
  signal?: AbortSignal;
  /** Bytes. Default: three quarters of what the process may use. */
  maxMemory?: number;
}

function size(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${rounded(bytes / 1000 ** power, 4)} ${['bytes', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

/** Keeps one call within its memory, and lets the event loop and its signal in. */
export class Budget {
  readonly signal?: AbortSignal;
  private readonly maxMemory: number;
  private readonly pace: Pace;
  private taken = 0;

  constructor(limits: BookLimits = {}) {
    const { signal, maxMemory = capacity.bytes } = object('options', limits);
    this.signal = signal === undefined ? undefined : controlChecks.signal('signal', signal);
    this.maxMemory = settingChecks.maxMemory('maxMemory', maxMemory);
    this.pace = pacer(this.signal);
    this.signal?.throwIfAborted();
  }

  /**
   * Throws unless `bytes` fit beside what is taken. `what` is the subject of the message. `advice`
   * is for a read that is given up midway, whose whole need is not known.
   */
  need(bytes: number, what: string, advice?: string): void {
    const needed = this.taken + bytes;
    if (needed <= this.maxMemory) return;
    const excess = `${size(needed)}, but maxMemory is ${size(this.maxMemory)}`;
    const message = `${what} needs ${advice ? `at least ${excess}. ${advice}` : excess}`;
    throw withCode(new RangeError(message), 'ERR_MEMORY_LIMIT');
  }

  /** As `need`, and counts the bytes until they are given back. */
  take(bytes: number, what: string, advice?: string): void {
    this.need(bytes, what, advice);
    this.taken += bytes;
  }

  giveBack(bytes: number): void {
    this.taken -= bytes;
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
