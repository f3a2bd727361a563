// The type of each option. Their ranges and defaults are the core's.
import { capacity } from './capacity';
import * as check from './check';
import { defaultDictionaries, dictionary } from './dictionaries';
import { outOfRange, wrongType } from './errors';
import type { NativeSettings } from './native';
import type { RunControls, Settings } from './types';

export const phase = check.oneOf('timeinv', 'freqinv');

export const edges = check.oneOf('periodic', 'zeros', 'inside');

const effort: check.Check<1 | 2 | 3> = (name, value) => {
  if (value === 1 || value === 2 || value === 3) return value;
  throw (typeof value === 'number' ? outOfRange : wrongType)(name, '1, 2 or 3', value);
};

export const dictionaries: check.Check<NativeSettings['dictionaries']> = (name, value) => {
  const list = check.arrayOf(dictionary)(name, value);
  if (list.length === 0) throw outOfRange(name, 'at least one dictionary', value);
  return list;
};

const reset: check.Check<NonNullable<Settings['reset']>> = (name, value) =>
  typeof value === 'object'
    ? check.properties(name, value, { iterations: check.limitFrom(1), errorDb: check.number })
    : check.oneOf('auto', 'never')(name, value);

export const settingChecks: check.Checks<Settings> = {
  dictionaries,
  errorDb: check.number,
  maxIterations: check.limitFrom(0),
  maxAtoms: check.limitFrom(0),
  toleranceDb: check.number,
  algorithm: check.oneOf('mp', 'cyclic', 'selfProjected', 'sparse'),
  effort,
  edges,
  detrend: check.oneOf('none', 'mean', 'linear'),
  pedantic: check.boolean,
  phase,
  kernelThreshold: check.number,
  reset,
  order: check.oneOf('local', 'global'),
  threads: check.integerFrom(1),
  maxMemory: check.limitFrom(1),
};

export const controlChecks: check.Checks<RunControls> = {
  signal: (name, value) => {
    if (!(value instanceof AbortSignal)) throw wrongType(name, 'an AbortSignal', value);
    return value;
  },
  onProgress: (name, value) => {
    if (typeof value !== 'function') throw wrongType(name, 'a function', value);
    return value as NonNullable<RunControls['onProgress']>;
  },
};

/** Fills in the defaults that the core does not know. */
export function complete(settings: Settings): NativeSettings {
  const { cores: threads, bytes: maxMemory } = capacity;
  return { dictionaries: defaultDictionaries, threads, maxMemory, ...settings };
}
