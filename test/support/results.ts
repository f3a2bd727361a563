// What the tests ask of any decomposition.
import type { Atoms, Decomposition } from 'multigabor';
import { expect } from 'vitest';
import { errorDb, type Place } from './textbook';

export const algorithms = ['mp', 'cyclic', 'selfProjected'] as const;

/** Each algorithm in each order that it runs in. */
export const ways = [
  ...(['global', 'local'] as const).flatMap((order) =>
    algorithms.map((algorithm) => ({ order, algorithm })),
  ),
  { order: 'local', algorithm: 'sparse' } as const,
];

export function placeOf(atoms: Atoms, index: number): Place {
  return [atoms.dictionary[index], atoms.frame[index], atoms.bin[index]];
}

/** Coefficients under keys such as `0,57,3`. */
export function byPlace(atoms: Atoms): Map<string, [re: number, im: number]> {
  return new Map(
    Array.from({ length: atoms.count }, (_, i) => [
      String(placeOf(atoms, i)),
      [atoms.re[i], atoms.im[i]],
    ]),
  );
}

const bytesOf = (array: ArrayBufferView): Buffer =>
  Buffer.from(array.buffer, array.byteOffset, array.byteLength);

/** Far quicker than `toEqual`, and its failure does not print every sample. */
export function expectSameBits(actual: ArrayBufferView, expected: ArrayBufferView): void {
  expect(bytesOf(actual).equals(bytesOf(expected)), 'the arrays are identical').toBe(true);
}

export function expectIdentical(actual: Decomposition, expected: Decomposition): void {
  const figures = ({ atoms, approximation: _, ...rest }: Decomposition) => [atoms.count, rest];
  expect(figures(actual)).toEqual(figures(expected));
  for (const column of ['dictionary', 'frame', 'bin', 're', 'im'] as const) {
    expectSameBits(actual.atoms[column], expected.atoms[column]);
  }
  expectSameBits(actual.approximation, expected.approximation);
}

export function expectTrueError(signal: Float64Array, result: Decomposition): void {
  expect(result.errorDb).toBeCloseTo(errorDb(signal, result.approximation), 6);
}

export function expectTargetMet(signal: Float64Array, result: Decomposition, target: number): void {
  expect(result.status).toBe('targetReached');
  expect(result.errorDb).toBeLessThanOrEqual(target);
  expectTrueError(signal, result);
}
