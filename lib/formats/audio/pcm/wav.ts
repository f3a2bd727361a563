import { invalidAudio } from '../../errors';
import { viewOf } from '../../source';
import type { Cursor } from '../io/cursor';
import { codecNotSupported } from '../wording';
import {
  type ChunkStyle,
  type Chunks,
  chunkAhead,
  findChunks,
  headerFields,
  iffStyle,
  isCredible,
} from './chunks';
import { layoutOf, type PcmFormat, type PcmLayout, type SampleKind } from './samples';

export const formatTags = { int: 1, float: 3, alaw: 6, ulaw: 7, extensible: 0xfffe } as const;

const compressedTags: Record<number, string> = {
  2: 'Microsoft ADPCM',
  17: 'IMA ADPCM',
  49: 'GSM',
  80: 'MP2 within WAV',
  85: 'MP3 within WAV',
  255: 'AAC within WAV',
  352: 'WMA',
  353: 'WMA',
  8192: 'AC-3',
  8193: 'DTS',
};

/** What writers put for the size of the sound when they cannot seek back to fill it in. */
const placeholderSizes = [0xffffffff, 0x80000000, 0x7fffffff, 0x7ffff000, 0x7fff0000];

function kindOf(tag: number, sampleBytes: number): SampleKind {
  if (tag === formatTags.int) return sampleBytes === 1 ? 'uint' : 'int';
  if (tag === formatTags.float) return 'float';
  if (tag === formatTags.alaw) return 'alaw';
  if (tag === formatTags.ulaw) return 'ulaw';
  throw codecNotSupported(compressedTags[tag] ?? `the unknown format ${tag}`);
}

function formatOf({ fieldsOf }: Chunks, littleEndian: boolean): PcmFormat {
  const fields = viewOf(fieldsOf('fmt ', 16));
  let tag = fields.getUint16(0, littleEndian);
  if (tag === formatTags.extensible) {
    // The tag opens a GUID. In RIFX, sox swaps its two bytes and libsndfile all four.
    const guid = viewOf(fieldsOf('fmt ', 28));
    tag = guid.getUint16(24, littleEndian) || guid.getUint16(26, littleEndian);
  }
  const channelCount = fields.getUint16(2, littleEndian);
  const blockAlign = fields.getUint16(12, littleEndian);
  const bits = fields.getUint16(14, littleEndian);
  const sampleBytes = Math.ceil(bits / 8);
  const kind = kindOf(tag, sampleBytes);
  const frameBytes = channelCount * sampleBytes;
  if (frameBytes > 0 && blockAlign !== frameBytes) {
    throw invalidAudio(
      `its header contradicts itself: ${channelCount} × ${bits} bits are not ${blockAlign} bytes`,
    );
  }
  const sampleRate = fields.getUint32(4, littleEndian);
  return { sampleRate, channelCount, kind, sampleBytes, littleEndian };
}

/** The bytes of sound that the header claims, or undefined where it does not know. */
async function soundBytes(
  cursor: Cursor,
  { sound, fieldsOf, has }: Chunks,
  { channelCount, sampleBytes, littleEndian }: PcmFormat,
): Promise<number | undefined> {
  let { size } = sound;
  const frameBytes = channelCount * sampleBytes;
  if (has('ds64') && size === 0xffffffff) {
    size = Number(fieldsOf('ds64', 16).readBigInt64LE(8));
    if (size < 0) return undefined;
  } else if (
    placeholderSizes.some((mark) => size === mark || size === mark - (mark % frameBytes))
  ) {
    return undefined;
  }
  if (size > 0) return size;
  // Zero is a placeholder too, unless metadata follows at once.
  return isCredible(cursor, await chunkAhead(cursor, iffStyle(littleEndian))) ? 0 : undefined;
}

/** Reads the header of a RIFF, RIFX, RF64 or BW64 file. */
export async function wavLayout(cursor: Cursor): Promise<PcmLayout> {
  const littleEndian = (await headerFields(cursor, 12)).toString('latin1', 0, 4) !== 'RIFX';
  const chunks = await findChunks(cursor, iffStyle(littleEndian), 'fmt ', 'data');
  const format = formatOf(chunks, littleEndian);
  return layoutOf(format, chunks.sound.start, await soundBytes(cursor, chunks, format));
}

/** A chunk's name is a GUID that starts with WAV's name for it. Its size includes its header. */
const wave64Style: ChunkStyle = {
  headerBytes: 24,
  alignment: 8,
  sizeOf: (header) => Math.max(0, Number(header.readBigUInt64LE(16)) - 24),
};

export async function wave64Layout(cursor: Cursor): Promise<PcmLayout> {
  await headerFields(cursor, 40);
  const chunks = await findChunks(cursor, wave64Style, 'fmt ', 'data');
  const { start, size } = chunks.sound;
  const format = formatOf(chunks, true);
  if (size === 0 || size > Number.MAX_SAFE_INTEGER) return layoutOf(format, start, undefined);
  return layoutOf(format, start, size);
}
