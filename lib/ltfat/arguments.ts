// LTFAT's optional arguments: first values by position, then flags and key-value pairs in any order.
import { types } from 'node:util';
import { type Check, number } from '../check';
import { outOfRange, withCode, wrongType } from '../errors';
import { toFloat64 } from '../samples';
import { suggestion } from '../suggest';

export interface Syntax<Values> {
  positional: readonly (keyof Values & string)[];
  keys: { [Key in keyof Values]?: Check<Values[Key]> };
  /** What each flag sets. Of two that set the same value, the later one wins. */
  flags: Readonly<Record<string, Partial<Values>>>;
}

export function keepsDefault(value: unknown): boolean {
  return value === undefined || value === null || (Array.isArray(value) && value.length === 0);
}

export function numberThatIs(expected: string, isValid: (value: number) => boolean): Check<number> {
  return (name, value) => {
    if (!isValid(number(name, value))) throw outOfRange(name, expected, value);
    return value as number;
  };
}

export const finite: Check<number> = numberThatIs('finite', Number.isFinite);

export const finiteSamples: Check<Float64Array> = (name, value) => {
  const samples = toFloat64(name, value);
  if (samples.length === 0) throw outOfRange(name, 'at least one number', []);
  const stray = samples.findIndex((sample) => !Number.isFinite(sample));
  if (stray >= 0) throw outOfRange(`${name}[${stray}]`, 'finite', samples[stray]);
  return samples;
};

/** Flags that each set `key` to their own name. */
export function flagsFor<Key extends string, const Word extends string>(
  key: Key,
  ...words: Word[]
): Record<string, Record<Key, Word>> {
  return Object.fromEntries(words.map((word) => [word, { [key]: word } as Record<Key, Word>]));
}

/** Only the values that were given. */
export function parse<Values>(
  args: readonly unknown[],
  { positional, keys, flags }: Syntax<Values>,
): Partial<Values> {
  const values: Partial<Values> = {};
  const checks = keys as Record<string, Check<unknown>>;
  const rest = [...args];
  const take = (key: string): void => {
    const value = rest.shift();
    if (!keepsDefault(value)) Object.assign(values, { [key]: checks[key](key, value) });
  };
  for (const key of positional) if (typeof rest[0] !== 'string') take(key);
  while (rest.length > 0) {
    const word = rest.shift();
    if (word === undefined) continue;
    if (typeof word !== 'string') {
      throw wrongType('the next argument', 'a flag or the name of a key', word);
    }
    if (Object.hasOwn(flags, word)) {
      Object.assign(values, flags[word]);
    } else if (!Object.hasOwn(checks, word)) {
      const known = [...Object.keys(flags), ...Object.keys(checks)];
      const message = `Unknown flag or key '${word.slice(0, 40)}'. ${suggestion(word, known)}`;
      throw withCode(new TypeError(message), 'ERR_UNKNOWN_OPTION');
    } else if (rest.length === 0) {
      throw wrongType(`'${word}'`, 'followed by its value', undefined);
    } else {
      take(word);
    }
  }
  return values;
}

export function toSignal(f: unknown): Float64Array {
  if (Array.isArray(f) && (Array.isArray(f[0]) || types.isTypedArray(f[0]))) {
    const message =
      'Expected f to be a single channel, but received an array of arrays. ' +
      'Pass the channels one at a time';
    throw withCode(new TypeError(message), 'ERR_INVALID_ARG_TYPE');
  }
  const signal = toFloat64('f', f);
  if (signal.length === 0) throw outOfRange('f', 'at least one sample', []);
  return signal;
}
