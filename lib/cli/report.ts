// Results in words.

import type { BookFile } from '../formats/book';
import type { JointOutcome } from '../formats/signal/joint';
import type { AssumedSettings } from '../formats/signal/settings';
import { summarize, trendWords } from '../formats/summary';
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

export function assumedLine(name: string, assumed: AssumedSettings): string {
  const flags = Object.entries(assumed).map(
    ([option, value]) => `${option === 'dictionaries' ? '-d' : `--${option}`} ${value}`,
  );
  return `${name} is not audio, so it gets ${flags.join(' ')}`;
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

function channelLines(
  { sampleRate, channels, labels, units }: BookFile,
  channel: number,
  isJoint: boolean,
): string[] {
  const book = channels[channel];
  const { atoms, iterations, errorDb, status, trend } = book;
  const unit = printable(units?.[channel] ?? '');
  const names = [printable(labels?.[channel] ?? ''), unit && `in ${unit}`]
    .filter(Boolean)
    .join(', ');
  const isMeasured = !Number.isNaN(errorDb);
  const error = isMeasured ? `measured error ${decibels(errorDb)}` : 'error unknown';
  // The status is not this channel's in a joint pursuit, nor that of atoms edited or from MPTK.
  const outcome = isMeasured && !isJoint ? `${outcomes[status]}, ${error}` : error;
  const snr = isMeasured ? `, SNR=${decibels(-errorDb, 4)}` : '';
  return [
    `Channel ${channel}${names && ` (${names})`}: ${outcome}`,
    ...(trend ? [`  ${trendWords(trend, sampleRate, unit)}`] : []),
    ...dictionaryTable(book, sampleRate),
    // As multigabormpd starts the line that scripts look for.
    `atoms=${atoms.count}, iters=${iterations}${snr}`,
  ];
}

export function bookLines(name: string, file: BookFile, joint?: JointOutcome): string[] {
  const { sampleRate, channels } = file;
  return [
    soundLine(name, sampleRate, channels[0].length, channels.length),
    ...channels.flatMap((_, channel) => channelLines(file, channel, joint !== undefined)),
    ...(joint ? [jointLine(joint)] : []),
  ];
}

function jointLine({ status, errorDb }: JointOutcome): string {
  return `All channels: ${outcomes[status]}, measured error ${decibels(errorDb)}`;
}

/** The channels in `--json`, where an error of −∞ becomes null. */
export function channelsJson({ channels, labels, units }: BookFile) {
  return channels.map(({ atoms, iterations, errorDb, status, trend }, channel) => ({
    label: labels?.[channel] || undefined,
    unit: units?.[channel] || undefined,
    ...{ atoms: atoms.count, iterations, errorDb, status, trend },
  }));
}

/** How far a channel fell short of the target and what to try, if it did. */
export function shortfall(book: Book, targetDb: number, reset: Settings['reset'] = 'auto') {
  if (book.errorDb <= targetDb) return undefined;
  const remedies: Partial<Record<Status, string>> = {
    maxAtoms: `raise --maxat above ${book.atoms.count}`,
    maxIterations: `raise --maxit above ${book.iterations}`,
    belowTolerance: 'lower --atprodtol',
  };
  const suspect =
    book.edges === 'inside'
      ? 'try --edges zeros, since atoms that lie inside hardly reach the ends'
      : 'try a smaller --kernthr or other dictionaries';
  const remedy = remedies[book.status] ?? (reset !== 'auto' ? 'try --reset auto' : suspect);
  const reached = decibels(-book.errorDb);
  return `the target of ${-targetDb} dB was not reached, only ${reached}; ${remedy}, or lower -s`;
}
