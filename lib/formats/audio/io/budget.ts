import { withCode } from '../../../errors';
import { rounded } from '../../text';

function size(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${rounded(bytes / 1000 ** power, 4)} ${['bytes', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

/** The memory of one read, held against its `maxMemory`. */
export class Budget {
  #used = 0;

  constructor(private readonly limit: number) {}

  /** Throws unless `bytes` more fit. The error reads "`what` needs…", and ends with `advice`. */
  check(bytes: number, what: string, advice: string): void {
    const needed = this.#used + bytes;
    if (needed <= this.limit) return;
    const message = `${what} needs at least ${size(needed)}, but maxMemory is ${size(this.limit)}`;
    throw withCode(new RangeError(`${message}. ${advice}`), 'ERR_MEMORY_LIMIT');
  }

  take(bytes: number, what: string, advice: string): void {
    this.check(bytes, what, advice);
    this.#used += bytes;
  }

  giveBack(bytes: number): void {
    this.#used -= bytes;
  }
}
