// What each column of a table is: its times, an index, a channel, or words.

import { quoted } from '../../text';
import type { Reading } from '../reading';
import { cellsOf, clockIn, numberIn } from './cells';
import type { Dialect } from './dialect';
import type { ColumnName, Heading } from './heading';

export interface Column extends ColumnName {
  /** From 0. */
  place: number;
  role: 'time' | 'index' | 'channel' | 'words';
  /** Of a time: whether it is written as a clock shows it. */
  isClock?: boolean;
  /** Of a time: the seconds in its unit, where that is known. */
  seconds?: number;
}

const timeName =
  /^((elapsed|relative|rel|unix|lsl)[ _]?)?(time ?_?stamps?|times?|date ?_?time|elapsed|zeit|temps|tiempo|tempo|tijd|tid|czas|время)([ _]?(in[ _])?(?<unit>[a-zµμ]+))?$/i;
/** These may name something else, as T does a temperature. */
const shortTimeName = /^(t|t[ _](?<unit>\S+)|(?<bare>[mµμu]?s|m?secs?|(milli)?seconds?))$/i;
const indexName =
  /^(|#|n|i|nr?o?\.?|id|idx|index|row|frame|samples?([ _]?(index|number|no\.?|#))?|unnamed: 0)$/i;

const timeUnits: [RegExp, number][] = [
  [/^(s|secs?|seconds?|sek|sekunden)$/i, 1],
  [/^(ms|msecs?|millis(econds?)?)$/i, 1e-3],
  [/^([uµμ]s(ecs?)?|micros(econds?)?)$/i, 1e-6],
  [/^(ns|nsecs?|nanos(econds?)?)$/i, 1e-9],
  [/^(min|mins|minutes?)$/i, 60],
  [/^(h|hrs?|hours?)$/i, 3600],
  [/^(d|days?)$/i, 86_400],
];

const secondsIn = (unit = '') => timeUnits.find(([pattern]) => pattern.test(unit))?.[1];

/** How the values of the head go on. One gap does not hide what a column is meant to be. */
function courseOf(cells: string[], { mark = '.' }: Dialect) {
  const values = cells.map((cell) => numberIn(cell, mark)).filter(Number.isFinite);
  const stepsOver = (rows: number) =>
    values.slice(rows).map((value, at) => (value - values[at]) / rows);
  const mostly = (steps: number[], test: (step: number) => boolean) =>
    steps.length > 0 && steps.filter(test).length >= 0.75 * steps.length;
  // Over many rows rounding evens out, and the curve of a slow signal shows.
  const rows = Math.max(1, values.length >> 4);
  const steps = stepsOver(rows);
  const usual = steps.toSorted((one, other) => one - other)[steps.length >> 1];
  const span = values[values.length - 1] - values[0];
  const rises = usual > 0 && span > (usual * steps.length) / 2;
  const isUsual = (step: number) => Math.abs(step / usual - 1) < 0.02 + 0.5 / rows;
  return {
    rises,
    isEven: rises && steps.length > 1 && mostly(steps, isUsual),
    counts: values.every(Number.isInteger) && mostly(stepsOver(1), (step) => step === 1),
  };
}

function columnOf(place: number, heading: Heading, dialect: Dialect, cells: string[]): Column {
  const name = heading.names?.[place] ?? { label: '', unit: '' };
  const column = (role: Column['role'], more = {}) => ({ ...name, place, role, ...more });
  if (!heading.hasValues[place]) return column('words');
  if (2 * cells.filter(clockIn).length > cells.length) {
    return column('time', { isClock: true, seconds: 1 });
  }
  const { rises, isEven, counts } = courseOf(cells, dialect);
  const [long, short] = [timeName, shortTimeName].map((pattern) => pattern.exec(name.label));
  const suffix = (long ?? short)?.groups?.unit ?? short?.groups?.bare;
  const seconds = secondsIn(name.unit || suffix);
  const mayBeTime = seconds !== undefined || !(name.unit || suffix);
  if (long && mayBeTime) return column('time', { seconds });
  if (heading.hasValues.length === 1) return column('channel');
  if ((indexName.test(name.label) || long) && (name.label || place === 0) && counts) {
    return column('index');
  }
  const isFirst = place === 0;
  if (
    mayBeTime &&
    ((short && rises && (isEven || seconds || name.label === 't')) || (isFirst && seconds && rises))
  ) {
    return column('time', { seconds });
  }
  return column(isFirst && !name.label && isEven ? 'time' : 'channel');
}

export function nameOf({ label, place }: Column): string {
  return `column ${label ? quoted(label) : place + 1}`;
}

export function columnsOf(heading: Heading, dialect: Dialect, reading: Reading): Column[] {
  const rows = heading.rows.map(({ text }) => cellsOf(text, dialect.separator));
  const cellsAt = (place: number) => rows.map((row) => row[place] ?? '');
  const columns = heading.hasValues.map((_, at) => columnOf(at, heading, dialect, cellsAt(at)));
  const [first] = columns;
  // A name that we do not know may still be a word for time.
  if (
    first.role === 'channel' &&
    columns.length > 1 &&
    !columns.some(({ role }) => role === 'time')
  ) {
    const { isEven, counts } = courseOf(cellsAt(0), dialect);
    if (isEven && reading.sampleRate === undefined && !counts) {
      first.role = 'time';
      reading.warnings.push(`${nameOf(first)} rises evenly, so it is taken as the time in seconds`);
      first.seconds = 1;
    } else if (isEven && !reading.channels) {
      reading.warnings.push(`${nameOf(first)} rises as times do, but is read as a channel`);
    }
  }
  return columns;
}
