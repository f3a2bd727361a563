import { types } from 'node:util';
import { withCode, wrongType } from './errors';
import { native } from './native';
import type { Samples } from './types';

/** Zeros, in huge pages where the system has them: page faults are most of filling a long array. */
export function allocateSamples(length: number): Float64Array {
  const samples = new Float64Array(length);
  native.prepareSamples(samples);
  return samples;
}

const copies = new WeakSet<Float64Array>();

/** For the library's own use: `isPrivate` relies on its never being handed to a caller. */
export function copyOf(samples: Samples): Float64Array {
  const copy = allocateSamples(samples.length);
  copy.set(samples);
  copies.add(copy);
  return copy;
}

/** Whether no caller can reach the array, and so none can detach it. */
export function isPrivate(samples: Float64Array): boolean {
  return copies.has(samples);
}

/** Checks the kind of array alone, so that a job can be refused before any copy is made. */
export function samplesOf(name: string, samples: unknown): Samples {
  if (Array.isArray(samples)) return samples;
  // A Buffer holds the bytes of a file far more often than samples.
  if (Buffer.isBuffer(samples)) throw wrongType(name, 'samples, not undecoded bytes', samples);
  const isBig = types.isBigInt64Array(samples) || types.isBigUint64Array(samples);
  if (types.isTypedArray(samples) && !isBig) return samples as Samples;
  throw wrongType(name, 'a Float64Array, or another array of numbers', samples);
}

/** The same array if it is a Float64Array; otherwise a converted copy, as from `copyOf`. */
export function toFloat64(name: string, value: unknown): Float64Array {
  const samples = samplesOf(name, value);
  if (types.isFloat64Array(samples)) return samples;
  if (Array.isArray(samples)) {
    const stray = samples.findIndex((sample) => typeof sample !== 'number');
    if (stray >= 0) throw wrongType(`${name}[${stray}]`, 'a number', samples[stray]);
  }
  return copyOf(samples);
}

export function withLength(name: string, array: Float64Array, length: number): Float64Array {
  if (array.length === length) return array;
  const message = `Expected ${name} to have length ${length}, but its length is ${array.length}`;
  throw withCode(new RangeError(message), 'ERR_OUT_OF_RANGE');
}
