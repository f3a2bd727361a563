// Text tables, as people and their programs save them. The head of the file decides how it is
// read, and every row must then fit.

import { invalidSignal } from '../../errors';
import { counted, hertz, listed, quoted } from '../../text';
import { pickChannels, rateOf } from '../channels';
import { Collector } from '../collector';
import type { HeldSignal, Reading } from '../reading';
import { cellsOf, clockIn, isMissing, numberIn } from './cells';
import { type Column, columnsOf, nameOf } from './columns';
import { type Dialect, dialectOf } from './dialect';
import { Gaps } from './gaps';
import { headingOf } from './heading';
import { faultIn, isComment, type Line, linesOf, sideways } from './lines';
import { spacingOf } from './times';

/** The head ends after so many lines or characters. */
const headSize = { lines: 1000, characters: 2 ** 16 };
const day = 86_400;

async function takeHead(batches: AsyncIterator<Line[], undefined>) {
  const lines: Line[] = [];
  let [count, characters] = [0, 0];
  while (count < headSize.lines && characters < headSize.characters) {
    if (count < lines.length) characters += lines[count++].text.length;
    else {
      const { value } = await batches.next();
      if (!value) break;
      for (const line of value) lines.push(line);
    }
  }
  return { head: lines.slice(0, count), rest: lines.slice(count) };
}

/** Turns the cells of rows into numbers, or says why not. */
class RowReader {
  #firstClock?: number;
  #lastClock = 0;

  constructor(
    private readonly dialect: Dialect,
    private readonly width: number,
    private readonly columns: Column[],
  ) {}

  /** A block for each column, and last the numbers of the lines. */
  read(lines: Line[]): Float64Array[] {
    const { columns, width, dialect } = this;
    const blocks = columns.map(() => new Float64Array(lines.length));
    lines.forEach((line, row) => {
      const cells = cellsOf(line.text, dialect.separator);
      if (cells.length < width || cells.findLastIndex(Boolean) >= width) {
        const cause = `it has ${counted(cells.length, 'cell')}, but other rows have ${width}`;
        throw faultIn(line, cells.length < width ? `${cause}, so some are empty` : cause);
      }
      for (let at = 0; at < columns.length; at++) {
        const cell = cells[columns[at].place];
        const value = columns[at].isClock ? this.#clock(cell) : this.#number(cell);
        if (!Number.isFinite(value)) throw faultIn(line, this.#causeOf(cell, columns[at]));
        blocks[at][row] = value;
      }
    });
    return [...blocks, Float64Array.from(lines, ({ number }) => number)];
  }

  #number(cell: string): number {
    const { dialect } = this;
    if (dialect.mark) return numberIn(cell, dialect.mark);
    if (cell.includes('.')) dialect.mark = '.';
    else if (/,(?!\d{3}$)|^-?0,/.test(cell)) dialect.mark = ',';
    return numberIn(cell, dialect.mark ?? '.');
  }

  /** Seconds since the first row. A clock without a date starts again at midnight. */
  #clock(cell: string): number {
    const [seconds, fraction] = clockIn(cell) ?? [Number.NaN, 0];
    if (seconds < day && this.#lastClock - seconds > day / 2 && this.#firstClock !== undefined) {
      this.#firstClock -= day;
    }
    this.#firstClock ??= seconds;
    this.#lastClock = seconds;
    return seconds - this.#firstClock + fraction;
  }

  #causeOf(cell: string, column: Column): string {
    const name = nameOf(column);
    if (cell === '') return `${name} is empty`;
    if (isMissing(cell)) return `${name} has ${quoted(cell)} in place of a number`;
    const { mark = '.' } = this.dialect;
    const isOther = !Number.isNaN(numberIn(cell, mark === '.' ? ',' : '.'));
    const why = isOther && /[.,]/.test(cell) ? `, where decimals follow a "${mark}"` : '';
    return `${quoted(cell)} in ${name} is not a ${column.isClock ? 'time' : 'finite number'}${why}`;
  }
}

/** The rate that the times give. With one from the caller, uneven times are only a warning. */
async function rateFromTimes(reading: Reading, column: Column, collector: Collector, at: number) {
  if (collector.length < 2) return undefined;
  const { sampleRate, warnings } = reading;
  const spacing = await spacingOf(await collector.take(at), column.seconds ?? 1, collector.pace);
  const isIndex = column.role === 'index';
  if ('cause' in spacing) {
    const number = (await collector.take(at + 1))[spacing.row];
    const cause = `the ${isIndex ? 'numbers' : 'times'} in ${nameOf(column)} are uneven: ${spacing.cause}`;
    if (sampleRate === undefined) {
      throw faultIn({ number }, `${cause}. To read its rows as even, give --rate or sampleRate`);
    }
    warnings.push(faultIn({ number }, cause).message);
    return undefined;
  }
  if (isIndex) return undefined;
  if (column.seconds === undefined && spacing.rate <= 1) {
    // Whole steps are as likely to be milliseconds, or a count.
    if (sampleRate !== undefined) return undefined;
    warnings.push(
      `the times in ${nameOf(column)} have no unit, and as seconds give ${hertz(spacing.rate)}; ` +
        'if that is wrong, give --rate or sampleRate',
    );
  }
  return spacing.rate;
}

export async function readTable(reading: Reading): Promise<HeldSignal> {
  const { cursor, warnings } = reading;
  const batches = linesOf(cursor);
  const { head, rest } = await takeHead(batches);
  const dialect = dialectOf(head);
  await cursor.ahead(0);
  const heading = headingOf(head, dialect, warnings);
  await cursor.ahead(0);
  const columns = columnsOf(heading, dialect, reading);
  const having = (role: Column['role']) => columns.filter((column) => column.role === role);

  const channels = having('channel');
  if (channels.length === 0) throw invalidSignal('it has no column of samples');
  const labels = channels.map(({ label }) => label);
  const chosen = pickChannels(labels, reading).map((index) => channels[index]);
  const words = having('words');
  if (words.length > 0 && !reading.channels) {
    warnings.push(`left out for want of numbers: ${listed(words.map(nameOf))}`);
  }
  const ruler: Column | undefined = having('time')[0] ?? having('index')[0];
  const reader = new RowReader(dialect, columns.length, ruler ? [...chosen, ruler] : chosen);
  const count = chosen.length + (ruler ? 2 : 0);
  const collector = new Collector(reading, count);
  const gaps = new Gaps();
  async function collect(lines: Line[]): Promise<void> {
    if (!ruler) gaps.note(lines);
    const blocks = reader.read(lines.filter((line) => !isComment(line)));
    for (let at = 0; at < count; at++) await collector.append(at, blocks[at]);
  }
  await collect(head.slice(head.indexOf(heading.rows[0])));
  await collect(rest);
  for await (const lines of batches) await collect(lines);
  warnings.push(...gaps.warnings());

  const isNamed = labels.some((label) => /\p{L}/u.test(label));
  if (!isNamed && columns.length > Math.max(8, collector.length)) {
    const shape = `${counted(columns.length, 'column')} and ${counted(collector.length, 'row')}`;
    throw invalidSignal(`it has ${shape}; ${sideways}`);
  }
  const ownRate = ruler && (await rateFromTimes(reading, ruler, collector, chosen.length));
  return collector.held(rateOf(reading, ownRate, 'no column of times'), chosen);
}
