import { invalidAudio } from '../../errors';
import type { Cursor } from '../io/cursor';
import { codecName, codecNotSupported } from '../wording';
import { type ChunkStyle, findChunks, headerFields } from './chunks';
import { layoutOf, type PcmFormat, type PcmLayout } from './samples';

/** A size of −1 says that the sound runs to the end. */
const style: ChunkStyle = {
  headerBytes: 12,
  alignment: 1,
  sizeOf: (header) => Number(header.readBigUInt64BE(4)),
};

/** The sound's chunk starts with a count of edits. */
const preambleBytes = 4;

function formatOf(fields: Buffer): PcmFormat {
  const code = fields.toString('latin1', 8, 12);
  if (code !== 'lpcm' && code !== 'alaw' && code !== 'ulaw') {
    throw codecNotSupported(`${codecName(code)} within CAF`);
  }
  const flags = fields.readUInt32BE(12);
  const [frameBytes, , channelCount, bits] = [16, 20, 24, 28].map((at) => fields.readUInt32BE(at));
  // A sample that is narrower than its bytes lies in their high bits.
  const sampleBytes = channelCount && frameBytes / channelCount;
  if (channelCount > 0 && !(Number.isInteger(sampleBytes) && 8 * sampleBytes >= bits)) {
    throw invalidAudio(
      `its header contradicts itself: ${channelCount} × ${bits} bits are not ${frameBytes} bytes`,
    );
  }
  const kind = code !== 'lpcm' ? code : flags & 1 ? 'float' : 'int';
  const littleEndian = (flags & 2) !== 0;
  return { sampleRate: fields.readDoubleBE(0), channelCount, kind, sampleBytes, littleEndian };
}

export async function cafLayout(cursor: Cursor): Promise<PcmLayout> {
  await headerFields(cursor, 8);
  const { sound, fieldsOf } = await findChunks(cursor, style, 'desc', 'data');
  const isKnown = sound.size > preambleBytes && sound.size <= Number.MAX_SAFE_INTEGER;
  const bytes = isKnown ? sound.size - preambleBytes : undefined;
  return layoutOf(formatOf(fieldsOf('desc', 32)), sound.start + preambleBytes, bytes);
}
