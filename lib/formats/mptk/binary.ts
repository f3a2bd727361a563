// The atoms of a binary book: little-endian and unpadded, with a line feed after each name.

import type { Budget } from '../budget';
import type { Source } from '../source';
import { type Atom, checkChannels, checkKind, steadyWindow } from './atom';

const longestName = 16;
const blockSize = 2 ** 16;

/** The most bytes in a Gabor atom. */
function longestAtom(channels: number): number {
  return 2 * (longestName + 1) + 2 + 3 * 8 + 24 * channels;
}

/** The bytes in a Dirac, which no atom has fewer of in either format. */
export function shortestAtom(channels: number): number {
  return 'dirac\n'.length + 2 + 16 * channels;
}

class Reader {
  at = 0;

  constructor(readonly bytes: Buffer) {}

  /** Steps over `size` bytes, and returns where they start. */
  #next(size: number): number {
    if (this.at + size > this.bytes.length) throw new Error('it is cut short');
    this.at += size;
    return this.at - size;
  }

  name(): string {
    let name = '';
    while (name.length <= longestName) {
      const byte = this.bytes[this.#next(1)];
      if (byte === 0x0a) return name;
      if (byte < 0x61 || byte > 0x7a) break;
      name += String.fromCharCode(byte);
    }
    throw new Error('a name was expected');
  }

  uint16(): number {
    return this.bytes.readUInt16LE(this.#next(2));
  }

  uint32(): number {
    return this.bytes.readUInt32LE(this.#next(4));
  }

  real(name: string): number {
    const value = this.bytes.readDoubleLE(this.#next(8));
    if (Number.isFinite(value)) return value;
    throw new Error(`${name} is ${value}`);
  }
}

function readAtom(reader: Reader, index: number, channels: number): Atom {
  const kind = reader.name();
  checkKind(index, kind);
  checkChannels(reader.uint16(), channels);
  const parts = [];
  while (parts.length < channels) {
    parts.push({ position: reader.uint32(), length: reader.uint32(), amplitude: 0, phase: 0 });
  }
  for (const part of parts) part.amplitude = reader.real('amp');
  if (kind === 'dirac') return { frequency: 0, parts };
  const [type, option, frequency] = [reader.name(), reader.real('opt'), reader.real('freq')];
  const window = steadyWindow(index, type, option, reader.real('chirp'));
  for (const part of parts) part.phase = reader.real('phase');
  return { window, frequency, parts };
}

/**
 * Calls `take` for each atom from `start` to the book's closing tag, with a function that reads
 * it. Returns whether the file ends as it should.
 */
export async function readAtoms(
  source: Source,
  start: number,
  channels: number,
  budget: Budget,
  take: (read: (index: number) => Atom) => void,
): Promise<boolean> {
  for (let offset = start; offset < source.size; await budget.pause()) {
    const reader = new Reader(await source.read(offset, blockSize + longestAtom(channels)));
    while (reader.at < Math.min(blockSize, reader.bytes.length)) {
      if (reader.bytes[reader.at] === '<'.charCodeAt(0)) {
        const rest = await source.read(offset + reader.at, blockSize);
        return /^<\/book>\s*(<\/mptkbook>\s*)?$/.test(rest.toString('latin1'));
      }
      take((index) => readAtom(reader, index, channels));
    }
    offset += reader.at;
  }
  return false;
}

export function bytesOf(atoms: Atom[]): Uint8Array {
  const bytes = Buffer.alloc(atoms.reduce((sum, { parts }) => sum + longestAtom(parts.length), 0));
  let at = 0;
  for (const { window, frequency, parts } of atoms) {
    at += bytes.write(window ? 'gabor\n' : 'dirac\n', at, 'latin1');
    at = bytes.writeUInt16LE(parts.length, at);
    for (const { position, length } of parts) {
      at = bytes.writeUInt32LE(length, bytes.writeUInt32LE(position, at));
    }
    for (const { amplitude } of parts) at = bytes.writeDoubleLE(amplitude, at);
    if (!window) continue;
    at += bytes.write(`${window.type}\n`, at, 'latin1');
    for (const value of [window.option, frequency, 0]) at = bytes.writeDoubleLE(value, at);
    for (const { phase } of parts) at = bytes.writeDoubleLE(phase, at);
  }
  return bytes.subarray(0, at);
}
