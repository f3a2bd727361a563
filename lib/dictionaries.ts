import { types } from 'node:util';
import { type Check, type Checks, integerFrom, object, positive, properties } from './check';
import { withCode, wrongType } from './errors';
import { native } from './native';
import { toFloat64, withLength } from './samples';
import { suggestion } from './suggest';
import type { Dictionary, WindowName } from './types';

/** Short windows for attacks, long ones for tones. */
export const defaultDictionaries: readonly Readonly<Dictionary>[] = Object.freeze(
  [512, 2048, 8192].map((fftSize) =>
    Object.freeze({ window: 'blackman' as const, hop: fftSize / 4, fftSize }),
  ),
);

const clamped = (value: number, least: number, most: number) =>
  Math.max(least, Math.min(value, most));

/**
 * Up to seven Blackman windows, each twice as long as the last, that suit a rate and a length:
 * 0.125 to 8 s at 128 Hz, and 6 to 372 ms at 44.1 kHz.
 */
export function dictionariesFor(signal: { sampleRate: number; length: number }): Dictionary[] {
  const given = object('signal', signal);
  const sampleRate = positive('sampleRate', given.sampleRate);
  const length = integerFrom(1)('length', given.length);
  // Signals that are sampled faster hold their tones for more samples, but for fewer seconds.
  const suited = clamped(2 ** Math.round(Math.log2(100 * Math.sqrt(sampleRate))), 2 ** 10, 2 ** 15);
  const longest = clamped(2 ** Math.floor(Math.log2(length)), 16, suited);
  // A kernel grows with the square of the ratio of its two windows. So the ladder ends at a ratio
  // of 64, and its ends are sampled less finely than its middle.
  const shortest = Math.max(16, longest / 64);
  return Array.from({ length: Math.log2(longest / shortest) + 1 }, (_, step) => {
    const windowLength = shortest * 2 ** step;
    const hop = Math.max(windowLength / 16, shortest / 4);
    return { window: 'blackman', hop, fftSize: Math.min(2 * windowLength, longest), windowLength };
  });
}

export function windowNames(): string[] {
  return [...native.windowNames];
}

const window: Check<Dictionary['window']> = (name, value) => {
  if (typeof value !== 'string') {
    if (Array.isArray(value) || types.isTypedArray(value)) {
      return new Float64Array(toFloat64(name, value));
    }
    throw wrongType(name, "a window's name or a Float64Array", value);
  }
  const family = value.toLowerCase().replace(/^truncgauss[\d.]+$/, 'truncgauss');
  if (native.windowNames.includes(family)) return value as WindowName;
  const message = `Unknown window '${value.slice(0, 40)}'. ${suggestion(value, native.windowNames)}`;
  throw withCode(new RangeError(message), 'ERR_INVALID_DICTIONARY');
};

const size = integerFrom(1);
const checks: Checks<Dictionary> = { window, hop: size, fftSize: size, windowLength: size };

/** Checks the types and makes a copy. Whether the sizes go together is for the core to say. */
export const dictionary: Check<Dictionary> = (name, value) => {
  const checked = properties(name, value, checks);
  for (const key of ['window', 'hop', 'fftSize'] as const) {
    if (!(key in checked)) checks[key](`${name}.${key}`, undefined);
  }
  if (typeof checked.window === 'object' && checked.windowLength !== undefined) {
    withLength(`${name}.window`, checked.window, checked.windowLength);
  }
  return checked as Dictionary;
};

/** The window that a dictionary's atoms have: unit energy, with its centre at index 0. */
export function windowOf(of: Dictionary): Float64Array {
  const dictionaries = [dictionary('dictionary', of)];
  return native.window({ dictionaries }, (length) => new Float64Array(length));
}
