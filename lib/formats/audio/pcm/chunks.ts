// WAV, AIFF, Wave64 and CAF are all lists of chunks, and differ in a chunk's header.
import { invalidAudio } from '../../errors';
import { counted } from '../../text';
import type { Cursor } from '../io/cursor';

/** `size` is what its header claims; the file may hold less. */
export interface Chunk {
  id: string;
  start: number;
  size: number;
}

export interface ChunkStyle {
  headerBytes: number;
  /** Each chunk is padded to a multiple of this. */
  alignment: number;
  sizeOf(header: Buffer): number;
}

export function iffStyle(littleEndian: boolean): ChunkStyle {
  const sizeOf = (header: Buffer) => header[littleEndian ? 'readUInt32LE' : 'readUInt32BE'](4);
  return { headerBytes: 8, alignment: 2, sizeOf };
}

/** Far more than any real file has before its sound; it bounds the time spent on a forged one. */
const mostChunks = 10_000;
const mostFieldBytes = 64;

/** The chunk whose header is `skip` bytes past the cursor, if those bytes can be one. */
export async function chunkAhead(
  cursor: Cursor,
  style: ChunkStyle,
  skip = 0,
): Promise<Chunk | undefined> {
  const header = (await cursor.peek(skip + style.headerBytes)).subarray(skip);
  const id = header.toString('latin1', 0, 4);
  if (header.length < style.headerBytes || !/^[!-~][ -~]{3}$/.test(id)) return undefined;
  const size = style.sizeOf(header);
  return size < 0 ? undefined : { id, start: cursor.position + skip + header.length, size };
}

/** Whether the file has room for the chunk. Of a stream, only whether it has a common name. */
export function isCredible({ input: { size } }: Cursor, chunk: Chunk | undefined): boolean {
  if (!chunk) return false;
  if (size !== undefined) return chunk.start + chunk.size <= size;
  return /^(fmt |data|fact|list|junk|id3 |bext|cue |comm|ssnd|anno|name)$/i.test(chunk.id);
}

function cutWithin({ id, start, size }: Chunk, fileSize: number): Error {
  return invalidAudio(
    `its "${id}" chunk claims ${counted(size, 'byte')}, ` +
      `but the file ends after ${counted(fileSize - start, 'byte')} of it`,
  );
}

async function chunkAfter(cursor: Cursor, style: ChunkStyle, chunk: Chunk) {
  cursor.position = chunk.start + chunk.size;
  const unpadded = await chunkAhead(cursor, style);
  if (cursor.isPastEnd) throw cutWithin(chunk, cursor.input.size ?? 0);
  // Some writers forget the padding, and some fill it with junk.
  const padding = (style.alignment - (chunk.size % style.alignment)) % style.alignment;
  if (padding === 0 || isCredible(cursor, unpadded)) return unpadded;
  return (await chunkAhead(cursor, style, padding)) ?? unpadded;
}

/**
 * Walks the chunks from the cursor on, until it has seen the format and the sound. Returns the
 * sound's chunk, and a way to the first bytes of each chunk on the way.
 */
export async function findChunks(
  cursor: Cursor,
  style: ChunkStyle,
  formatId: string,
  soundId: string,
) {
  const heads = new Map<string, Buffer>();
  let sound: Chunk | undefined;
  let chunk = await chunkAhead(cursor, style);
  for (let count = 0; chunk && count < mostChunks; count++) {
    cursor.position = chunk.start;
    if (chunk.id === soundId) {
      sound ??= chunk;
      // The format may still be to come.
      cursor.pin = sound.start;
    } else if (!heads.has(chunk.id)) {
      const wanted = Math.min(chunk.size, mostFieldBytes);
      const head = await cursor.take(wanted);
      if (head.length < wanted) throw cutWithin(chunk, cursor.position);
      heads.set(chunk.id, head);
    }
    if (sound && heads.has(formatId)) break;
    chunk = await chunkAfter(cursor, style, chunk);
  }
  if (!sound || !heads.has(formatId)) {
    const missing = heads.has(formatId) ? soundId : formatId;
    throw invalidAudio(`it is damaged or cut short: it has no "${missing}" chunk`);
  }
  cursor.position = sound.start;
  cursor.pin = undefined;

  /** The start of a chunk, of which there must be at least `least` bytes. */
  const fieldsOf = (id: string, least: number): Buffer => {
    const fields = heads.get(id);
    if (!fields || fields.length < least) throw invalidAudio(`its "${id}" chunk is too short`);
    return fields;
  };
  return { sound, fieldsOf, has: (id: string) => heads.has(id) };
}

export type Chunks = Awaited<ReturnType<typeof findChunks>>;

/** The next `count` bytes of a header. */
export async function headerFields(cursor: Cursor, count: number): Promise<Buffer> {
  const fields = await cursor.take(count);
  if (fields.length < count) throw invalidAudio('it is cut short within its header');
  return fields;
}
