import { types } from 'node:util';
import { integerFrom, number, object } from './check';
import { outOfRange, withCode, wrongType } from './errors';
import { type NativeSettings, native } from './native';
import { complete, dictionaries, edges, phase } from './options';
import type { Atoms, Book, Trend } from './types';

/** The part of a book that says what it sounds like. */
export type Score = Pick<Book, 'atoms' | 'length' | 'dictionaries' | 'phase'> &
  Partial<Pick<Book, 'paddedLength' | 'edges' | 'trend'>>;

const columns = [
  ['dictionary', 'a Uint8Array', types.isUint8Array],
  ['frame', 'a Uint32Array', types.isUint32Array],
  ['bin', 'a Uint32Array', types.isUint32Array],
  ['re', 'a Float64Array', types.isFloat64Array],
  ['im', 'a Float64Array', types.isFloat64Array],
] as const;

function checkColumns(value: unknown): Atoms {
  const atoms = { ...object('book.atoms', value) };
  const count = integerFrom(0)('book.atoms.count', atoms.count);
  for (const [key, expected, isExpected] of columns) {
    const column = atoms[key];
    if (!isExpected(column)) throw wrongType(`book.atoms.${key}`, expected, column);
    if (column.length < count) {
      const message = `Expected book.atoms.${key} to hold ${count} atoms, but it has ${column.length}`;
      throw withCode(new RangeError(message), 'ERR_INVALID_ATOM');
    }
  }
  return atoms as unknown as Atoms;
}

/** The book's trend, checked, if it has one. */
export function trendOf({ trend }: Score): Trend | undefined {
  if (trend === undefined) return undefined;
  const [offset, slope] = (['offset', 'slope'] as const).map((key) => {
    const name = `book.trend.${key}`;
    const value = number(name, object('book.trend', trend)[key]);
    if (!Number.isFinite(value)) throw outOfRange(name, 'a finite number', value);
    return value;
  });
  return { offset, slope };
}

/** Checks all of a book but its trend and the values of its atoms, and returns what the addon needs. */
export function openBook(value: Score): [settings: NativeSettings, length: number, atoms: Atoms] {
  const book = object('book', value);
  const settings = complete({
    dictionaries: dictionaries('book.dictionaries', book.dictionaries),
    phase: phase('book.phase', book.phase),
    edges: edges('book.edges', book.edges ?? 'periodic'),
  });
  const length = integerFrom(1)('book.length', book.length);
  const padded = native.paddedLength(settings, length);
  if (book.paddedLength !== undefined && book.paddedLength !== padded) {
    throw outOfRange('book.paddedLength', `${padded} for a length of ${length}`, book.paddedLength);
  }
  return [settings, length, checkColumns(book.atoms)];
}

/** Throws unless `book` can be synthesised. */
export function checkBook(book: Score): void {
  native.synthesize(...openBook(book));
  trendOf(book);
}
