// What a page holds: this as JSON, and its arrays as one deflated block. Both sides include this file.

import type { Extent } from '../../extent';
import type { Shading } from '../picture/colours';

export interface PageLayer extends Extent {
  name: string;
  hop: number;
  fftSize: number;
  windowLength: number;
}

export interface PageChannel {
  /** Empty for the only channel, unless it has a label. */
  name: string;
  /** Of the samples; may be empty. */
  unit: string;
  /** In that unit, by sample. */
  trend?: { offset: number; slope: number };
  /** The page's atoms in each layer. */
  counts: number[];
}

export interface PageData {
  title: string;
  /** Under the title. */
  facts: string[];
  /** What the page leaves out of the book. */
  omissions: string[];
  sampleRate: number;
  length: number;
  paddedLength: number;
  /** The sample of the padding from which on atoms lie before the start. */
  beforeStart: number;
  layers: PageLayer[];
  channels: PageChannel[];
  shading: Shading;
  /** What the stored amplitudes are shares of, so that any of them fits single precision. */
  scale: number;
  /** Where the map starts, in seconds and hertz. */
  view: { from: number; to: number; maxFrequency: number };
}

/** The arrays in `bytes`, or in new ones. Atoms are ordered by channel, layer and frame. */
export function arraysOf(
  { layers, channels }: Pick<PageData, 'layers' | 'channels'>,
  bytes?: ArrayBuffer,
) {
  const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
  const count = sum(channels.map(({ counts }) => sum(counts)));
  const lengths = [...Array<number>(6).fill(count), ...layers.map((layer) => layer.windowLength)];
  const buffer = bytes ?? new ArrayBuffer(4 * sum(lengths));
  const place = (index: number) =>
    [buffer, 4 * sum(lengths.slice(0, index)), lengths[index]] as const;
  return {
    buffer,
    count,
    frame: new Uint32Array(...place(0)),
    bin: new Uint32Array(...place(1)),
    /** 0 for the strongest of the page. */
    rank: new Uint32Array(...place(2)),
    /** As `describeAtoms` gives them. */
    amplitude: new Float32Array(...place(3)),
    phase: new Float32Array(...place(4)),
    /** Whole decibels below the strongest. */
    depth: new Uint32Array(...place(5)),
    /** With a peak of 1, and the centre first. */
    windows: layers.map((_, layer) => new Float32Array(...place(6 + layer))),
  };
}

export type PageArrays = ReturnType<typeof arraysOf>;
