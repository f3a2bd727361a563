// Floats without a header.

import { invalidSignal } from '../errors';
import { viewOf } from '../source';
import { counted } from '../text';
import { pickChannels, rateOf } from './channels';
import { Collector, unnamed } from './collector';
import type { HeldSignal, Reading } from './reading';
import { type Records, readRecords, recordsHeld, type SampleReader } from './records';
import type { RawLayout } from './types';

type Encoding = RawLayout['encoding'];

const encodings: Record<Encoding, { sampleBytes: number; read: SampleReader }> = {
  float32: { sampleBytes: 4, read: (view, at) => view.getFloat32(at, true) },
  float64: { sampleBytes: 8, read: (view, at) => view.getFloat64(at, true) },
};

function valuesIn(head: Buffer, encoding: Encoding): Float64Array {
  const { sampleBytes, read } = encodings[encoding];
  const view = viewOf(head);
  return new Float64Array(Math.floor(head.length / sampleBytes)).map((_, at) =>
    read(view, at * sampleBytes),
  );
}

/**
 * Samples have ordinary sizes, and each is about as large as the last. Other bytes, read as
 * floats, leap over dozens of powers of two.
 */
function areSamples(values: Float64Array): boolean {
  const sizes = values.filter((value) => value !== 0).map((value) => Math.log2(Math.abs(value)));
  let [leaps, ordinary] = [0, 0];
  sizes.forEach((size, at) => {
    const leap = at === 0 ? 0 : Math.abs(size - sizes[at - 1]);
    leaps += Number.isNaN(leap) ? 64 : Math.min(leap, 64);
    if (Math.abs(size) < 64) ordinary++;
  });
  return values.length > 0 && leaps <= 6 * sizes.length && 2 * ordinary >= sizes.length;
}

/** The floats that a file starts with, if its bytes are any. Silence counts as `float32`. */
export function encodingOf(head: Buffer): Encoding | undefined {
  const singles = valuesIn(head, 'float32');
  // Whole numbers in double precision read as singles with a zero before each.
  const filled = (parity: number) =>
    singles.filter((value, at) => at % 2 === parity && value !== 0);
  const isHollow = filled(0).length === 0 && filled(1).length >= 8;
  if (!isHollow && areSamples(singles)) return 'float32';
  return areSamples(valuesIn(head, 'float64')) ? 'float64' : undefined;
}

export async function readRaw(reading: Reading, layout: RawLayout): Promise<HeldSignal> {
  const { encoding, channelCount = 1 } = layout;
  const { sampleBytes, read } = encodings[encoding];
  const picked = pickChannels(Array(channelCount).fill(''), reading);
  const sampleRate = rateOf(reading, undefined);
  const recordBytes = sampleBytes * channelCount;
  const records: Records = {
    start: 0,
    recordBytes,
    sampleBytes,
    count: Infinity,
    runLength: 1,
    read,
  };
  const collector = new Collector(reading, picked.length, recordsHeld(reading, records));
  const runs = picked.map((index, channel) => ({ channel, offset: index * sampleBytes }));
  await readRecords(reading, records, runs, collector);
  const rest = (await reading.cursor.peek(recordBytes)).length;
  if (rest > 0) {
    throw invalidSignal(
      `its size does not fit ${counted(channelCount, 'channel')} of ${encoding}: ` +
        `it has ${counted(rest, 'byte')} to spare`,
    );
  }
  return collector.held(
    sampleRate,
    picked.map(() => unnamed),
  );
}
