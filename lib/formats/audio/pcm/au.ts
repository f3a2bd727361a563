import { invalidAudio } from '../../errors';
import { viewOf } from '../../source';
import type { Cursor } from '../io/cursor';
import { codecNotSupported } from '../wording';
import { headerFields } from './chunks';
import { layoutOf, type PcmLayout, type SampleKind } from './samples';

const headerBytes = 24;
const unknownSize = 0xffffffff;

const encodings: Record<number, [SampleKind, number] | undefined> = {
  1: ['ulaw', 1],
  2: ['int', 1],
  3: ['int', 2],
  4: ['int', 3],
  5: ['int', 4],
  6: ['float', 4],
  7: ['float', 8],
  27: ['alaw', 1],
};

/** Sun's format, and its little-endian twin, whose magic is spelt backwards. */
export async function auLayout(cursor: Cursor): Promise<PcmLayout> {
  const origin = cursor.position;
  const header = await headerFields(cursor, headerBytes);
  const littleEndian = header.toString('latin1', 0, 4) === 'dns.';
  const [offset, size, code, sampleRate, channelCount] = [4, 8, 12, 16, 20].map((at) =>
    viewOf(header).getUint32(at, littleEndian),
  );
  const encoding = encodings[code];
  if (!encoding) {
    throw codecNotSupported(code >= 23 && code <= 26 ? 'ADPCM' : `the unknown encoding ${code}`);
  }
  if (offset < headerBytes) throw invalidAudio('its header puts its sound within the header');
  const [kind, sampleBytes] = encoding;
  const format = { sampleRate, channelCount, kind, sampleBytes, littleEndian };
  return layoutOf(format, origin + offset, size === unknownSize || size === 0 ? undefined : size);
}
