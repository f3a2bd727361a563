// The samples of a window, from text as people and their programs save it. Whatever could be read
// in two ways is refused: a wrong window would give a plausible decomposition.

import { isNumber } from '../formats/text';

interface Line {
  /** From 1. */
  number: number;
  text: string;
}

interface Row extends Line {
  values: number[];
}

function refuse({ number, text }: Line, cause: string): never {
  throw new TypeError(`line ${number}, "${text.slice(0, 30)}", ${cause}`);
}

/** As CSV writes a missing value in a table of one column. */
const emptyCell = '""';

const wordsOf = (text: string): string[] => text.match(/[^\s,;"']+/g) ?? [];

/** Without comments, empty rows, brackets, and R's "[1]" before a row. "#N/A" is no comment. */
function linesOf(text: string): Line[] {
  return text
    .replaceAll('\u2212', '-')
    .split(/\r\n?|\n/)
    .flatMap((line, index) =>
      line
        .replace(/^\s*(#(?![A-Z][A-Z/0]+[!?]?\s*$)|%|\/\/).*|^\s*\[\d+\]\s+(?=\S)/, '')
        .split(/\]\s*,\s*\[/)
        .map((part) => ({ number: index + 1, text: part.replace(/[[\]]/g, ' ').trim() })),
    )
    .filter(({ text }) => wordsOf(text).length > 0 || text === emptyCell);
}

/** A title or the names of columns, and nothing that could be a mistyped sample. */
function isHeading({ text }: Line): boolean {
  // pandas names a column 0, and its index nothing.
  if (/^("")?[,;]"?0"?$/.test(text)) return true;
  if (text === emptyCell) return false;
  const words = wordsOf(text);
  const hasSample = words.some((word) =>
    /^[+-]?(\d*\.\d+(e.*)?|nan?|n\/a|inf(inity)?|null)$/i.test(word),
  );
  return (
    /^[^\d#+.-]/.test(words[0]) &&
    /\p{L}/u.test(words[0]) &&
    !hasSample &&
    !/=\s+[-\d].*\d/.test(text)
  );
}

/** Whether the values rise in equal steps, as an index or a time does. */
function isIndex(values: number[]): boolean {
  const step = (values[values.length - 1] - values[0]) / (values.length - 1);
  const isEven = (value: number, at: number) => Math.abs(value - values[0] - at * step) < step / 4;
  return values.length >= 3 && values.every(isEven);
}

/** Whether commas are within numbers, as in 0,5, and not between them: all, or those in quotes. */
function hasDecimalCommas(lines: Line[]): boolean | 'quoted' {
  if (lines.some(({ text }) => /(^|[,;\s])"-?\d+,\d+(e[+-]?\d+)?"/i.test(text))) return 'quoted';
  const cells = lines.flatMap((line) =>
    (line.text.match(/[^\s;"]+/g) ?? [])
      .filter((cell) => /\d,\d/.test(cell))
      .map((cell) => ({ line, cell: cell.replace(/^,|,+$/g, '') })),
  );
  if (cells.length === 0) return false;
  const bare = cells.map(({ cell }) => cell);
  const all = lines.map(({ text }) => text).join('\n');
  const unclear = (other: string) =>
    refuse(cells[0].line, `may have a decimal comma or ${other}; write decimal points`);
  if (all.includes('.') || bare.some((cell) => /,.*,/.test(cell))) {
    // Commas part the numbers, so a number that starts as 05 is the end of another.
    // So is one in a column whose other lines have one number each.
    const isColumn = 2 * cells.length <= lines.length && !/[,;]\s|[ \t]/.test(all);
    const isStray = (cell: string) => isColumn && /^-?\d+,\d+$/.test(cell);
    const split = cells.find(({ cell }) => /,0\d/.test(cell) || isStray(cell));
    if (split) refuse(split.line, 'mixes decimal commas with other commas or with points');
    return false;
  }
  if (
    bare.every((cell) => /^-?[1-9]\d{0,2}(,\d{3})+$/.test(cell)) &&
    /(^|\s)\d{3}\b|\d\d,/.test(all)
  ) {
    unclear('a separator of thousands');
  }
  if (/[;\t]/.test(all)) return true;
  if (lines.length === 1 && cells.length === 1) return false;
  const wholes = bare.map((cell) => Number.parseInt(cell, 10));
  if (isIndex(wholes) && cells.length === lines.length && wholes[wholes.length - 1] > 1)
    return false;
  const isFraction = (cell: string) => /^-0,|,0\d|,\d+e/i.test(cell);
  const isBelowTwo = wholes.includes(0) && wholes.every((whole) => Math.abs(whole) < 2);
  return bare.some(isFraction) || isBelowTwo || unclear('be two numbers');
}

function rowOf(line: Line, decimalCommas: boolean | 'quoted'): Row {
  let { text } = line;
  if (decimalCommas === true) text = text.replace(/(\d),(?=\d)/g, '$1.');
  else if (decimalCommas) text = text.replace(/"[^"]*"/g, (cell) => cell.replace(',', '.'));
  const words = wordsOf(text);
  const wrong = words.find((word) => !isNumber(word));
  if (wrong !== undefined) {
    const found = `"${wrong.slice(0, 20)}" on line ${line.number}`;
    throw new TypeError(`expected the samples of a window, but found ${found}`);
  }
  if (text === emptyCell || /\d"?\s*([,;])\s*\1\s*"?[-+.\d]/.test(text))
    refuse(line, 'has an empty cell');
  return { ...line, values: words.map(Number) };
}

/** Leaves out an index, which is a column or a first row. */
function samplesOf(rows: Row[]): number[] {
  const column = (at: number) => rows.map(({ values }) => values[at]);
  const widths = rows.map(({ values }) => values.length);
  if (rows.length === 2 && widths[0] === widths[1] && isIndex(rows[0].values)) {
    if (rows[0].values.every(Number.isInteger)) return rows[1].values;
  }
  const isIndexed = isIndex(column(0)) && widths.some((width) => width > 1);
  const pairs = widths.filter((width) => width === 2).length;
  if (!isIndexed && (rows.length < 3 || 2 * pairs <= rows.length)) {
    return rows.flatMap(({ values }) => values);
  }
  const odd = rows.find(({ values }) => values.length !== 2);
  if (odd) refuse(odd, 'should hold an index and one sample');
  if (isIndexed) return column(1);
  if (isIndex(column(1))) return column(0);
  return refuse(rows[0], 'starts two columns, and neither is an index in equal steps');
}

export function parseWindow(text: string): Float64Array {
  const all = linesOf(text);
  const lines = all.slice(
    Math.max(
      0,
      all.findIndex((line) => !isHeading(line)),
    ),
  );
  if (lines.length === 0)
    throw new TypeError('expected the samples of a window, but found nothing');
  const decimalCommas = hasDecimalCommas(lines);
  const window = Float64Array.from(samplesOf(lines.map((line) => rowOf(line, decimalCommas))));
  if (window.length > 2 && window.every((sample, index) => sample === index)) {
    refuse(lines[0], 'starts an index, but there are no samples beside it');
  }
  const peaksSecond = window.length > 2 && window.every((sample) => Math.abs(sample) <= window[1]);
  if (lines[0] === all[0] && lines[0].text === '0' && peaksSecond && window[1] > 0) {
    refuse(lines[0], "may be pandas' name for the column; delete it, or write a sample as 0.0");
  }
  return window;
}
