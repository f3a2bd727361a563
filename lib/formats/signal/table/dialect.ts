// What parts a table's cells, and what marks its decimals. What could be read in two ways is refused.

import { quoted } from '../../text';
import { cellsOf, type DecimalMark, isMissing, isValue, type Separator, separators } from './cells';
import { faultIn, isComment, type Line } from './lines';

export interface Dialect {
  separator: Separator;
  /** Undefined while all numbers have been whole. */
  mark?: DecimalMark;
}

/** Characters of the last lines of the head, on which each dialect is tried. */
const trialLength = 2 ** 13;

/** The characters that a dialect cannot make sense of. */
function misfit(lines: Line[], separator: Separator, mark: DecimalMark): number {
  const cells = lines.flatMap(({ text }) => cellsOf(text, separator));
  const words = cells.filter((cell) => !isValue(cell, mark) && !isMissing(cell));
  // Cutting up words makes no sense of them, so spaces and separators in them do not count.
  return words.join('').replace(/[\s,;|"']/g, '').length;
}

/** The lines that could be rows: a title has more letters than digits. */
function rowsAmong(lines: Line[]): Line[] {
  const rows = lines.filter((line) => !isComment(line) && /\d/.test(line.text));
  let length = 0;
  const isEnough = ({ text }: Line, at: number) => {
    length += text.length;
    // The first half may still be a preamble.
    return at < rows.length - 2 && (length > trialLength || 2 * at < rows.length - 1);
  };
  return rows.slice(rows.findLastIndex(isEnough) + 1);
}

/** Each line is like "4,3": one number with a decimal comma, or two whole numbers. */
function isOneColumn(lines: Line[]): boolean {
  const pairs = lines.filter(({ text }) => /^\s*[-+\u2212]?\d+,\d+(e[-+]?\d+)?\s*$/i.test(text));
  if (pairs.length === 0) return false;
  const below = lines.filter(({ number }) => number >= pairs[0].number);
  if (pairs.some(({ text }) => /^\s*-0,|,0\d|e/i.test(text))) return true;
  if (below.some(({ text }) => /,\s*-\d/.test(text))) return false;
  if (below.some(({ text }) => /^\s*-?\d+\s*$/.test(text))) return true;
  const header = lines.findLast(({ number }) => number < pairs[0].number);
  if (header && cellsOf(header.text, ',').length === 2) return false;
  const wholes = pairs.map(({ text }) => Number.parseInt(text, 10));
  const step = wholes[1] - wholes[0];
  if (
    pairs.length > 2 &&
    step > 0 &&
    wholes.every((whole, at) => whole === wholes[0] + at * step)
  ) {
    return false;
  }
  // Two columns of whole numbers would not keep the first so small and the second so large.
  const isLong = ({ text }: Line) => /,\d{6}/.test(text);
  if (header || 2 * pairs.filter(isLong).length > pairs.length) return true;
  throw faultIn(
    pairs[0],
    `${quoted(pairs[0].text)} may be one number with a decimal comma, or two numbers; ` +
      'add a header that names each column',
  );
}

/** "1,234" is a little over one, or over a thousand, unless another number or a semicolon tells. */
function checkThousands(lines: Line[], separator: Separator): void {
  const cells = lines.flatMap((line) =>
    cellsOf(line.text, separator).map((cell) => ({ line, cell })),
  );
  const marked = cells.filter(({ cell }) => cell.includes(',') && isValue(cell, ','));
  if (!marked.every(({ cell }) => /^-?[1-9]\d{0,2},\d{3}$/.test(cell))) return;
  if (separator === ';' && !cells.some(({ cell }) => /^-?\d{3}$/.test(cell))) return;
  const [{ line, cell }] = marked;
  throw faultIn(
    line,
    `the comma in ${quoted(cell)} may mark decimals or thousands; save numbers with decimal points`,
  );
}

export function dialectOf(head: Line[]): Dialect {
  const rows = rowsAmong(head);
  const isUsed = (separator: Separator) =>
    separator === ' ' || rows.some(({ text }) => cellsOf(text, separator).length > 1);
  const trials = separators.filter(isUsed).flatMap((separator) =>
    (['.', ','] as const).map((mark) => ({
      separator,
      mark,
      misfit: misfit(rows, separator, mark),
    })),
  );
  const least = Math.min(...trials.map((trial) => trial.misfit));
  const best = trials.filter((trial) => trial.misfit === least);
  const lines = head.filter((line) => !isComment(line));
  const isTie = best[0].separator === ' ' && best.some(({ separator }) => separator === ',');
  const separator = isTie && !isOneColumn(lines) ? ',' : best[0].separator;
  const marks = best.filter((trial) => trial.separator === separator);
  const mark = marks.length === 1 ? marks[0].mark : undefined;
  if (mark === ',') checkThousands(lines, separator);
  return { separator, mark };
}
