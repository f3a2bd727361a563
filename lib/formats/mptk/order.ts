// MPTK lists atoms as it picked them, and may repeat one. A book of ours has each once, in order.

import { allocateAtoms } from '../../engine';
import type { Atoms } from '../../types';
import type { Budget } from '../budget';

/** What `ordered` takes for each atom, beside its result. */
export const sortingBytes = 8;

/** The atoms' indices by dictionary, frame and bin: a radix sort, since that can pause. */
async function sortedIndices({ count, dictionary, frame, bin }: Atoms, budget: Budget) {
  let [order, spare] = [new Uint32Array(count), new Uint32Array(count)];
  await budget.inSlices(count, (first, end) => {
    for (let at = first; at < end; at++) order[at] = at;
  });
  const starts = new Uint32Array(257);
  for (const keys of [bin, frame, dictionary]) {
    for (let shift = 0; shift < 8 * keys.BYTES_PER_ELEMENT; shift += 8) {
      starts.fill(0);
      await budget.inSlices(count, (first, end) => {
        for (let at = first; at < end; at++) starts[((keys[at] >>> shift) & 255) + 1]++;
      });
      if (starts.includes(count)) continue;
      for (let digit = 1; digit < 256; digit++) starts[digit] += starts[digit - 1];
      await budget.inSlices(count, (first, end) => {
        for (let at = first; at < end; at++) {
          spare[starts[(keys[order[at]] >>> shift) & 255]++] = order[at];
        }
      });
      [order, spare] = [spare, order];
    }
  }
  return order;
}

export async function ordered(atoms: Atoms, budget: Budget): Promise<Atoms> {
  const { dictionary, frame, bin, re, im } = atoms;
  const order = await sortedIndices(atoms, budget);
  const isNew = (at: number) => {
    const [one, other] = [order[at], order[at - 1]];
    return (
      bin[one] !== bin[other] ||
      frame[one] !== frame[other] ||
      dictionary[one] !== dictionary[other]
    );
  };
  let distinct = 0;
  await budget.inSlices(atoms.count, (first, end) => {
    for (let at = first; at < end; at++) if (isNew(at)) distinct++;
  });
  const result = allocateAtoms(distinct);
  let to = -1;
  await budget.inSlices(atoms.count, (first, end) => {
    for (let at = first; at < end; at++) {
      const from = order[at];
      if (isNew(at)) to++;
      result.dictionary[to] = dictionary[from];
      result.frame[to] = frame[from];
      result.bin[to] = bin[from];
      result.re[to] += re[from];
      result.im[to] += im[from];
      if (!Number.isFinite(result.re[to] + result.im[to])) {
        throw new Error(`atom ${from}: amp is too large`);
      }
    }
  });
  return result;
}
