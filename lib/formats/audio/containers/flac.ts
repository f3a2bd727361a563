// A FLAC file: metadata, then frames. Nothing but its checksum tells where a frame ends.
import { invalidAudio } from '../../errors';
import { FlacDecoder } from '../codecs/flac';
import {
  type FrameHeader,
  isNextFrame,
  mostHeaderBytes,
  parseFrameHeader,
  parseStreamInfo,
  type StreamInfo,
  streamInfoBytes,
} from '../codecs/flac-header';
import type { Cursor } from '../io/cursor';
import { isTrailer, skipTags } from '../tags';
import type { Timeline } from '../timeline';

const magic = 'fLaC';
const sync = Buffer.of(0xff);
/** Twice the largest frame that is stored plainly. */
const mostFrameBytes = 2 ** 22;

async function readMetadata(cursor: Cursor): Promise<StreamInfo | undefined> {
  if ((await cursor.peek(4)).toString('latin1') !== magic) return undefined;
  cursor.position += magic.length;
  let info: StreamInfo | undefined;
  for (let isLast = false; !isLast; ) {
    const header = await cursor.peek(4);
    if (header.length < 4) throw invalidAudio('it starts like FLAC, but ends within its metadata');
    // No block has the type 127: the last one was not marked so.
    if (header[0] === 0xff) break;
    isLast = header[0] >= 0x80;
    const end = cursor.position + 4 + header.readUIntBE(1, 3);
    info ??= parseStreamInfo((await cursor.peek(4 + streamInfoBytes)).subarray(4));
    cursor.position = end;
  }
  return info;
}

async function frameAt(cursor: Cursor, decoder: FlacDecoder, header: FrameHeader, guess: number) {
  for (let least = guess; ; ) {
    const bytes = await cursor.ahead(least);
    const frame = decoder.decode(bytes, header);
    if (frame !== 'short' || bytes.length < least) return frame;
    if (bytes.length >= mostFrameBytes) return 'damaged';
    least = Math.ceil(1.25 * bytes.length);
  }
}

/** The seconds between the end of `previous`, or the start of the file, and `header`. */
function gapBefore(header: FrameHeader, previous?: FrameHeader, info?: StreamInfo): number {
  if (previous && isNextFrame(previous, header)) return 0;
  const unit = header.countsSamples ? 1 : (info?.blockSize ?? (previous ?? header).blockSize);
  const end = previous ? previous.number * unit + previous.blockSize : 0;
  return (header.number * unit - end) / header.sampleRate;
}

/** Reads frames up to the end, or up to the metadata of another file that is joined to this one. */
async function readFrames(cursor: Cursor, timeline: Timeline, info?: StreamInfo): Promise<void> {
  const decoder = new FlacDecoder();
  let previous: FrameHeader | undefined;
  /** Why bytes have been skipped since the last good frame. */
  let damage: string | undefined;
  let frameBytes = mostHeaderBytes;
  for (;;) {
    const head = await cursor.peek(mostHeaderBytes);
    const header = parseFrameHeader(head, 0, info);
    const frame = header && (await frameAt(cursor, decoder, header, frameBytes));
    if (header && typeof frame === 'object') {
      const gap = gapBefore(header, previous, info);
      // A stream without metadata is joined wherever it happens to be, and so is a file cut from one.
      if (previous ? gap > 0 : info && damage) timeline.lose(damage ?? 'frames are missing', gap);
      else if (previous && gap < 0) timeline.fault(`its frame numbers go back ${timeline.now}`);
      await timeline.add(frame.sound);
      cursor.position += frame.bytes;
      [previous, damage, frameBytes] = [header, undefined, frame.bytes];
      continue;
    }
    if (head.length === 0 || head.toString('latin1', 0, 4) === magic) break;
    if (!damage && (await skipTags(cursor))) continue;
    if (!damage && (await isTrailer(cursor))) return;
    damage ??= frame === 'short' ? 'a frame is cut short' : 'a frame failed its checksum';
    cursor.position++;
    await cursor.find(sync);
  }
  // What follows all the sound that the header claims is not sound.
  const isComplete = timeline.keptTime >= (timeline.expected ?? Infinity);
  if (damage && !isComplete) timeline.lose(damage);
}

export async function readFlac(cursor: Cursor, timeline: Timeline): Promise<void> {
  let info = await readMetadata(cursor);
  do {
    timeline.expected =
      info?.length && info.sampleRate
        ? timeline.keptTime + info.length / info.sampleRate
        : undefined;
    await readFrames(cursor, timeline, info);
    await timeline.checkLength();
    info = await readMetadata(cursor);
  } while (info);
}
