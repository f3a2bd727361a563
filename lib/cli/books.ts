import {
  type BookFile,
  type BookFormat,
  bookContent,
  bookFormats,
  decodeBook,
  type ReadBookOptions,
  readBook,
} from '../formats/book';
import { Budget } from '../formats/budget';
import { naming } from '../formats/errors';
import { formatByExtension, type Output } from '../formats/output';
import { readPipe } from '../formats/source';
import { nameOf, standardInput } from './files';
import { asUsage } from './terminal';

/** A book of this size is read whatever the limit, so that the refusal can say what the job needs. */
const smallBook = 2 ** 20;

/** Reads a book from a file, or from standard input where the name is "-". */
export function loadBook(input: string, options: ReadBookOptions = {}): Promise<BookFile> {
  const limited = {
    ...options,
    maxMemory: options.maxMemory && Math.max(options.maxMemory, smallBook),
  };
  if (input !== '-') return readBook(input, limited);
  const pipe = standardInput();
  return naming(nameOf(input), async () =>
    decodeBook(await readPipe(pipe, new Budget(limited)), limited),
  );
}

/** Standard output gets JSON. */
export function bookFormatOf(path: string): BookFormat {
  return path === '-' ? 'json' : asUsage(() => formatByExtension(path, bookFormats));
}

export async function bookOutput(
  path: string,
  file: BookFile,
  maxMemory?: number,
): Promise<Output> {
  const encode = () => bookContent(file, bookFormatOf(path), { maxMemory });
  return { path, content: await naming(path, encode) };
}
