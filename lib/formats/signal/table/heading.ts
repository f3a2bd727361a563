// What stands above a table's rows: titles, comments, the names of its columns, and their units.

import { invalidSignal } from '../../errors';
import { counted } from '../../text';
import { cellsOf, type DecimalMark, isMissing, isValue, numberIn } from './cells';
import type { Dialect } from './dialect';
import { faultIn, isComment, type Line, withoutCommentMark } from './lines';

export interface ColumnName {
  label: string;
  unit: string;
}

export interface Heading {
  /** One for each column. Undefined where there is no header. */
  names?: ColumnName[];
  /** For each column, whether it has numbers or times. */
  hasValues: boolean[];
  /** The lines of the head that are rows. */
  rows: Line[];
}

const knownUnit =
  /^([nuµμmk]?(V|A|g|m|s|N|Pa|Hz|m\/s(\^?2|²)?)|[fpn]T|[munµμ]?sec(ond)?s?|(micro|milli)?volts?|°C|K|%|dB|rad|deg|counts?|samples?|hh:mm:ss[.\w]*)$/;
const commaDoubt = 'some commas may mark decimals, so save it with semicolons between cells';

/** As under a header, for a rule or for no unit. */
const dashes = /^-+$/;
const bracketed = /^(.*?)\s*[([（]([^()[\]（）]{1,16})[)\]）]$/;

/** "C3 (µV)", "C3 [µV]" and "C3/µV" all have a unit. */
function nameIn(cell: string): ColumnName {
  const [, label, unit] = bracketed.exec(cell) ?? [];
  // As in "ECG (II)" or "x[0]", brackets can be part of a label.
  const isUnit = label && (knownUnit.test(unit) || !/^([\d\s]+|[A-Z]+\d*|left|right)$/.test(unit));
  if (isUnit) return { label, unit: unit.trim() };
  const [, before, after] = /^(.+?)\s*\/\s*(\S+)$/.exec(cell) ?? [];
  return before && knownUnit.test(after)
    ? { label: before, unit: after }
    : { label: cell, unit: '' };
}

function unitsIn(cells: string[]): string[] | undefined {
  const units = cells.map((cell) => cell.replace(/^[([](.*)[)\]]$/, '$1').replace(dashes, ''));
  const isUnit = (unit: string, at: number) => unit !== cells[at] || knownUnit.test(unit);
  const count = units.filter(isUnit).length;
  return count > 0 && 2 * count >= units.filter(Boolean).length ? units : undefined;
}

function mostCommon(values: number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, next) => (next[1] >= best[1] ? next : best))[0];
}

