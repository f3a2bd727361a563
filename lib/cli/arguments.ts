// The syntax of flags' values. What values make sense is for the API to say.

import { InvalidArgumentError } from 'commander';
import type { ChannelName, RawLayout } from '../formats/signal/types';
import { isNumber } from '../formats/text';
import { warn } from './terminal';

export function number(text: string): number {
  if (!isNumber(text)) throw new InvalidArgumentError('Expected a number.');
  return Number(text);
}

export function count(text: string): number {
  const value = number(text);
  if (!Number.isSafeInteger(value) || value < 0) {
    throw new InvalidArgumentError('Expected a whole number, not below 0.');
  }
  return value;
}

export function signalToNoise(text: string): number {
  const value = number(text);
  if (value < 0) throw new InvalidArgumentError(`An SNR is positive; did you mean ${-value}?`);
  return value;
}

export function bytes(text: string): number {
  const [, amount, prefix] = /^(\d+\.?\d*) ?([KMGT]?)(?:i?B)?$/i.exec(text) ?? [];
  if (!amount) throw new InvalidArgumentError('Expected a size such as 500M or 2G.');
  return Math.round(
    Number(amount) * 1024 ** ['', 'K', 'M', 'G', 'T'].indexOf(prefix.toUpperCase()),
  );
}

export function indices(text: string): number[] {
  if (!/^\d+(, ?\d+)*$/.test(text)) throw new InvalidArgumentError('Expected indices such as 0,2.');
  return [...new Set(text.split(',').map(Number))];
}

export function rate(text: string): number {
  const value = number(text);
  if (!(value > 0 && value < Infinity)) throw new InvalidArgumentError('Expected hertz, above 0.');
  return value;
}

/** Digits are an index. A label that is all digits, or holds a comma, goes in double quotes. */
export function channels(text: string): ChannelName[] {
  const name = /\s*(?:"([^"]*)"\s*|([^,]*))(?:,|$)/gy;
  const names = [...text.matchAll(name)].slice(0, -1).map(([, label, word]) => {
    return label ?? (/^\d+$/.test(word.trim()) ? Number(word) : word.trim());
  });
  if (names.length === 0 || names.includes('')) {
    throw new InvalidArgumentError('Expected labels or indices, such as C3,C4 or 0,2.');
  }
  return [...new Set(names)];
}

export function rawLayout(text: string): RawLayout {
  const [, encoding, channelCount = 1] =
    /^(float32|float64)(?:, ?([1-9]\d{0,3}))?$/.exec(text) ?? [];
  if (!encoding) throw new InvalidArgumentError('Expected float32 or float64, or as in float32,4.');
  return { encoding: encoding as RawLayout['encoding'], channelCount: Number(channelCount) };
}

export type Layers = number[] | 'transients' | 'tones';

export function layers(text: string): Layers {
  if (text === 'transients' || text === 'tones') return text;
  if (/^\d/.test(text)) return indices(text);
  throw new InvalidArgumentError('Expected transients, tones, or indices such as 0,2.');
}

/** Collects the values of a flag that may be given several times. */
export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export interface DictionaryArgument {
  /** A name, or `@` and the path of a file of samples. */
  window: string;
  hop: number;
  fftSize: number;
  windowLength?: number;
}

function dictionary(text: string): DictionaryArgument {
  const [, window, hop, fftSize, windowLength] =
    /^(.*?\S)\s*,\s*(\d+)\s*,\s*(\d+)(?:\s*,\s*(\d+))?$/.exec(text) ?? [];
  if (!window || /^[^@].*,/.test(window)) {
    throw new InvalidArgumentError(
      `Expected window,hop,fftSize[,windowLength] as in blackman,512,2048, with ":" between ` +
        `dictionaries, but received "${text}".`,
    );
  }
  return {
    window: window.startsWith('@') ? window : window.toLowerCase(),
    hop: Number(hop),
    fftSize: Number(fftSize),
    ...(windowLength ? { windowLength: Number(windowLength) } : {}),
  };
}

export function dictionaries(text: string): DictionaryArgument[] {
  // A colon before a slash belongs to a path on Windows. LTFAT allows one at the end.
  const parts = text.replace(/:\s*$/, '').split(/:(?![\\/])/);
  return parts.map((part) => dictionary(part.trim()));
}

/** `file` is one of MPTK's. */
export type DictionaryChoice = DictionaryArgument[] | 'auto' | { file: string };

export function dictionaryChoice(text: string, earlier?: DictionaryChoice): DictionaryChoice {
  if (earlier) warn('only the last -d counts, as in multigabormpd; join dictionaries with ":"');
  if (/\.xml$/i.test(text)) return { file: text };
  return text.trim().toLowerCase() === 'auto' ? 'auto' : dictionaries(text);
}
