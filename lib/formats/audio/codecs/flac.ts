// Decodes FLAC frames, as RFC 9639 defines them. Samples are whole numbers in doubles, which hold
// the 33 bits of a side channel and the 53 bits of a prediction exactly.
import { crc16 } from '../checksums';
import type { Block, Sound } from '../types';
import { BitReader } from './bits';
import { type FrameHeader, parseFrameHeader, type Stereo, type StreamInfo } from './flac-header';
import { type Codec, noSound } from './types';

const fixedPredictors = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]].map((weights) =>
  Float64Array.from(weights),
);

function readPlain(reader: BitReader, bits: number, into: Float64Array, from: number, to: number) {
  for (let index = from; index < to; index++) into[index] = reader.signed(bits);
}

function readRice(reader: BitReader, bits: number, into: Float64Array, from: number, to: number) {
  for (let index = from; index < to; index++) {
    const word = reader.peek();
    const zeros = Math.clz32(word);
    const size = zeros + 1 + bits;
    let folded: number;
    if (size <= 25) {
      folded = (zeros << bits) | ((word >>> (32 - size)) & ((1 << bits) - 1));
      reader.position += size;
    } else {
      folded = (reader.unary() << bits) | reader.read(bits);
    }
    into[index] = (folded >>> 1) ^ -(folded & 1);
  }
}

function readResidual(reader: BitReader, order: number, into: Float64Array): boolean {
  const method = reader.read(2);
  const size = into.length / (1 << reader.read(4));
  if (method > 1 || !Number.isInteger(size) || size < order) return false;
  const escapeCode = method === 0 ? 15 : 31;
  for (let start = 0; start < into.length && !reader.isOverrun; start += size) {
    const parameter = reader.read(4 + method);
    const from = Math.max(start, order);
    if (parameter === escapeCode) readPlain(reader, reader.read(5), into, from, start + size);
    else readRice(reader, parameter, into, from, start + size);
  }
  return true;
}

function addPrediction(samples: Float64Array, weights: Float64Array, shift: number): void {
  const order = weights.length;
  const scale = 1 / (1 << shift);
  for (let index = order; index < samples.length; index++) {
    let sum = 0;
    // The latest sample comes last, so that the rest of the sum need not wait for it.
    for (let lag = order - 1; lag >= 0; lag--) sum += weights[lag] * samples[index - 1 - lag];
    samples[index] += Math.floor(sum * scale);
  }
}

function readPredicted(reader: BitReader, type: number, bits: number, into: Float64Array): boolean {
  const isFixed = type < 32;
  const order = isFixed ? type - 8 : type - 31;
  if (order < 0 || (isFixed && order > 4) || order > into.length) return false;
  readPlain(reader, bits, into, 0, order);
  const weights = isFixed ? fixedPredictors[order] : new Float64Array(order);
  let shift = 0;
  if (!isFixed) {
    const precision = reader.read(4) + 1;
    shift = reader.signed(5);
    if (precision > 15 || shift < 0) return false;
    readPlain(reader, precision, weights, 0, order);
  }
  if (!readResidual(reader, order, into)) return false;
  addPrediction(into, weights, shift);
  return true;
}

function readSubframe(reader: BitReader, depth: number, into: Float64Array): boolean {
  const type = reader.read(7);
  const wasted = reader.read(1) === 1 ? reader.unary() + 1 : 0;
  const bits = depth - wasted;
  if (type > 63 || bits < 1) return false;
  if (type === 0) into.fill(reader.signed(bits));
  else if (type === 1) readPlain(reader, bits, into, 0, into.length);
  else if (!readPredicted(reader, type, bits, into)) return false;
  const scale = 2 ** wasted;
  if (wasted > 0) for (let index = 0; index < into.length; index++) into[index] *= scale;
  return !reader.isOverrun;
}

function restoreStereo(stereo: Stereo, [first, second]: Float64Array[]): void {
  for (let index = 0; index < first.length; index++) {
    if (stereo === 'sideRight') {
      first[index] += second[index];
    } else {
      const side = second[index];
      if (stereo === 'midSide') first[index] += side - Math.floor(side / 2);
      second[index] = first[index] - side;
    }
  }
}

/** Returns false if a sample is past full scale, which no encoder writes. */
function scaleInto(samples: Float64Array, scale: number, into: Block): boolean {
  for (let index = 0; index < samples.length; index++) {
    const sample = samples[index] * scale;
    if (!(sample >= -1 && sample < 1)) return false;
    into[index] = sample;
  }
  return true;
}

/** `short`: the bytes ended within the frame. */
export type Frame = { sound: Sound; bytes: number } | 'short' | 'damaged';

export class FlacDecoder {
  #integers = new Float64Array(0);
  #singles = new Float32Array(0);

  /** Decodes the frame that starts `bytes`. The next call overwrites its sound. */
  decode(bytes: Uint8Array, header: FrameHeader): Frame {
    const { blockSize, channelCount, stereo, bits, sampleRate } = header;
    if (this.#integers.length < blockSize * channelCount) {
      this.#integers = new Float64Array(blockSize * channelCount);
      this.#singles = new Float32Array(blockSize * channelCount);
    }
    const split = <T extends Block>(all: T) =>
      Array.from(
        { length: channelCount },
        (_, index) => all.subarray(index * blockSize, (index + 1) * blockSize) as T,
      );
    const integers = split(this.#integers);
    const reader = new BitReader(bytes, header.bytes);
    const side = stereo && (stereo === 'sideRight' ? 0 : 1);
    const isRead = integers.every((into, index) =>
      readSubframe(reader, index === side ? bits + 1 : bits, into),
    );
    reader.alignToByte();
    reader.position += 16;
    if (reader.isOverrun) return 'short';
    const size = reader.position / 8;
    if (!isRead || crc16(bytes.subarray(0, size)) !== 0) return 'damaged';
    if (stereo) restoreStereo(stereo, integers);
    const channels = bits <= 24 ? split(this.#singles) : integers;
    const fits = integers.every((one, index) => scaleInto(one, 2 ** (1 - bits), channels[index]));
    return fits ? { sound: { sampleRate, channels }, bytes: size } : 'damaged';
  }
}

/** For FLAC within Ogg, Matroska or MP4, where each packet is a frame. */
export function flacCodec(info: StreamInfo): Codec {
  const decoder = new FlacDecoder();
  return {
    decode(packet) {
      // FFmpeg ends an Ogg stream with an empty packet.
      if (packet.length === 0) return noSound;
      const header = parseFrameHeader(packet, 0, info);
      const frame = header && decoder.decode(packet, header);
      return typeof frame === 'object' ? frame.sound : undefined;
    },
  };
}
