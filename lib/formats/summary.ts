import { windowOf } from '../index';
import type { Book, Dictionary, Trend } from '../types';
import { rounded, timeSpan } from './text';

/** One dictionary of a book, as a legend or a report words it. */
export interface LayerSummary {
  name: string;
  /** Samples. */
  windowLength: number;
  /** The same, with a unit of time. */
  duration: string;
  atoms: number;
}

function windowLengthOf(dictionary: Dictionary): number {
  return dictionary.windowLength ?? windowOf(dictionary).length;
}

/** As the command's `-d` spells it. */
export function dictionaryName(dictionary: Dictionary): string {
  const { window, hop, fftSize } = dictionary;
  const length = windowLengthOf(dictionary);
  const name = `${typeof window === 'string' ? window : 'custom'},${hop},${fftSize}`;
  return length === fftSize ? name : `${name},${length}`;
}

function countsOf({ dictionaries, atoms }: Book): number[] {
  const counts = dictionaries.map(() => 0);
  for (let atom = 0; atom < atoms.count; atom++) counts[atoms.dictionary[atom]]++;
  return counts;
}

/** `counts` are the atoms of each dictionary, where the caller knows them. */
export function summarize(book: Book, sampleRate: number, counts = countsOf(book)): LayerSummary[] {
  return book.dictionaries.map((dictionary, index) => {
    const windowLength = windowLengthOf(dictionary);
    const duration = timeSpan(windowLength / sampleRate);
    return { name: dictionaryName(dictionary), windowLength, duration, atoms: counts[index] };
  });
}

/** "trend 5000 µV − 0.2 µV/s". */
export function trendWords(trend: Trend, sampleRate: number, unit: string): string {
  const perSecond = trend.slope * sampleRate;
  const offset = `trend ${rounded(trend.offset, 4)} ${unit}`.trim();
  const slope = `${rounded(Math.abs(perSecond))} ${unit && !unit.includes('/') ? `${unit}/s` : `${unit} a second`.trim()}`;
  return perSecond === 0 ? offset : `${offset} ${perSecond < 0 ? '-' : '+'} ${slope}`;
}
