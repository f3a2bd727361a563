import { invalidAudio } from '../../errors';
import { viewOf } from '../../source';
import type { Block } from '../types';

export type SampleKind = 'int' | 'uint' | 'float' | 'alaw' | 'ulaw';

/** How interleaved samples are stored. */
export interface PcmFormat {
  sampleRate: number;
  channelCount: number;
  kind: SampleKind;
  sampleBytes: number;
  littleEndian: boolean;
}

/** Where a file's samples are. */
export interface PcmLayout extends PcmFormat {
  start: number;
  /** Samples per channel, as the header claims; undefined where they run to the end. */
  length: number | undefined;
}

export function layoutOf(format: PcmFormat, start: number, bytes: number | undefined): PcmLayout {
  const frameBytes = format.channelCount * format.sampleBytes;
  return { ...format, start, length: bytes && Math.floor(bytes / frameBytes) };
}

export type Storage = Pick<PcmFormat, 'kind'> & Partial<PcmFormat>;

/** By the four characters that AIFF-C and QuickTime have for them, in lower case. */
export const storages = new Map<string, Storage>([
  ['none', { kind: 'int' }],
  ['twos', { kind: 'int' }],
  ['in24', { kind: 'int', sampleBytes: 3 }],
  ['in32', { kind: 'int', sampleBytes: 4 }],
  ['sowt', { kind: 'int', littleEndian: true }],
  ['42ni', { kind: 'int', sampleBytes: 3, littleEndian: true }],
  // As libsndfile spells it.
  ['42n1', { kind: 'int', sampleBytes: 3, littleEndian: true }],
  ['23ni', { kind: 'int', sampleBytes: 4, littleEndian: true }],
  ['raw ', { kind: 'uint' }],
  ['fl32', { kind: 'float', sampleBytes: 4 }],
  ['fl64', { kind: 'float', sampleBytes: 8 }],
  ['alaw', { kind: 'alaw', sampleBytes: 1 }],
  ['ulaw', { kind: 'ulaw', sampleBytes: 1 }],
]);

type SampleReader = (view: DataView, at: number, littleEndian: boolean) => number;

function readInt24(view: DataView, at: number, littleEndian: boolean): number {
  const high = view.getInt8(littleEndian ? at + 2 : at);
  return ((high << 16) | view.getUint16(littleEndian ? at : at + 1, littleEndian)) / 2 ** 23;
}

/** G.711 stores a sign, three bits of exponent and four of mantissa, with some bits inverted. */
function readAlaw(view: DataView, at: number): number {
  const code = view.getUint8(at) ^ 0x55;
  const exponent = (code >> 4) & 7;
  const mantissa = ((code & 15) << 4) + 8;
  const size = exponent === 0 ? mantissa : (mantissa + 256) << (exponent - 1);
  return (code & 0x80 ? size : -size) / 2 ** 15;
}

function readUlaw(view: DataView, at: number): number {
  const code = ~view.getUint8(at);
  const biased = (((code & 15) << 3) + 132) << ((code >> 4) & 7);
  return (code & 0x80 ? 132 - biased : biased - 132) / 2 ** 15;
}

const sampleReaders: Partial<Record<`${SampleKind}${number}`, SampleReader>> = {
  uint8: (view, at) => (view.getUint8(at) - 128) / 2 ** 7,
  int8: (view, at) => view.getInt8(at) / 2 ** 7,
  int16: (view, at, littleEndian) => view.getInt16(at, littleEndian) / 2 ** 15,
  int24: readInt24,
  int32: (view, at, littleEndian) => view.getInt32(at, littleEndian) / 2 ** 31,
  float32: (view, at, littleEndian) => view.getFloat32(at, littleEndian),
  float64: (view, at, littleEndian) => view.getFloat64(at, littleEndian),
  alaw8: readAlaw,
  ulaw8: readUlaw,
};

function convert(
  view: DataView,
  offset: number,
  stride: number,
  read: SampleReader,
  littleEndian: boolean,
  into: Block,
): void {
  for (let index = 0; index < into.length; index++) {
    into[index] = read(view, offset + index * stride, littleEndian);
  }
}

/** Returns what turns whole frames into a block for each channel. It reuses the blocks. */
export function deinterleaver(format: PcmFormat): (bytes: Buffer) => Block[] {
  const { channelCount, kind, sampleBytes, littleEndian } = format;
  if (channelCount === 0) throw invalidAudio('its header says that it has no channels');
  if (channelCount > 0xffff) throw invalidAudio(`its header claims ${channelCount} channels`);
  const read = sampleReaders[`${kind}${8 * sampleBytes}`];
  if (!read) throw invalidAudio(`${8 * sampleBytes}-bit ${kind} samples are not supported`);
  const Samples = sampleBytes <= (kind === 'float' ? 4 : 3) ? Float32Array : Float64Array;
  const frameBytes = channelCount * sampleBytes;
  let scratch = new Samples(0);
  return (bytes) => {
    const view = viewOf(bytes);
    const length = Math.floor(bytes.length / frameBytes);
    if (scratch.length < length * channelCount) scratch = new Samples(length * channelCount);
    return Array.from({ length: channelCount }, (_, index) => {
      const into = scratch.subarray(index * length, (index + 1) * length);
      convert(view, index * sampleBytes, frameBytes, read, littleEndian, into);
      return into;
    });
  };
}
