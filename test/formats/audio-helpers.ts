// Recordings that are too long or too many to keep as files. They share no code with the readers.
import { Readable } from 'node:stream';
import { type AudioStream, type DecodedAudio, readAudio } from 'multigabor/formats';
import { audioBytes, audioFixture } from './helpers';

export const readFixture = (name: string) => readAudio(audioFixture(name));

export function errorDb(signal: Float64Array, copy: Float64Array): number {
  const energy = (samples: Float64Array) => samples.reduce((sum, x) => sum + x * x, 0);
  return 10 * Math.log10(energy(signal.map((x, at) => x - copy[at])) / energy(signal));
}

export function flipped(bytes: Buffer, at: number): Buffer {
  const copy = Buffer.from(bytes);
  copy[at] ^= 4;
  return copy;
}

/** Where `mark` occurs in `bytes`. */
export function placesOf(bytes: Buffer, mark: string): number[] {
  return [...bytes.toString('latin1').matchAll(new RegExp(mark, 'g'))].map(({ index }) => index);
}

export function inChunks(bytes: Buffer, size: number): Readable {
  const count = Math.ceil(bytes.length / size);
  return Readable.from(
    Array.from({ length: count }, (_, at) => bytes.subarray(at * size, (at + 1) * size)),
  );
}

export async function joinedBlocks(stream: AudioStream): Promise<DecodedAudio> {
  const blocks: Float64Array[][] = [];
  for await (const block of stream) blocks.push(block);
  const channels = Array.from({ length: stream.channelCount }, (_, index) =>
    Float64Array.from(blocks.flatMap((block) => [...block[index]])),
  );
  return { sampleRate: stream.sampleRate, channels, warnings: [...stream.warnings] };
}

function crc(bytes: Uint8Array, width: number, polynomial: number): number {
  let sum = 0;
  for (const byte of bytes) {
    sum ^= byte << 24;
    for (let bit = 0; bit < 8; bit++) sum = (sum << 1) ^ (sum < 0 ? polynomial << (32 - width) : 0);
  }
  return sum >>> (32 - width);
}

/** Fields of [bits, value], and zeros up to a whole byte. */
function packed(fields: number[][]): Buffer {
  const digits = fields
    .map(([bits, value]) => BigInt.asUintN(bits, BigInt(value)).toString(2).padStart(bits, '0'))
    .join('');
  return Buffer.from(
    (digits.match(/.{1,8}/g) ?? []).map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)),
  );
}

interface FlacFormat {
  sampleRate: number;
  channelCount: number;
  bits: number;
}

function flacHeader(format: FlacFormat, sizes: number[], length: number): Buffer {
  const { sampleRate, channelCount, bits } = format;
  const widths = [8, 24, 16, 16, 48, 20, 3, 5, 36, 128];
  const values = [
    128,
    34,
    Math.min(...sizes),
    Math.max(...sizes),
    0,
    sampleRate,
    channelCount - 1,
    bits - 1,
    length,
    0,
  ];
  return Buffer.concat([
    Buffer.from('fLaC'),
    packed(widths.map((width, at) => [width, values[at]])),
  ]);
}

/** `number` counts frames or, with `isVariable`, samples. It must be below 55,296. */
function flacFrame(
  isVariable: boolean,
  number: number,
  size: number,
  subframes: Buffer,
  channelCount: number,
) {
  const start = Buffer.of(0xff, isVariable ? 0xf9 : 0xf8, 0x70, (channelCount - 1) << 4);
  const header = [
    ...start,
    ...Buffer.from(String.fromCodePoint(number)),
    (size - 1) >> 8,
    (size - 1) & 255,
  ];
  const frame = Buffer.from([...header, crc(Buffer.from(header), 8, 7), ...subframes, 0, 0]);
  frame.writeUInt16BE(crc(frame.subarray(0, -2), 16, 0x8005), frame.length - 2);
  return frame;
}

/** FLAC that stores `channels` of integers plainly, in frames of the given sizes. */
export function plainFlac(
  sampleRate: number,
  bits: number,
  channels: number[][],
  sizes: number[],
): Buffer {
  const format = { sampleRate, bits, channelCount: channels.length };
  let first = 0;
  const frames = sizes.map((size) => {
    const fields = channels.flatMap((samples) => [
      [8, 2],
      ...samples.slice(first, first + size).map((x) => [bits, x]),
    ]);
    first += size;
    return flacFrame(true, first - size, size, packed(fields), channels.length);
  });
  return Buffer.concat([flacHeader(format, sizes, first), ...frames]);
}

/** Stereo at 44.1 kHz, about as dense as an encoder makes it. */
export function silentFlac(seconds: number, isClaimed = true): Buffer {
  const [format, size] = [{ sampleRate: 44100, channelCount: 2, bits: 16 }, 4410];
  const frames = Array.from({ length: 10 * seconds }, (_, at) =>
    flacFrame(false, at, size, Buffer.alloc(6), 2),
  );
  return Buffer.concat([
    flacHeader(format, [size], isClaimed ? size * frames.length : 0),
    ...frames,
  ]);
}

/** One page of a mono fixture, over and over. Each is stamped `jump` samples late. */
export function longOpus(seconds: number, jump = 0): Buffer {
  const bytes = audioBytes('lossy-mono-pages.opus');
  const [, , first, second, third] = placesOf(bytes, 'OggS');
  const samples = bytes.readUInt32LE(second + 6) - bytes.readUInt32LE(first + 6);
  const count = Math.ceil((seconds * 48000) / samples);
  const pages = Array.from({ length: count }, (_, index) => {
    const page = Buffer.from(bytes.subarray(second, third));
    page[5] = index === count - 1 ? 4 : 0;
    page.writeUInt32LE((index + 1) * samples + index * jump, 6);
    page.writeUInt32LE(index + 2, 18);
    page.writeUInt32LE(0, 22);
    page.writeUInt32LE(crc(page, 32, 0x04c11db7), 22);
    return page;
  });
  return Buffer.concat([bytes.subarray(0, first), ...pages]);
}
