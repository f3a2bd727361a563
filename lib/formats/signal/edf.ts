// EDF, EDF+ and BDF, in the physical units of their headers.

import { cutShort, seconds } from '../audio/wording';
import { invalidSignal } from '../errors';
import { counted, hertz, listed, quoted } from '../text';
import { pickChannels, rateOf } from './channels';
import { Collector } from './collector';
import { type EdfHeader, type EdfSignal, readEdfHeader } from './edf-header';
import type { HeldSignal, Reading } from './reading';
import { type Records, readRecords, recordsHeld, type SampleReader } from './records';

const readers: Record<EdfHeader['sampleBytes'], SampleReader> = {
  2: (view, at) => view.getInt16(at, true),
  3: (view, at) => (view.getInt8(at + 2) << 16) | view.getUint16(at, true),
};

/** Rounded, since 3 samples in 0.1 s are not 30 Hz in binary. */
const rateIn = ({ recordSeconds }: EdfHeader, runLength: number) =>
  Number((runLength / recordSeconds).toPrecision(15));

function checkRates(header: EdfHeader, signals: EdfSignal[], picked: number[]): void {
  const groups = new Map<number, string[]>();
  for (const index of picked) {
    const { runLength, label } = signals[index];
    const names = groups.get(runLength) ?? [];
    names.push(`${index} ${quoted(label)}`);
    groups.set(runLength, names);
  }
  if (groups.size === 1) return;
  const rates = Array.from(
    groups,
    ([runLength, names]) => `at ${hertz(rateIn(header, runLength))}, ${listed(names)}`,
  );
  throw invalidSignal(
    `its channels differ in rate: ${rates.slice(0, 40).join('; ')}. ` +
      'Pick those of one rate with --channels or channels',
  );
}

/** Follows the time that EDF+ writes at the start of each record's first annotations. */
class Gaps {
  #count = 0;
  #first = '';
  #records = 0;
  #expected = Number.NaN;

  constructor(
    private readonly header: EdfHeader,
    private readonly clock: EdfSignal,
    /** Seconds. */
    private readonly tolerance: number,
  ) {}

  inspect(record: Buffer): void {
    const { recordSeconds } = this.header;
    const { offset } = this.clock;
    const onset = Number.parseFloat(record.toString('latin1', offset, offset + 32));
    const gap = onset - this.#expected;
    if (Math.abs(gap) > this.tolerance && this.#count++ === 0) {
      this.#first = `${seconds(gap)} at ${seconds(this.#records * recordSeconds)}`;
    }
    this.#expected = onset + recordSeconds;
    this.#records++;
  }

  get warnings(): string[] {
    if (this.#count === 0) return [];
    return [
      `it has ${counted(this.#count, 'gap')}, the first of ${this.#first}; ` +
        'its parts are joined, so later times are not those of the recording',
    ];
  }
}

export async function readEdf(reading: Reading): Promise<HeldSignal> {
  const { cursor, warnings } = reading;
  const header = await readEdfHeader(cursor);
  const { recordCount: count, recordBytes, sampleBytes } = header;
  const signals = header.signals.filter(({ isAnnotations }) => !isAnnotations);
  const labels = signals.map(({ label }) => label);
  const picked = pickChannels(labels, reading);
  checkRates(header, signals, picked);
  const chosen = picked.map((index) => signals[index]);
  const [{ runLength }] = chosen;
  if (runLength === 0) throw invalidSignal('it holds no samples');
  const ownRate = rateIn(header, runLength);
  const runs = chosen.map(({ offset, calibration }, channel) => ({
    channel,
    offset,
    ...calibration(),
  }));

  const clock = header.signals.find(({ isAnnotations }) => isAnnotations);
  const gaps = header.mayHaveGaps && clock ? new Gaps(header, clock, 0.5 / ownRate) : undefined;
  const inspect = gaps?.inspect.bind(gaps);
  const records: Records = { ...header, count, runLength, read: readers[sampleBytes], inspect };
  const collector = new Collector(reading, runs.length, runLength * recordsHeld(reading, records));
  const done = await readRecords(reading, records, runs, collector);

  const rest = done > 0 ? (await cursor.peek(Math.min(recordBytes, 2 ** 16))).length : 0;
  if (count === Infinity) {
    if (rest > 0) warnings.push('it ends within a record, which is left out');
  } else if (done < count) {
    const message = cutShort(collector.length, count * runLength);
    if (done === 0) throw invalidSignal(message);
    warnings.push(message);
  } else if (rest > 0) {
    const end = seconds(collector.length / ownRate);
    warnings.push(`its header ends it at ${end}, but more follows, which is not read`);
  }
  warnings.push(...(gaps?.warnings ?? []));
  return collector.held(rateOf(reading, ownRate), chosen);
}
