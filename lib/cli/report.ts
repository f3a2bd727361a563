// Results in words.

import type { BookFile } from '../formats/book';
import { summarize } from '../formats/summary';
import { counted, decibels, grouped, printable, rounded } from '../formats/text';
import { buildInfo } from '../index';
import type { Book, Settings, Status } from '../types';

const outcomes: Record<Status, string> = {
  targetReached: 'target reached',
  maxAtoms: 'stopped at the most atoms',
  maxIterations: 'stopped at the most iterations',
  belowTolerance: 'stopped at the tolerance',
  stalled: 'stalled',
  silent: 'silent',
};

export function buildLine(): string {
  const { version, fft, simd } = buildInfo();
  return `multigabor ${version}, FFT: ${fft}, instruction set: ${simd}`;
}

export function soundLine(name: string, sampleRate: number, length: number, channels: number) {
  const rate = sampleRate >= 1000 ? grouped(Math.round(sampleRate)) : rounded(sampleRate, 6);
  const seconds = rounded(length / sampleRate);
  return `${printable(name)}: ${seconds} s at ${rate} Hz, ${counted(channels, 'channel')}`;
}

function dictionaryTable(book: Book, sampleRate: number): string[] {
  const rows = summarize(book, sampleRate).map(({ name, duration, atoms }, index) => [
    String(index),
    name,
    duration,
    counted(atoms, 'atom'),
  ]);
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const padded = (cell: string, column: number) =>
    column === 1 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => `  ${row.map(padded).join('  ')}`);
}

function channelLines(book: Book, channel: number, sampleRate: number): string[] {
  const { atoms, iterations, errorDb, status } = book;
  const error = Number.isNaN(errorDb) ? 'error unknown' : `measured error ${decibels(errorDb)}`;
  return [
    `Channel ${channel}: ${outcomes[status]}, ${error}`,
    ...dictionaryTable(book, sampleRate),
    // As multigabormpd starts the line that scripts look for.
    `atoms=${atoms.count}, iters=${iterations}, SNR=${decibels(-errorDb, 4)}`,
  ];
}

export function bookLines(name: string, { sampleRate, channels }: BookFile): string[] {
  return [
    soundLine(name, sampleRate, channels[0].length, channels.length),
    ...channels.flatMap((book, channel) => channelLines(book, channel, sampleRate)),
  ];
}

/** A channel in `--json`, where an error of −∞ becomes null. */
export function channelJson({ atoms, iterations, errorDb, status }: Book) {
  return { atoms: atoms.count, iterations, errorDb, status };
}

/** How far a channel fell short of the target and what to try, if it did. */
export function shortfall(book: Book, targetDb: number, reset: Settings['reset'] = 'auto') {
  if (book.errorDb <= targetDb) return undefined;
  const remedies: Partial<Record<Status, string>> = {
    maxAtoms: `raise --maxat above ${book.atoms.count}`,
    maxIterations: `raise --maxit above ${book.iterations}`,
    belowTolerance: 'lower --atprodtol',
  };
  const remedy =
    remedies[book.status] ??
    (reset !== 'auto' ? 'try --reset auto' : 'try a smaller --kernthr or other dictionaries');
  const reached = decibels(-book.errorDb);
  return `the target of ${-targetDb} dB was not reached, only ${reached}; ${remedy}, or lower -s`;
}
