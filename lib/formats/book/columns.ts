// A book's atoms as columns.

import { outOfRange, wrongType } from '../../errors';
import type { Atoms } from '../../types';
import type { Budget } from '../budget';

export const atomColumns = ['dictionary', 'frame', 'bin', 're', 'im'] as const;
export type ColumnName = (typeof atomColumns)[number];

export const bytesPerAtom = 25;

/** A view, not a copy. */
export function sliceOf({ dictionary, frame, bin, re, im }: Atoms, first: number, end: number) {
  return {
    count: end - first,
    dictionary: dictionary.subarray(first, end),
    frame: frame.subarray(first, end),
    bin: bin.subarray(first, end),
    re: re.subarray(first, end),
    im: im.subarray(first, end),
  };
}

/** Views of at most `size` atoms each. */
export function* slicesOf(atoms: Atoms, size: number): Iterable<Atoms> {
  for (let first = 0; first < atoms.count; first += size) {
    yield sliceOf(atoms, first, Math.min(first + size, atoms.count));
  }
}

/** Stores entry `index` of a stored list in a typed array, which would wrap and truncate it in silence. */
export function store(
  into: Atoms[ColumnName],
  at: number,
  value: unknown,
  list: string,
  index = at,
): void {
  if (typeof value !== 'number') throw wrongType(`${list}[${index}]`, 'a number', value);
  into[at] = value;
  if (into[at] === value) return;
  const expected = into instanceof Float64Array ? 'finite' : 'an index in range';
  throw outOfRange(`${list}[${index}]`, expected, value);
}

function mixed(hash: number, word: number, factor: number): number {
  const product = Math.imul(hash ^ word, factor);
  return product ^ (product >>> 15);
}

/**
 * Tells edited atoms from those whose error was measured. It is a sum of hashes, so that sorting
 * the rows is no edit. It is stored in books: it must never change.
 */
export async function checksumOf(atoms: Atoms, budget: Budget): Promise<string> {
  const { count, dictionary, frame, bin, re, im } = atoms;
  const atom = new DataView(new ArrayBuffer(28));
  const sums = new Uint32Array(2);
  await budget.inSlices(count, (first, end) => {
    for (let index = first; index < end; index++) {
      // Adding 0 turns −0, which not every tool keeps, into 0.
      atom.setFloat64(0, re[index] + 0, true);
      atom.setFloat64(8, im[index] + 0, true);
      atom.setUint32(16, dictionary[index], true);
      atom.setUint32(20, frame[index], true);
      atom.setUint32(24, bin[index], true);
      let one = 1;
      let other = 2;
      for (let at = 0; at < 28; at += 4) {
        const word = atom.getInt32(at, true);
        one = mixed(one, word, 0x85ebca6b);
        other = mixed(other, word, 0xc2b2ae35);
      }
      sums[0] += mixed(one, other, 0x27d4eb2f);
      sums[1] += mixed(other, 0, 0x165667b1);
    }
  });
  return Array.from(sums, (sum) => sum.toString(16).padStart(8, '0')).join('');
}
