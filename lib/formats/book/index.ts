import { isDeepStrictEqual } from 'node:util';
import { oneOf } from '../../check';
import { defaultDictionaries } from '../../dictionaries';
import type { Settings } from '../../types';
import { type BookLimits, Budget } from '../budget';
import { invalidBook } from '../errors';
import { isMptk, isMptkFormat, mptkFormats, mptkReader, mptkWriter } from '../mptk';
import { formatByExtension, type Output, type WriteOptions, writeOutputs } from '../output';
import { memorySource, type Source, withFile } from '../source';
import { decodeText } from '../text';
import { isArrow } from './arrow/messages';
import { openArrow } from './arrow/read';
import { arrowContent } from './arrow/write';
import { csvContent, csvHeading } from './csv';
import {
  type BookFile,
  bookFileFrom,
  checkBookFile,
  headerOf,
  latticeOf,
  orDamaged,
} from './header';
import { jsonContent, openJson } from './json';

export type { BookFile, BookLimits };

export const bookFormats = ['json', 'arrow', 'csv', ...mptkFormats] as const;
/** `csv` is an export: it cannot be read back. `xml` and `bin` are MPTK's. */
export type BookFormat = (typeof bookFormats)[number];

export interface ReadBookOptions extends BookLimits {
  /** The book that an edited table came from, or its path. It gives the header that was lost. */
  like?: string | BookFile;
}

/** Throws if the book that these settings will give cannot be written so. Call it before long work. */
export function checkBookFormat(format: BookFormat, sampleRate: number, settings: Settings): void {
  const { dictionaries = defaultDictionaries, detrend = 'none' } = settings;
  if (isMptkFormat(format))
    mptkWriter().counterpartsOf(sampleRate, dictionaries, detrend !== 'none');
}

/** The file in small pieces, which are made from the atoms' own arrays as they are asked for. */
export async function bookContent(
  file: BookFile,
  format: BookFormat,
  limits?: BookLimits,
): Promise<Output['content']> {
  oneOf(...bookFormats)('format', format);
  const budget = new Budget(limits);
  await checkBookFile(file, budget);
  if (format === 'csv') return csvContent(file);
  if (isMptkFormat(format)) return mptkWriter().mptkContent(file, format, budget);
  const header = await headerOf(file, budget);
  return format === 'json' ? jsonContent(file, header) : arrowContent(file, header);
}

export async function encodeBook(
  file: BookFile,
  format: BookFormat,
  limits?: BookLimits,
): Promise<Uint8Array> {
  const content = await bookContent(file, format, limits);
  const budget = new Budget(limits);
  const pieces: Uint8Array[] = [];
  let size = 0;
  for (const piece of content) {
    const bytes = typeof piece === 'string' ? Buffer.from(piece) : piece;
    pieces.push(bytes);
    size += bytes.length;
    // The file is held twice, in pieces and whole. Arrow's pieces are the atoms themselves.
    budget.need(format === 'arrow' ? size : 2 * size, 'Unlike writeBook, encodeBook');
    await budget.pause();
  }
  const whole = Buffer.alloc(size);
  let filled = 0;
  for (const piece of pieces) {
    whole.set(piece, filled);
    filled += piece.length;
    await budget.pause();
  }
  return whole;
}

/** Writes a book atomically, in the format that the path's extension names. */
export async function writeBook(
  path: string,
  file: BookFile,
  options?: WriteOptions,
): Promise<void> {
  const content = await bookContent(file, formatByExtension(path, bookFormats), options);
  return writeOutputs([{ path, content }], options);
}

function notABook(head: string): string {
  if (head.startsWith(csvHeading)) {
    return 'CSV is an export and cannot be read back; use a .json or .arrow book';
  }
  if (head.startsWith('PAR1')) return 'it is Parquet; save the table as Arrow (Feather)';
  if (head.startsWith('FEA1'))
    return 'it is Feather 1; save the table as Feather 2, which is Arrow';
  return 'it is not a book, which is a JSON object, an Arrow file or one of MPTK';
}

async function open(source: Source, budget: Budget, like?: BookFile): Promise<BookFile> {
  if (source.size === 0) throw invalidBook('it is empty');
  const start = await source.read(0, 4096);
  if (isArrow(start)) return bookFileFrom(await openArrow(source, budget, like), budget);
  const head = decodeText(start).trimStart();
  if (head.startsWith('{')) return bookFileFrom(await openJson(source, budget), budget);
  if (isMptk(head)) return mptkReader().readMptkBook(source, budget);
  throw invalidBook(notABook(head));
}

/** A header of the file's own is never overruled: that would change what its atoms mean. */
function checkAlike(file: BookFile, like: BookFile): void {
  const theirs = new Map(Object.entries(latticeOf(like)));
  for (const [name, value] of Object.entries(latticeOf(file))) {
    if (isDeepStrictEqual(value, theirs.get(name))) continue;
    throw invalidBook(`it has a header of its own, which differs from that of "like" in ${name}`);
  }
}

async function decoderFor(options: ReadBookOptions = {}) {
  const budget = new Budget(options);
  const { like: given, ...limits } = options;
  if (given !== undefined && typeof given !== 'string') await checkBookFile(given, budget);
  const like = typeof given === 'string' ? await readBook(given, limits) : given;
  return (source: Source) =>
    orDamaged(budget, async () => {
      const file = await open(source, budget, like);
      if (like) checkAlike(file, like);
      return file;
    });
}

/** Decodes and checks a JSON, Arrow or MPTK book, whichever the bytes turn out to be. */
export async function decodeBook(bytes: Uint8Array, options?: ReadBookOptions): Promise<BookFile> {
  const source = memorySource(bytes);
  return (await decoderFor(options))(source);
}

/** As `decodeBook`, from a file, which any error names. */
export async function readBook(path: string, options?: ReadBookOptions): Promise<BookFile> {
  return withFile(path, await decoderFor(options), new Budget(options));
}
