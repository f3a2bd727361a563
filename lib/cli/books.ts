import {
  type BookFile,
  type BookFormat,
  bookFormats,
  decodeBook,
  type ReadBookOptions,
  readBook,
} from '../formats/book';
import { Budget } from '../formats/book/budget';
import { naming } from '../formats/errors';
import { formatByExtension } from '../formats/output';
import { nameOf } from './files';
import { asUsage, UsageError } from './terminal';

/** A book of this size is read whatever the limit, so that the refusal can say what the job needs. */
const smallBook = 2 ** 20;

/** Reads a book from a file, or from standard input where the name is "-". */
export function loadBook(input: string, options: ReadBookOptions = {}): Promise<BookFile> {
  const limited = {
    ...options,
    maxMemory: options.maxMemory && Math.max(options.maxMemory, smallBook),
  };
  if (input !== '-') return readBook(input, limited);
  if (process.stdin.isTTY) throw new UsageError('"-" reads a pipe or a file, not the keyboard');
  const budget = new Budget(limited);
  return naming(nameOf(input), async () => {
    const pieces: Buffer[] = [];
    let size = 0;
    for await (const piece of process.stdin) {
      pieces.push(piece);
      size += piece.length;
      budget.need(2 * size, 'holding this much of a pipe');
    }
    return decodeBook(Buffer.concat(pieces), limited);
  });
}

/** Standard output gets JSON. */
export function bookFormatOf(path: string): BookFormat {
  return path === '-' ? 'json' : asUsage(() => formatByExtension(path, bookFormats));
}
