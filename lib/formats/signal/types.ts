import type { ReadOptions } from '../audio/types';

/** A channel by its label, or by its index from 0. */
export type ChannelName = string | number;

/** How a file without a header holds its samples: little-endian, with the channels in turn. */
export interface RawLayout {
  encoding: 'float32' | 'float64';
  /** Default: 1. */
  channelCount?: number;
}

/** What to read from a file, and what it does not say itself. */
export interface SignalChoices {
  /** Hertz. It overrules the file's own, with a warning. */
  sampleRate?: number;
  /** Default: all. */
  channels?: readonly ChannelName[];
  raw?: RawLayout;
}

export interface ReadSignalOptions extends SignalChoices, ReadOptions {}

export interface Signal {
  /** Hertz. */
  sampleRate: number;
  /** Of equal length, in the file's physical units. Audio has its full scale at ±1. */
  channels: Float64Array[];
  /** One for each channel; empty where the file gives none. */
  labels: string[];
  units: string[];
  /** What was wrong with the file without making it unreadable, and what had to be assumed. */
  warnings: string[];
}
