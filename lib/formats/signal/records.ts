// Binary samples, in records of one size. A record holds a run of samples of each channel: one
// sample in raw floats and most arrays, and about a second in EDF.

import { viewOf } from '../source';
import type { Collector } from './collector';
import type { Reading } from './reading';

export type SampleReader = (view: DataView, at: number) => number;

/** Where a channel is in each record. */
export interface Run {
  /** Its index in the collector. */
  channel: number;
  /** Bytes. */
  offset: number;
  /** A sample is `gain · (stored + shift)`. */
  gain?: number;
  shift?: number;
}

export interface Records {
  /** Bytes. */
  start: number;
  recordBytes: number;
  sampleBytes: number;
  /** The most to read. */
  count: number;
  /** Samples in each run. */
  runLength: number;
  read: SampleReader;
  /** Sees the bytes of each record. */
  inspect?(record: Buffer): void;
}

const blockBytes = 2 ** 18;
const blockLength = 2 ** 16;

/** How many of the records the file holds, or 0 where its size is not known yet. */
export function recordsHeld({ cursor }: Reading, { start, recordBytes, count }: Records): number {
  const { size = 0 } = cursor.input;
  return Math.max(0, Math.min(count, Math.floor((size - start) / recordBytes)));
}

/** Fills `into` with a run's samples from `first` on, counted through the records in `view`. */
function convert(view: DataView, records: Records, run: Run, first: number, into: Float64Array) {
  const { recordBytes, sampleBytes, runLength, read } = records;
  const { offset, gain = 1, shift = -0 } = run;
  let start = Math.floor(first / runLength) * recordBytes + offset;
  for (let at = 0, sample = first % runLength; at < into.length; at++) {
    into[at] = gain * (read(view, start + sample * sampleBytes) + shift);
    if (++sample < runLength) continue;
    sample = 0;
    start += recordBytes;
  }
}

/** Reads whole records until their count or the end of the file, and returns how many. */
export async function readRecords(
  { cursor, budget }: Reading,
  records: Records,
  runs: readonly Run[],
  collector: Collector,
): Promise<number> {
  const { start, recordBytes, count, runLength, inspect } = records;
  if (start + recordBytes > (cursor.input.size ?? Infinity)) return 0;
  const held = recordBytes > blockBytes ? recordBytes : 0;
  budget.take(held, 'one record of it', 'Its header may be damaged');
  const scratch = new Float64Array(blockLength);
  let done = 0;
  for (cursor.position = start; done < count; ) {
    const bytes = await cursor.ahead(recordBytes);
    const usable = Math.min(bytes.length, Math.max(recordBytes, blockBytes));
    const whole = Math.min(count - done, Math.floor(usable / recordBytes));
    if (whole === 0) break;
    for (let at = 0; inspect && at < whole; at++) {
      inspect(bytes.subarray(at * recordBytes, (at + 1) * recordBytes));
    }
    for (const run of runs) {
      for (let first = 0; first < whole * runLength; first += blockLength) {
        const block = scratch.subarray(0, whole * runLength - first);
        convert(viewOf(bytes), records, run, first, block);
        await collector.append(run.channel, block);
      }
    }
    cursor.position += whole * recordBytes;
    done += whole;
  }
  budget.giveBack(held);
  return done;
}
