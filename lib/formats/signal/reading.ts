// What the readers share. It is apart from the public types, which must not need Node's.
import type { Cursor } from '../audio/io/cursor';
import type { Limits } from '../audio/open';
import type { HeldAudio } from '../audio/read';
import type { Signal, SignalChoices } from './types';

/** A signal that has been read, for those who work on one channel at a time. */
export interface HeldSignal extends HeldAudio, Pick<Signal, 'labels' | 'units'> {
  /** The rate in its header, if it is audio. Any other signal is a measurement. */
  audioRate?: number;
}

/** One read in progress. */
export interface Reading extends SignalChoices, Limits {
  cursor: Cursor;
  warnings: string[];
}
