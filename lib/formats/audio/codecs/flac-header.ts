// FLAC's headers, as RFC 9639 defines them.
import { crc8 } from '../checksums';
import { BitReader } from './bits';

export interface StreamInfo {
  /** Samples in a frame, if all but the last have the same. */
  blockSize: number | undefined;
  sampleRate: number;
  channelCount: number;
  bits: number;
  /** Samples per channel, or 0 where the encoder did not know. */
  length: number;
}

export const streamInfoBytes = 34;

export function parseStreamInfo(bytes: Uint8Array): StreamInfo {
  const reader = new BitReader(bytes);
  const [least, most, , , sampleRate, channels, bits, length] = [16, 16, 24, 24, 20, 3, 5, 36].map(
    (count) => reader.read(count),
  );
  const blockSize = least === most ? most : undefined;
  return { blockSize, sampleRate, channelCount: channels + 1, bits: bits + 1, length };
}

export type Stereo = 'leftSide' | 'sideRight' | 'midSide';

export interface FrameHeader {
  bytes: number;
  /** Of the frame, or with `countsSamples`, of its first sample. */
  number: number;
  countsSamples: boolean;
  blockSize: number;
  sampleRate: number;
  channelCount: number;
  stereo: Stereo | undefined;
  bits: number;
}

export const mostHeaderBytes = 16;

const sampleRates = [
  0, 88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000,
];
const depths = [0, 8, 12, 0, 16, 20, 24, 32];
const stereos: Stereo[] = ['leftSide', 'sideRight', 'midSide'];

/** Coded as UTF-8 codes a character. */
function readNumber(reader: BitReader): number {
  const ones = Math.min(7, Math.clz32(~reader.peek()));
  reader.position += ones + 1;
  let number = reader.read(7 - ones);
  for (let byte = 1; byte < ones; byte++) number = 64 * number + (reader.read(8) & 63);
  return number;
}

function readBlockSize(reader: BitReader, code: number): number {
  if (code === 6 || code === 7) return reader.read(code === 6 ? 8 : 16) + 1;
  return code === 1 ? 192 : (code < 6 ? 144 : 1) << code;
}

function readSampleRate(reader: BitReader, code: number): number {
  if (code === 12) return 1000 * reader.read(8);
  return code < 12 ? sampleRates[code] : reader.read(16) * (code === 14 ? 10 : 1);
}

/** The header at `at`, if there is one with the right checksum. `info` fills in what it omits. */
export function parseFrameHeader(
  bytes: Uint8Array,
  at: number,
  info?: StreamInfo,
): FrameHeader | undefined {
  if (bytes[at] !== 0xff || (bytes[at + 1] & 0xfe) !== 0xf8) return undefined;
  const reader = new BitReader(bytes, at + 2);
  const sizeCode = reader.read(4);
  const rateCode = reader.read(4);
  const layout = reader.read(4);
  const depthCode = reader.read(3);
  const isReserved = reader.read(1) === 1 || depthCode === 3;
  if (isReserved || sizeCode === 0 || rateCode === 15 || layout > 10) return undefined;
  const number = readNumber(reader);
  const blockSize = readBlockSize(reader, sizeCode);
  const sampleRate = readSampleRate(reader, rateCode) || info?.sampleRate;
  const bits = depths[depthCode] || info?.bits;
  const end = reader.position / 8 + 1;
  if (!sampleRate || !bits || end > bytes.length || crc8(bytes.subarray(at, end)) !== 0) {
    return undefined;
  }
  // Before there was a bit for it, frames of several sizes were known by the stream's header.
  const countsSamples = (bytes[at + 1] & 1) === 1 || (info !== undefined && !info.blockSize);
  const [channelCount, stereo] = layout < 8 ? [layout + 1] : [2, stereos[layout - 8]];
  const format = { sampleRate, channelCount, stereo, bits };
  return { bytes: end - at, number, countsSamples, blockSize, ...format };
}

export function isNextFrame(previous: FrameHeader, { number }: FrameHeader): boolean {
  return number === previous.number + 1 || number === previous.number + previous.blockSize;
}

/** Whether a header is at `at`, and a later one has the next number. */
export function startsFlacFrames(bytes: Buffer, at: number): boolean {
  const first = parseFrameHeader(bytes, at);
  if (!first) return false;
  const start = bytes.subarray(at, at + 2);
  for (let next = bytes.indexOf(start, at + 1); next > 0; next = bytes.indexOf(start, next + 1)) {
    const second = parseFrameHeader(bytes, next);
    if (second?.sampleRate === first.sampleRate && isNextFrame(first, second)) return true;
  }
  return false;
}
