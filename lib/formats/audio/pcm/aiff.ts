import type { Cursor } from '../io/cursor';
import { codecName, codecNotSupported } from '../wording';
import { findChunks, headerFields, iffStyle } from './chunks';
import { type PcmLayout, storages } from './samples';

/** What sox claims, in bytes, when it writes to a pipe. */
const placeholderSize = 0x7f000000;

/** AIFF keeps its sample rate as an 80-bit float. */
function readExtended(bytes: Buffer, at: number): number {
  const exponent = bytes.readUInt16BE(at) - 16383;
  return (Number(bytes.readBigUInt64BE(at + 2)) / 2 ** 63) * 2 ** exponent;
}

export async function aiffLayout(cursor: Cursor): Promise<PcmLayout> {
  const isAifc = (await headerFields(cursor, 12)).toString('latin1').endsWith('C');
  const { sound, fieldsOf } = await findChunks(cursor, iffStyle(false), 'COMM', 'SSND');
  const fields = fieldsOf('COMM', isAifc ? 22 : 18);
  const compression = isAifc ? fields.toString('latin1', 18, 22) : 'none';
  const storage = storages.get(compression.toLowerCase());
  if (!storage) throw codecNotSupported(codecName(compression));
  const preamble = await headerFields(cursor, 8);
  const channelCount = fields.readUInt16BE(0);
  const length = fields.readUInt32BE(2);
  const sampleBytes = Math.ceil(fields.readUInt16BE(6) / 8);
  const isUnknown =
    length === Math.floor(placeholderSize / (channelCount * sampleBytes)) ||
    (length === 0 && sound.size !== preamble.length);
  return {
    sampleRate: readExtended(fields, 8),
    channelCount,
    sampleBytes,
    littleEndian: false,
    start: cursor.position + preamble.readUInt32BE(0),
    length: isUnknown ? undefined : length,
    ...storage,
  };
}
