// What a stored book says besides its atoms. JSON and Arrow books share it, word for word.

import { isDeepStrictEqual } from 'node:util';
import { checkBook, openBook } from '../../book';
import { arrayOf, integerFrom, object, oneOf } from '../../check';
import { outOfRange, wrongType } from '../../errors';
import type { Atoms, Book, Dictionary, Status } from '../../types';
import { FormatError, invalidBook, messageOf } from '../errors';
import type { Budget } from './budget';
import { checksumOf, sliceOf, store } from './columns';

/** The books of one recording, which share their length, dictionaries and phase convention. */
export interface BookFile {
  /** Hertz. */
  sampleRate: number;
  channels: Book[];
}

const formatName = 'multigabor-book';
/** Rises only if an older reader would get a book wrong. Readers skip unknown fields. */
const bookVersion = 1;

const mostChannels = 0xffff;

const checkStatus = oneOf<Status>(
  'targetReached',
  'maxAtoms',
  'maxIterations',
  'belowTolerance',
  'stalled',
  'silent',
);

function sharedPart({ length, paddedLength, phase, dictionaries }: Book) {
  return { length, paddedLength, phase, dictionaries };
}

/** What `checkBook` leaves out, since synthesis can do without it. */
function checkOutcome({ paddedLength, errorDb, iterations, resets, status }: Book): void {
  integerFrom(1)('paddedLength', paddedLength);
  if (typeof errorDb !== 'number') throw wrongType('errorDb', 'a number', errorDb);
  integerFrom(0)('iterations', iterations);
  integerFrom(0)('resets', resets);
  checkStatus('status', status);
}

async function checkAtoms(book: Book, budget: Budget): Promise<void> {
  const [, , atoms] = openBook(book);
  const check = (first: number, end: number) =>
    checkBook({ ...book, atoms: sliceOf(atoms, first, end) });
  const checkSlice = (first: number, end: number) => {
    try {
      check(first, end);
    } catch {
      // So that the message counts from the book's first atom, not the slice's.
      check(0, end);
    }
  };
  await budget.inSlices(atoms.count, checkSlice, 2 ** 18);
}

/** The one check for writing and reading, so that what is written can be read. */
export async function checkBookFile(file: BookFile, budget: Budget): Promise<void> {
  const { sampleRate, channels } = object('the book file', file);
  if (!Array.isArray(channels) || channels.length === 0 || channels.length > mostChannels) {
    throw wrongType('channels', `an array of 1 to ${mostChannels} books`, channels);
  }
  for (const book of file.channels) {
    await checkAtoms(book, budget);
    checkOutcome(book);
    if (!isDeepStrictEqual(sharedPart(book), sharedPart(file.channels[0]))) {
      const expected = 'alike in length, dictionaries and phase';
      throw outOfRange('all channels', expected, sharedPart(book));
    }
    await budget.pause();
  }
  // Times and frequencies must stay finite.
  if (!(typeof sampleRate === 'number' && sampleRate >= 1e-100 && sampleRate <= 1e100)) {
    throw outOfRange('sampleRate', 'a positive number of hertz, from 1e-100 to 1e100', sampleRate);
  }
}

/** JSON has no number for an error that is −∞ (nothing is left) or NaN (it is not known). */
const errorWords = ['-Infinity', 'Infinity', 'NaN'];

/** What gives the atoms their meaning. */
export function latticeOf({ sampleRate, channels }: BookFile) {
  const { dictionaries, ...signal } = sharedPart(channels[0]);
  return {
    sampleRate,
    ...signal,
    dictionaries: dictionaries.map(({ window, hop, fftSize, windowLength }) => ({
      window: typeof window === 'string' ? window : Array.from(window),
      hop,
      fftSize,
      windowLength,
    })),
  };
}

export async function headerOf(file: BookFile, budget: Budget) {
  const channels = [];
  for (const { atoms, errorDb, iterations, resets, status } of file.channels) {
    channels.push({
      errorDb: Number.isFinite(errorDb) ? errorDb : String(errorDb),
      checksum: await checksumOf(atoms, budget),
      iterations,
      resets,
      status,
    });
  }
  return { format: formatName, version: bookVersion, ...latticeOf(file), channels };
}

export type Header = Awaited<ReturnType<typeof headerOf>>;

function windowFrom(samples: unknown[]): Float64Array {
  const window = new Float64Array(samples.length);
  for (const [at, sample] of samples.entries()) store(window, at, sample, 'window');
  return window;
}

function dictionaryFrom(name: string, stored: unknown): Dictionary {
  const { window, hop, fftSize, windowLength } = object(name, stored);
  return {
    window: Array.isArray(window) ? windowFrom(window) : window,
    hop,
    fftSize,
    ...(windowLength === undefined ? {} : { windowLength }),
  } as Dictionary;
}

function checkVersion(version: unknown): void {
  if (integerFrom(1)('version', version) > bookVersion) {
    throw new FormatError(
      'ERR_BOOK_VERSION',
      `it is a book of the newer format version ${version}, and this multigabor reads up to ` +
        `version ${bookVersion}; upgrade multigabor to open it`,
    );
  }
}

/** Words any fault that `read` finds in a book as damage. */
export async function orDamaged<T>(budget: Budget, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    budget.signal?.throwIfAborted();
    const { code, errno } = error as NodeJS.ErrnoException;
    if (error instanceof FormatError || code === 'ERR_MEMORY_LIMIT' || errno) throw error;
    throw invalidBook(`the book is damaged: ${messageOf(error)}`, error);
  }
}

type StoredChannel = Record<string, unknown>;

/** What a format has found in a file. */
export interface StoredBook {
  header: unknown;
  atomsOf(channels: StoredChannel[]): Promise<Atoms[]>;
  /** Whether another program is known to have written the file. */
  isRewritten: boolean;
}

/** Whether the stored error is that of these atoms. The first release stored no checksum. */
async function isMeasured(channel: StoredChannel, atoms: Atoms, book: StoredBook, budget: Budget) {
  if (channel.checksum !== undefined) return channel.checksum === (await checksumOf(atoms, budget));
  // No atoms leave the whole signal: 0 dB.
  if (atoms.count === 0) return channel.iterations === 0 || channel.errorDb === 0;
  return !book.isRewritten;
}

/** Builds and checks a book file. */
export async function bookFileFrom(stored: StoredBook, budget: Budget): Promise<BookFile> {
  const header = object('the header', stored.header);
  if (header.format !== formatName) {
    throw invalidBook(`it is not a book: it lacks "format": "${formatName}"`);
  }
  checkVersion(header.version);
  const { sampleRate, length, paddedLength, phase } = header;
  const dictionaries = arrayOf(dictionaryFrom)('dictionaries', header.dictionaries);
  const outcomes = arrayOf(object)('channels', header.channels);
  if (outcomes.length > mostChannels) {
    throw outOfRange('the count of channels', `at most ${mostChannels}`, outcomes.length);
  }
  const atoms = await stored.atomsOf(outcomes);
  const channels = outcomes.map(({ errorDb, iterations, resets, status }, index) => ({
    atoms: atoms[index],
    errorDb: errorWords.includes(errorDb as string) ? Number(errorDb) : errorDb,
    iterations,
    resets,
    status,
    length,
    paddedLength,
    dictionaries,
    phase,
  }));
  const file = { sampleRate, channels } as BookFile;
  await checkBookFile(file, budget);
  for (const [index, book] of file.channels.entries()) {
    if (!(await isMeasured(outcomes[index], book.atoms, stored, budget))) book.errorDb = Number.NaN;
  }
  return file;
}
