// From a line to its cells, and from a cell to its number.

import { isNumber } from '../../text';

/** A space stands for any run of white space. */
export const separators = ['\t', ';', '|', ' ', ','] as const;
export type Separator = (typeof separators)[number];
export type DecimalMark = '.' | ',';

const cellPatterns = new Map(
  separators.map((separator) => {
    const inQuotes = `"((?:[^"]|"")*)"|'([^']*)'`;
    const pattern =
      separator === ' '
        ? `(?:${inQuotes}|(\\S+))(\\s+|$)`
        : `(?: *(?:${inQuotes}) *|([^${separator}]*))([${separator}]|$)`;
    return [separator, new RegExp(pattern, 'y')];
  }),
);

/** Without their quotes, and the space around them. */
export function cellsOf(line: string, separator: Separator): string[] {
  const text = separator === ' ' ? line.trim() : line;
  if (!/["']/.test(text)) {
    return separator === ' ' ? text.split(/\s+/) : text.split(separator).map((cell) => cell.trim());
  }
  const pattern = cellPatterns.get(separator) as RegExp;
  const cells: string[] = [];
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = match[4] ? pattern.exec(text) : null) {
    cells.push((match[1]?.replaceAll('""', '"') ?? match[2] ?? match[3]).trim());
  }
  return cells;
}

/** Thousands are parted by the other mark, by an apostrophe, or by a space that does not break. */
const groupedNumbers: Record<DecimalMark, RegExp> = {
  '.': /^[+-]?[1-9]\d{0,2}((,\d{3})+\.\d+|(['’\u00a0\u202f]\d{3})+(\.\d+)?)$/,
  ',': /^[+-]?[1-9]\d{0,2}((\.\d{3})+,\d+|(['’\u00a0\u202f]\d{3})+(,\d+)?)$/,
};

/** NaN where the cell is no number with that mark. */
export function numberIn(cell: string, mark: DecimalMark): number {
  const plain = mark === '.' ? cell : cell.includes('.') ? '' : cell.replace(',', '.');
  return isNumber(plain) ? Number(plain) : ornateNumberIn(cell, mark);
}

function ornateNumberIn(cell: string, mark: DecimalMark): number {
  // A typeset minus, East Asian full-width forms, and Fortran's exponent.
  let text = cell
    .replaceAll('\u2212', '-')
    .replace(/[\uff0b-\uff19]/g, (wide) => wide.normalize('NFKC'))
    .replace(/(?<=\d)D(?=[+-]\d)/i, 'e');
  if (groupedNumbers[mark].test(text))
    text = text.replace(mark === '.' ? /[^\d.-]/g : /[^\d,-]/g, '');
  if (mark === ',') text = text.includes('.') ? '' : text.replace(',', '.');
  return isNumber(text) ? Number(text) : Number.NaN;
}

export function isMissing(cell: string): boolean {
  return /^([+-]?(nan|inf(inity)?)|#?n\/?[av]|null|none|#[a-z/0]+[!?]|-*|\?|\.)$/i.test(cell);
}

const clock =
  /^\[?(?:(\d{4})[-/](\d\d)[-/](\d\d)[T ]|(\d+) days?,? \+?)?(?:(\d+):)?(\d\d?):(\d\d)([.,]\d+)? ?(?:Z|([+-]\d\d):?(\d\d)?)?\]?$/;

/**
 * A time of day, alone or after an ISO date or a count of days, as pandas writes a timedelta. Its
 * two parts keep the fraction's digits.
 */
export function clockIn(cell: string): [seconds: number, fraction: number] | undefined {
  const match = clock.exec(cell);
  if (!match) return undefined;
  const [year, month, day, days = 0] = match.slice(1);
  const [hours = 0, minutes, seconds, fraction = '', zone = '0', past = 0] = match.slice(5);
  const date = year ? Date.UTC(Number(year), Number(month) - 1, Number(day)) / 1000 : 0;
  const ahead = 60 * Number(zone) + (zone.startsWith('-') ? -1 : 1) * Number(past);
  return [
    date +
      3600 * (24 * Number(days) + Number(hours)) +
      60 * (Number(minutes) - ahead) +
      Number(seconds),
    Number(fraction.replace(',', '.')),
  ];
}

export function isValue(cell: string, mark: DecimalMark): boolean {
  return !Number.isNaN(numberIn(cell, mark)) || clock.test(cell);
}
