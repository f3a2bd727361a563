// Taggers put these before and after any kind of file, and joining files leaves them in between.
import type { Cursor } from './io/cursor';

export const id3v1Bytes = 128;

/** The size of the tag that starts `bytes`, or 0. */
function tagBytes(bytes: Buffer): number {
  const start = bytes.toString('latin1', 0, 11);
  if (start.startsWith('ID3') && bytes.length >= 10 && bytes[3] < 8) {
    const footerBytes = bytes[5] & 0x10 ? 10 : 0;
    return 10 + footerBytes + bytes.subarray(6, 10).reduce((size, byte) => size * 128 + byte, 0);
  }
  if (start.startsWith('APETAGEX') && bytes.length >= 32) {
    const isHeader = (bytes[23] & 0x20) !== 0;
    return 32 + (isHeader ? bytes.readUInt32LE(12) : 0);
  }
  if (start.startsWith('TAG+') && bytes.toString('latin1', 227, 230) === 'TAG') return 227;
  return start.startsWith('TAG') && bytes.length >= id3v1Bytes ? id3v1Bytes : 0;
}

/** Moves past any tags here, and returns whether there were some. */
export async function skipTags(cursor: Cursor): Promise<boolean> {
  const start = cursor.position;
  while (/^(ID3|APE|TAG)/.test((await cursor.peek(3)).toString('latin1'))) {
    const size = tagBytes(await cursor.peek(256));
    if (size === 0) break;
    cursor.position += size;
    await skipZeros(cursor);
  }
  return cursor.position > start;
}

/** Zeros pad a tag, but they also start an MP4, whose first box is known by its type. */
async function skipZeros(cursor: Cursor): Promise<void> {
  for (;;) {
    const bytes = (await cursor.ahead(8)).subarray(0, 4096);
    if (bytes[0] !== 0 || bytes.toString('latin1', 4, 8) === 'ftyp') return;
    const count = bytes.findIndex((byte) => byte !== 0);
    cursor.position += count < 0 ? bytes.length : count;
  }
}

/**
 * Whether all that is left is padding, or tags that are known only by their ends: Lyrics3, and
 * APE without a header.
 */
export async function isTrailer(cursor: Cursor): Promise<boolean> {
  const mostBytes = 2 ** 16;
  const rest = await cursor.peek(mostBytes);
  if (rest.length === mostBytes) return false;
  if (rest.every((byte) => byte === 0) || rest.indexOf('LYRICSBEGIN') === 0) return true;
  const footer = rest.lastIndexOf('APETAGEX');
  return (
    footer >= 0 && footer + 32 <= rest.length && rest.readUInt32LE(footer + 12) === footer + 32
  );
}