/** A header's cells, if the line has one for each column. */
function headerIn(line: Line, { separator }: Dialect, width: number): string[] | undefined {
  const text = withoutCommentMark(line).text.replace(/ {3,}/g, '  ');
  const ways = [cellsOf(text, separator)];
  if (separator === ' ') {
    // Names can hold spaces themselves.
    ways.push(text.trim().split(/\s+(?![\s([])/), text.trim().split(/\s{2,}|\t/), [text.trim()]);
  }
  // NumPy writes a header as it is given, whatever parts the numbers.
  if (width > 1) ways.push(cellsOf(text, ','), cellsOf(text, ' '));
  if (width === 1) ways.unshift([!ways[0].slice(1).some(Boolean) ? ways[0][0] : text.trim()]);
  // LabVIEW names a last column for comments, which most rows lack.
  const isSpare = (cell: string) => cell === '' || cell === 'Comment';
  const cells = ways.find((way) => way.length >= width && way.slice(width).every(isSpare));
  return cells?.slice(0, width);
}

/** Whether a number lies further outside the others than they lie apart. */
function standsApart(value: number, others: number[]): boolean {
  const [low, high] = [Math.min(...others), Math.max(...others)];
  return others.length >= 8 && high > low && Math.max(low - value, value - high) > high - low;
}

/** pandas names columns 0, 1, 2 and so on, and its index nothing. A row can look the same. */
function numberingIn(cells: string[], below: string[][], mark: DecimalMark) {
  const numbers = cells[0] === '' && cells.length > 1 ? cells.slice(1) : cells;
  if (below.length === 0 || !numbers.every((cell, at) => cell === String(at))) return undefined;
  if (cells[0] === '') return 'header';
  const column = (at: number) => below.map((row) => numberIn(row[at] ?? '', mark));
  const [second, third] = column(0);
  const startsTimes = cells.length > 1 && second > 0 && Math.abs(third / second - 2) < 0.5;
  if (startsTimes) return undefined;
  if (cells.some((_, at) => standsApart(at, column(at)))) return 'header';
  const hasMark = (row: string[]) => row.some((cell) => /[.,]/.test(cell));
  if (cells.length > 1) return below.slice(0, 3).some(hasMark) ? 'header' : 'doubt';
  // pandas gives every float a mark, so a later whole number shows that another program wrote it.
  return below.every(hasMark) ? 'doubt' : undefined;
}

/** For each column, whether it has values. Undefined where it is blank. */
function surveyColumns(cells: string[][], mark: DecimalMark): (boolean | undefined)[] {
  const holdsValue = (cell: string) => isValue(cell, mark);
  const withValues = cells.filter((row) => row.some(holdsValue));
  if (withValues.length === 0) {
    throw invalidSignal('it is not audio, and as text it has no rows of numbers');
  }
  // The first half may still be a preamble.
  const width = mostCommon(withValues.slice(withValues.length >> 1).map((row) => row.length));
  const rows = withValues.filter((row) => row.length === width);
  return Array.from({ length: width }, (_, at) => {
    const column = rows.map((row) => row[at]);
    const count = column.filter(holdsValue).length;
    if (!column.some(Boolean)) return undefined;
    return count > 0 && 2 * count >= column.filter((cell) => !isMissing(cell)).length;
  });
}

function isHeader(cells: string[] = [], width: number, mark: DecimalMark): boolean {
  return cells.filter(Boolean).length === width && !cells.some((cell) => isValue(cell, mark));
}

/** The index of the first row. A faulty one counts, to be refused and not skipped as a title. */
function firstRowOf(cells: string[][], hasValues: boolean[], mark: DecimalMark): number {
  const width = hasValues.length;
  const holdsValue = (cell: string) => isValue(cell, mark);
  const valuesOf = (row: string[]) => row.filter((_, at) => hasValues[at]);
  const isFaulty = (at: number) => {
    const values = valuesOf(cells[at]);
    if (/^[-+.]?\d[-+.,\de]*$/i.test(values[0] ?? '')) return true;
    // An accountant's negative number.
    if (values.some((cell) => /^\([\d.,]*[.,]\d+\)$/.test(cell))) return true;
    // Under a header, words around a number are more likely a slip than a second header.
    if (width === 1)
      return values.every(isMissing) || (at > 0 && /\d[.,]\d/.test(cells[at].join(' ')));
    if (values.every((cell) => dashes.test(cell))) return false;
    if (values.every(isMissing)) return true;
    // A header can have whole numbers for labels, but not if it has a header above it.
    const tells = (cell: string) => /[.,]/.test(cell) || isHeader(cells[at - 1], width, mark);
    return cells[at].length >= width && values.some((cell) => holdsValue(cell) && tells(cell));
  };
  let first = cells.findIndex((row) => row.length >= width && valuesOf(row).every(holdsValue));
  if (first < 0) first = cells.findIndex((row) => row.some(holdsValue));
  while (first > 0 && isFaulty(first - 1)) first--;
  return first;
}

export function headingOf(head: Line[], dialect: Dialect, warnings: string[]): Heading {
  const { separator, mark = '.' } = dialect;
  const lines = head.filter((line) => !isComment(line));
  const cells = lines.map(({ text }) => cellsOf(text, separator));
  const survey = surveyColumns(cells, mark);
  if (!survey.includes(true))
    throw invalidSignal('it is not audio, and as text it has no column of numbers');
  // A separator at the end of each row starts no column, unless the header names one there.
  const hasValues = survey
    .slice(0, survey.findLastIndex((has) => has !== undefined) + 1)
    .map(Boolean);
  let first = firstRowOf(cells, hasValues, mark);
  const hasHeader = isHeader(cells[first - 1], hasValues.length, mark);
  const numbering = hasHeader ? undefined : numberingIn(cells[first], cells.slice(first + 1), mark);
  if (numbering === 'doubt') {
    warnings.push(
      `line ${lines[first].number} is read as samples; if it is pandas' header, delete it`,
    );
  } else if (numbering) {
    if (cells[first][0])
      warnings.push(`line ${lines[first].number} is taken as a header of numbers`);
    first++;
  }
  const named = (cells[first - 1] ?? []).findLastIndex(Boolean) + 1;
  while (hasValues.length < named && named <= survey.length) hasValues.push(false);

  const rows = lines.slice(first);
  const above = head.filter(({ number }) => number < (rows[0]?.number ?? Infinity));
  const names = namesIn(above, dialect, hasValues.length, cells.slice(first), warnings);
  if (!names && separator === ',' && !dialect.mark) {
    // No whole number is written as -0 or 05.
    const split = rows.find(({ text }) => /(^|,)-0,|,0\d/.test(text));
    if (split) throw faultIn(split, commaDoubt);
  }
  return { names, hasValues, rows };
}

function namesIn(
  above: Line[],
  dialect: Dialect,
  width: number,
  rows: string[][],
  warnings: string[],
): ColumnName[] | undefined {
  const header = (line?: Line) => {
    const cells = line && headerIn(line, dialect, width);
    // A spreadsheet fills up the row of a title with empty cells.
    return width === 1 || cells?.slice(1).some(Boolean) ? cells : undefined;
  };
  const plain = above.filter((line) => !isComment(line));
  const candidates = header(plain.at(-1)) ? plain : above;
  const [last, before] = [header(candidates.at(-1)), header(candidates.at(-2))];
  const units = last && before && unitsIn(last);
  if (units)
    return before.map(nameIn).map((name, at) => ({ ...name, unit: units[at] || name.unit }));
  if (last) return last.map(nameIn);

  const line = plain.at(-1);
  if (!line) return undefined;
  // R and pandas can give the column of their row numbers no name.
  const short = width > 1 && ['0,1', '1,2'].includes(`${rows[0]?.[0]},${rows[1]?.[0]}`);
  const names = short ? headerIn(line, dialect, width - 1) : undefined;
  if (names) return ['', ...names].map(nameIn);
  const count = cellsOf(line.text, dialect.separator).filter(Boolean).length;
  if (count < 2 || dialect.separator === ' ') return undefined;
  const mismatch = `it has ${counted(count, 'cell')}, but the rows have ${width}`;
  if (dialect.separator === ',' && !dialect.mark && count < width) {
    throw faultIn(line, `${mismatch}; ${commaDoubt}`);
  }
  warnings.push(`line ${line.number} is taken as a title, not a header: ${mismatch}`);
  return undefined;
}
