// The header of EDF, EDF+ and BDF: fields of text at fixed places, 256 bytes for the recording and
// as many for each signal.

import type { Cursor } from '../audio/io/cursor';
import { invalidSignal } from '../errors';
import { decodeLegacy, isNumber, quoted } from '../text';

const blockBytes = 256;

const recordingFields = {
  version: 8,
  patient: 80,
  recording: 80,
  start: 16,
  'header size': 8,
  reserved: 44,
  'number of records': 8,
  'record duration': 8,
  'number of signals': 4,
};

const signalFields = {
  label: 16,
  transducer: 80,
  unit: 8,
  'physical minimum': 8,
  'physical maximum': 8,
  'digital minimum': 8,
  'digital maximum': 8,
  prefiltering: 80,
  'number of samples': 8,
  reserved: 32,
};

/** The fields of one of `count` items. A field's values for all items lie side by side. */
function fieldsOf<Name extends string>(
  bytes: Buffer,
  widths: Record<Name, number>,
  [item, count] = [0, 1],
): Record<Name, string> {
  let start = 0;
  const entries = Object.entries<number>(widths).map(([name, width]) => {
    const field = bytes.subarray(start + item * width, start + (item + 1) * width);
    start += count * width;
    return [name, decodeLegacy(field).replaceAll('\0', ' ').trim()];
  });
  return Object.fromEntries(entries);
}

function numberIn<Name extends string>(
  fields: Record<Name, string>,
  name: Name,
  owner: string,
  isValid: (value: number) => boolean = Number.isFinite,
): number {
  // The standard forbids a decimal comma, but some recorders write one.
  const text = fields[name].replace(',', '.');
  if (isNumber(text) && isValid(Number(text))) return Number(text);
  throw invalidSignal(`its header is damaged: the ${name}${owner} is ${quoted(fields[name])}`);
}

const wholeFrom = (least: number) => (value: number) =>
  Number.isInteger(value) && value >= least && value < 1e8;

export interface EdfSignal {
  label: string;
  unit: string;
  isAnnotations: boolean;
  /** Bytes into each record. */
  offset: number;
  /** Samples in each record. */
  runLength: number;
  /** Is asked only of the signals that are read, so that a fault in another does no harm. */
  calibration(): { gain: number; shift: number };
}

export interface EdfHeader {
  /** Bytes. */
  start: number;
  sampleBytes: 2 | 3;
  recordBytes: number;
  /** Infinity where the recorder did not get to write it. */
  recordCount: number;
  recordSeconds: number;
  mayHaveGaps: boolean;
  signals: EdfSignal[];
}

function calibrationOf(fields: Record<keyof typeof signalFields, string>, owner: string) {
  const read = (name: keyof typeof fields) => numberIn(fields, name, owner);
  const [low, high] = [read('physical minimum'), read('physical maximum')];
  const [least, most] = [read('digital minimum'), read('digital maximum')];
  const gain = (high - low) / (most - least);
  const shift = high / gain - most;
  if (gain !== 0 && Number.isFinite(gain * (2 ** 24 + Math.abs(shift)))) return { gain, shift };
  throw invalidSignal(
    `the header gives no scale${owner}: it maps ${least} to ${most} on ${low} to ${high}; ` +
      'pick other channels',
  );
}

/** A table can start with a 0 and spaces too, but not go on as a header does. */
export function isEdf(head: Buffer): boolean {
  const text = head.toString('latin1', 0, blockBytes);
  if (text.startsWith('\xffBIOSEMI')) return true;
  return /^0[ \0]{7}/.test(text) && /^.{168}\d\d\D\d\d\D\d\d|^[^\r\n]{88}.*[A-DF-Z]/i.test(text);
}

async function takeAll(cursor: Cursor, count: number): Promise<Buffer> {
  const bytes = await cursor.take(count);
  if (bytes.length < count) throw invalidSignal('it ends within its header');
  return bytes;
}

export async function readEdfHeader(cursor: Cursor): Promise<EdfHeader> {
  const first = await takeAll(cursor, blockBytes);
  const recording = fieldsOf(first, recordingFields);
  const count = numberIn(recording, 'number of signals', '', (n) => wholeFrom(1)(n) && n < 1e4);
  const start = numberIn(recording, 'header size', '', (n) => n === blockBytes * (count + 1));
  const recordCount = numberIn(recording, 'number of records', '', wholeFrom(-1));
  const sampleBytes = first[0] === 0xff ? 3 : 2;
  const bytes = await takeAll(cursor, blockBytes * count);
  const signals: EdfSignal[] = [];
  let recordBytes = 0;
  for (let index = 0; index < count; index++) {
    const fields = fieldsOf(bytes, signalFields, [index, count]);
    const { label, unit } = fields;
    const owner = ` of ${label ? quoted(label) : `signal ${index}`}`;
    const runLength = numberIn(fields, 'number of samples', owner, wholeFrom(0));
    const isAnnotations = /^[EB]DF Annotations$/i.test(label);
    const calibration = () => calibrationOf(fields, owner);
    signals.push({ label, unit, isAnnotations, offset: recordBytes, runLength, calibration });
    recordBytes += runLength * sampleBytes;
    // Nothing is read, but thousands of signals let the event loop turn.
    await cursor.ahead(0);
  }
  if (signals.every(({ isAnnotations }) => isAnnotations)) {
    throw invalidSignal('it holds only annotations, and no signal');
  }
  return {
    ...{ start, sampleBytes, recordBytes, signals },
    recordCount: recordCount > 0 ? recordCount : Infinity,
    recordSeconds: numberIn(recording, 'record duration', '', (n) => n > 1e-12 && n < 1e12),
    mayHaveGaps: /^[EB]DF\+D/.test(recording.reserved),
  };
}
