// NumPy's .npy: a line of Python that gives the type, the order and the shape, then the array.

import { cutShort } from '../audio/wording';
import { invalidSignal } from '../errors';
import { counted, quoted } from '../text';
import { pickChannels, rateOf } from './channels';
import { Collector, unnamed } from './collector';
import type { HeldSignal, Reading } from './reading';
import { type Records, readRecords, recordsHeld, type SampleReader } from './records';

const mostHeaderBytes = 2 ** 16;
const mostChannels = 0xffff;

export function isNpy(head: Buffer): boolean {
  return head.toString('latin1', 0, 6) === '\x93NUMPY';
}

function fromFloat16(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction ? Number.NaN : sign * Infinity;
  return sign * (exponent ? 1024 + fraction : 2 * fraction) * 2 ** (exponent - 25);
}

function readerOf(type: string, isLittle: boolean): SampleReader | undefined {
  const readers: Record<string, SampleReader> = {
    f2: (view, at) => fromFloat16(view.getUint16(at, isLittle)),
    f4: (view, at) => view.getFloat32(at, isLittle),
    f8: (view, at) => view.getFloat64(at, isLittle),
    i1: (view, at) => view.getInt8(at),
    i2: (view, at) => view.getInt16(at, isLittle),
    i4: (view, at) => view.getInt32(at, isLittle),
    i8: (view, at) => Number(view.getBigInt64(at, isLittle)),
    u1: (view, at) => view.getUint8(at),
    u2: (view, at) => view.getUint16(at, isLittle),
    u4: (view, at) => view.getUint32(at, isLittle),
    u8: (view, at) => Number(view.getBigUint64(at, isLittle)),
  };
  return readers[type];
}

async function readHeader({ cursor }: Reading) {
  const lead = await cursor.peek(12);
  if (lead.length < 12) throw invalidSignal('it ends within its header');
  const version = lead[6];
  if (version < 1 || version > 3) throw invalidSignal(`.npy version ${version} is not supported`);
  const size = version === 1 ? lead.readUInt16LE(8) : lead.readUInt32LE(8);
  cursor.position += version === 1 ? 10 : 12;
  const text = (await cursor.take(Math.min(size, mostHeaderBytes))).toString('latin1');
  if (text.length < Math.min(size, mostHeaderBytes))
    throw invalidSignal('it ends within its header');

  const entry = (key: string, value: RegExp) => {
    const found = new RegExp(`['"]${key}['"]\\s*:\\s*${value.source}`).exec(text)?.[1];
    if (found !== undefined && text.length === size && text.endsWith('\n')) return found;
    throw invalidSignal(`its header is damaged: it does not give the array's ${key}`);
  };
  const descr = entry('descr', /['"]?([^'"]+)/);
  const [, order, type] = /^([<>|=]?)([fiu]\d)$/.exec(descr) ?? [];
  const read = readerOf(type, order !== '>');
  if (!read) {
    const kind = descr.startsWith('[') ? 'records' : `values of the type ${quoted(descr)}`;
    throw invalidSignal(`it holds ${kind}; save a plain array of real numbers`);
  }
  const shape = entry('shape', /\(((?:\s*\d{1,15}L?\s*,)*(?:\s*\d{1,15}L?)?)\s*\)/);
  return {
    read,
    sampleBytes: Number(type[1]),
    isFortran: entry('fortran_order', /(True|False)/) === 'True',
    shape: (shape.match(/\d+/g) ?? []).map(Number),
  };
}

/** Channels are rows to MNE and columns to pandas, so time is the longer axis. */
function axesOf(shape: number[], isFortran: boolean, { warnings }: Reading) {
  const sizes = shape.filter((size) => size !== 1);
  const [slow = 1, fast = 1] = isFortran ? sizes.toReversed() : sizes;
  const [length, channelCount] = [Math.max(slow, fast), Math.min(slow, fast)];
  const its = `its shape is (${shape.slice(0, 8).join(', ')})`;
  if (shape.includes(0)) throw invalidSignal('it holds no samples');
  if (sizes.length > 2) throw invalidSignal(`${its}; save only samples and channels, in two axes`);
  if (channelCount > mostChannels) throw invalidSignal(`${its}, which is too many channels`);
  if (channelCount > 1 && channelCount === length) {
    throw invalidSignal(`${its}, so either axis could be time`);
  }
  if (channelCount > 1 && length < 4 * channelCount) {
    warnings.push(`${its}, which is taken as ${counted(channelCount, 'channel')}`);
  }
  return { length, channelCount, isInterleaved: slow > fast };
}

export async function readNpy(reading: Reading): Promise<HeldSignal> {
  const { read, sampleBytes, isFortran, shape } = await readHeader(reading);
  const { length, channelCount, isInterleaved } = axesOf(shape, isFortran, reading);
  const picked = pickChannels(Array(channelCount).fill(''), reading);
  const sampleRate = rateOf(reading, undefined);
  const { position: start } = reading.cursor;
  const recordBytes = sampleBytes * (isInterleaved ? channelCount : 1);
  const records: Records = { start, recordBytes, sampleBytes, count: length, runLength: 1, read };
  const collector = new Collector(reading, picked.length, recordsHeld(reading, records));
  const runs = picked.map((index, channel) => ({ channel, offset: index * sampleBytes }));

  if (isInterleaved) {
    const done = await readRecords(reading, records, runs, collector);
    if (done < length) reading.warnings.push(cutShort(done, length));
  } else {
    // One channel follows the other, and a pipe cannot go back.
    for (const { channel, offset } of runs.toSorted((one, other) => one.offset - other.offset)) {
      const row = { ...records, start: start + offset * length };
      const done = await readRecords(reading, row, [{ channel, offset: 0 }], collector);
      if (done < length)
        throw invalidSignal(`channel ${picked[channel]}: ${cutShort(done, length)}`);
    }
  }
  return collector.held(
    sampleRate,
    picked.map(() => unnamed),
  );
}
