// Checks of arguments. Each returns the value with its type, or throws.
import { types } from 'node:util';
import { outOfRange, withCode, wrongType } from './errors';
import { suggestion } from './suggest';

export type Check<T> = (name: string, value: unknown) => T;

/** A check for each property that an object may have. */
export type Checks<T> = { [Key in keyof T]-?: Check<Exclude<T[Key], undefined>> };

export const number: Check<number> = (name, value) => {
  if (typeof value !== 'number') throw wrongType(name, 'a number', value);
  if (Number.isNaN(value)) throw outOfRange(name, 'a number', value);
  return value;
};

export const positive: Check<number> = (name, value) => {
  const checked = number(name, value);
  if (checked <= 0 || checked === Infinity) throw outOfRange(name, 'positive and finite', value);
  return checked;
};

export const boolean: Check<boolean> = (name, value) => {
  if (typeof value !== 'boolean') throw wrongType(name, 'true or false', value);
  return value;
};

export function integerFrom(least: number): Check<number> {
  return (name, value) => {
    const expected = `an integer of at least ${least}`;
    if (typeof value !== 'number') throw wrongType(name, expected, value);
    if (!Number.isInteger(value) || value < least) throw outOfRange(name, expected, value);
    return value;
  };
}

/** Infinity stands for no limit. */
export function limitFrom(least: number): Check<number> {
  return (name, value) => (value === Infinity ? value : integerFrom(least)(name, value));
}

export function oneOf<const Word extends string>(...words: Word[]): Check<Word> {
  return (name, value) => {
    if (words.includes(value as Word)) return value as Word;
    const expected = words.map((word) => `'${word}'`).join(' or ');
    throw (typeof value === 'string' ? outOfRange : wrongType)(name, expected, value);
  };
}

export function arrayOf<T>(check: Check<T>): Check<T[]> {
  return (name, value) => {
    if (!Array.isArray(value)) throw wrongType(name, 'an array', value);
    return Array.from(value, (item, index) => check(`${name}[${index}]`, item));
  };
}

export const object: Check<Record<string, unknown>> = (name, value) => {
  if (typeof value !== 'object' || !value || Array.isArray(value) || ArrayBuffer.isView(value)) {
    throw wrongType(name, 'an object', value);
  }
  return value as Record<string, unknown>;
};

export const float64Array: Check<Float64Array> = (name, value) => {
  if (!types.isFloat64Array(value)) throw wrongType(name, 'a Float64Array', value);
  return value;
};

/** A checked copy of the properties that are not undefined. Any that has no check is refused. */
export function properties<T>(name: string, value: unknown, checks: Checks<T>): Partial<T> {
  const checked: Partial<T> = {};
  const prefix = name === 'options' ? '' : `${name}.`;
  for (const [key, given] of Object.entries(object(name, value))) {
    if (!Object.hasOwn(checks, key)) {
      const message = `Unknown option '${prefix}${key}'. ${suggestion(key, Object.keys(checks))}`;
      throw withCode(new TypeError(message), 'ERR_UNKNOWN_OPTION');
    }
    const known = key as keyof T;
    if (given !== undefined) checked[known] = checks[known](prefix + key, given);
  }
  return checked;
}
