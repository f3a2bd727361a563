// An atom as MPTK's books hold it, whether in text or in binary.

import { invalidBook } from '../errors';
import { quoted } from '../text';
import { checkWindowType } from './windows';

/** Sample `position + t` of a channel gets `amplitude · w(t) · cos(2π · frequency · t + phase)`. */
export interface Part {
  position: number;
  length: number;
  amplitude: number;
  phase: number;
}

export interface Atom {
  /** A Dirac has none, and its frequency and phases are 0. */
  window?: { type: string; option: number };
  /** Cycles a sample. */
  frequency: number;
  /** One for each channel. */
  parts: Part[];
}

/** Refuses a sound book for an atom that no dictionary of ours holds. `index` counts from 0. */
export function unmappable(index: number, reason: string): Error {
  return invalidBook(`atom ${index} ${reason}`);
}

export function checkKind(index: number, kind: string): void {
  if (kind === 'gabor' || kind === 'dirac') return;
  const reason = `is of type ${quoted(kind)}, and only gabor and dirac atoms can be read`;
  throw unmappable(index, reason);
}

export function checkChannels(count: number, expected: number): void {
  if (count !== expected) throw new Error(`its numChans is ${count}, and the book's ${expected}`);
}

/** The window of a Gabor atom, which must not glide. */
export function steadyWindow(index: number, type: string, option: number, chirp: number) {
  checkWindowType(type);
  if (chirp === 0) return { type, option };
  throw unmappable(index, `has a chirp of ${chirp}, and only steady frequencies can be read`);
}
