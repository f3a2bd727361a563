// What a stored book says besides its atoms. JSON and Arrow books share it, word for word.

import { isDeepStrictEqual } from 'node:util';
import { checkBook, openBook } from '../../book';
import { arrayOf, integerFrom, object, oneOf } from '../../check';
import { outOfRange, wrongType } from '../../errors';
import type { Atoms, Book, Dictionary, Status } from '../../types';
import type { Budget } from '../budget';
import { FormatError, invalidBook, messageOf } from '../errors';
import { checksumOf, sliceOf, store } from './columns';

/** The books of one recording, which share their length, dictionaries, phase convention and edges. */
export interface BookFile {
  /** Hertz. */
  sampleRate: number;
  channels: Book[];
  /** One for each channel, which may be empty. */
  labels?: string[];
  /** Of the samples, and so of the amplitudes. */
  units?: string[];
}

const formatName = 'multigabor-book';
const newestVersion = 2;

/** The oldest version whose readers get the book right. They skip the fields that they do not know. */
function versionOf({ channels }: BookFile): number {
  return channels.some(({ edges, trend }) => edges === 'zeros' || trend) ? 2 : 1;
}

const mostChannels = 0xffff;

const checkStatus = oneOf<Status>(
  'targetReached',
  'maxAtoms',
  'maxIterations',
  'belowTolerance',
  'stalled',
  'silent',
);

function sharedPart({ length, paddedLength, phase, edges, dictionaries }: Book) {
  return { length, paddedLength, phase, edges, dictionaries };
}

function checkNames(name: string, names: unknown, count: number): void {
  if (names === undefined) return;
  if (!Array.isArray(names) || names.length !== count) {
    throw wrongType(name, `an array of ${count} strings, one for each channel`, names);
  }
  const stray = names.findIndex((text) => typeof text !== 'string');
  if (stray >= 0) throw wrongType(`${name}[${stray}]`, 'a string', names[stray]);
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
  const { sampleRate, channels, labels, units } = object('the book file', file);
  if (!Array.isArray(channels) || channels.length === 0 || channels.length > mostChannels) {
    throw wrongType('channels', `an array of 1 to ${mostChannels} books`, channels);
  }
  checkNames('labels', labels, channels.length);
  checkNames('units', units, channels.length);
  for (const book of file.channels) {
    await checkAtoms(book, budget);
    checkOutcome(book);
    if (!isDeepStrictEqual(sharedPart(book), sharedPart(file.channels[0]))) {
      const expected = 'alike in length, dictionaries, phase and edges';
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
  for (const [index, book] of file.channels.entries()) {
    const { atoms, errorDb, iterations, resets, status, trend } = book;
    channels.push({
      label: file.labels?.[index] || undefined,
      unit: file.units?.[index] || undefined,
      trend: trend && { offset: trend.offset, slope: trend.slope },
      errorDb: Number.isFinite(errorDb) ? errorDb : String(errorDb),
      checksum: await checksumOf(atoms, budget),
      iterations,
      resets,
      status,
    });
  }
  return { format: formatName, version: versionOf(file), ...latticeOf(file), channels };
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
  if (integerFrom(1)('version', version) > newestVersion) {
    throw new FormatError(
      'ERR_BOOK_VERSION',
      `it is a book of the newer format version ${version}, and this multigabor reads up to ` +
        `version ${newestVersion}; upgrade multigabor to open it`,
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
    const isCallers = code === 'ERR_MEMORY_LIMIT' || code === 'ERR_INVALID_STATE';
    if (error instanceof FormatError || isCallers || errno) throw error;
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

function trendFrom(stored: unknown) {
  const { offset, slope } = object('trend', stored);
  return { offset, slope };
}

/** The channels' labels or units, if any has one. */
function namesFrom(channels: StoredChannel[], field: 'label' | 'unit') {
  const names = channels.map((channel) => channel[field] ?? '');
  return names.some((name) => name !== '') && { [`${field}s`]: names };
}

/** Builds and checks a book file. */
export async function bookFileFrom(stored: StoredBook, budget: Budget): Promise<BookFile> {
  const header = object('the header', stored.header);
  if (header.format !== formatName) {
    throw invalidBook(`it is not a book: it lacks "format": "${formatName}"`);
  }
  checkVersion(header.version);
  const { sampleRate, length, paddedLength, phase, edges } = header;
  const dictionaries = arrayOf(dictionaryFrom)('dictionaries', header.dictionaries);
  const outcomes = arrayOf(object)('channels', header.channels);
  if (outcomes.length > mostChannels) {
    throw outOfRange('the count of channels', `at most ${mostChannels}`, outcomes.length);
  }
  const atoms = await stored.atomsOf(outcomes);
  const channels = outcomes.map(({ errorDb, iterations, resets, status, trend }, index) => ({
    atoms: atoms[index],
    errorDb: errorWords.includes(errorDb as string) ? Number(errorDb) : errorDb,
    iterations,
    resets,
    status,
    length,
    paddedLength,
    dictionaries,
    phase,
    ...(edges !== undefined && { edges }),
    ...(trend !== undefined && { trend: trendFrom(trend) }),
  }));
  const names = { ...namesFrom(outcomes, 'label'), ...namesFrom(outcomes, 'unit') };
  const file = { sampleRate, channels, ...names } as BookFile;
  await checkBookFile(file, budget);
  for (const [index, book] of file.channels.entries()) {
    if (!(await isMeasured(outcomes[index], book.atoms, stored, budget))) book.errorDb = Number.NaN;
  }
  return file;
}
