// PCM needs no thread: its samples are converted in slices, as they are read.
import { invalidAudio } from '../../errors';
import type { Cursor } from '../io/cursor';
import { id3v1Bytes, isTrailer, skipTags } from '../tags';
import type { Block, Decoding } from '../types';
import { cutShort, seconds } from '../wording';
import { deinterleaver, type PcmLayout } from './samples';

const blockBytes = 2 ** 18;

/** A chunk's name after up to 7 bytes of padding, and its size, of which some byte is zero. */
const chunkStart = /^.{0,7}?([A-Za-z_][\w ]{3}.{0,19}\0|LIST)/s;

/** What follows the sound is metadata, unless the header counts too little or files were joined. */
async function isSoundLeft(cursor: Cursor): Promise<boolean> {
  await skipTags(cursor);
  const next = (await cursor.peek(64)).toString('latin1');
  if (/^.{0,7}(RIFF.{4}WAVE|FORM.{4}AIF|riff\.|caff\0|\.snd\0)/s.test(next)) return true;
  return next.length === 64 && !chunkStart.test(next) && !(await isTrailer(cursor));
}

/** What may follow sound that runs to the end of the file. */
interface Trailer {
  mark: string;
  bytes: number;
}

const id3v1: Trailer = { mark: 'TAG', bytes: id3v1Bytes };
const markBytes = 8;

function decodingOf(cursor: Cursor, layout: PcmLayout, trailer: Trailer): Decoding {
  const { sampleRate, channelCount, sampleBytes, start, length: claimed } = layout;
  const deinterleave = deinterleaver(layout);
  const frameBytes = channelCount * sampleBytes;
  const blockLength = Math.ceil(blockBytes / frameBytes);
  const { size } = cursor.input;
  const held = size && Math.max(0, Math.floor((size - start) / frameBytes));
  const warnings: string[] = [];
  let done = 0;
  cursor.position = start;

  async function soundAhead(): Promise<Buffer> {
    if (claimed !== undefined) return cursor.ahead(frameBytes);
    const least = frameBytes + trailer.bytes;
    const bytes = await cursor.ahead(least);
    const body = bytes.subarray(0, -trailer.bytes);
    if (bytes.length >= least) return body;
    const isMarked = bytes.toString('latin1', body.length).startsWith(trailer.mark);
    return isMarked && bytes.length >= trailer.bytes ? body : bytes;
  }

  async function finish(): Promise<undefined> {
    if (claimed !== undefined && done < claimed) {
      if (done === 0) throw invalidAudio(cutShort(0, claimed));
      warnings.push(cutShort(done, claimed));
    } else if (claimed !== undefined && (await isSoundLeft(cursor))) {
      const end = seconds(done / sampleRate);
      warnings.push(`its header ends its sound at ${end}, but more follows, which is not read`);
    }
    await cursor.drain();
    return undefined;
  }

  async function next(): Promise<Block[] | undefined> {
    const wanted = Math.min(blockLength, (claimed ?? Infinity) - done);
    const bytes = await soundAhead();
    const length = Math.min(wanted, Math.floor(bytes.length / frameBytes));
    if (length === 0) return finish();
    cursor.position += length * frameBytes;
    done += length;
    return deinterleave(bytes.subarray(0, length * frameBytes));
  }

  const length = held === undefined ? claimed : Math.min(held, claimed ?? held);
  const isLengthExact = held !== undefined;
  return { sampleRate, channelCount, length, isLengthExact, warnings, next, close() {} };
}

/** `readHeader` is that of the file's kind. */
export async function pcmDecoding(
  cursor: Cursor,
  readHeader: (cursor: Cursor) => Promise<PcmLayout>,
): Promise<Decoding> {
  const origin = cursor.position;
  const markAhead = async () => (await cursor.peek(markBytes)).toString('latin1');
  const mark = await markAhead();
  const layout = await readHeader(cursor);
  cursor.position = layout.start;
  if (layout.length !== undefined || (await markAhead()) !== mark) {
    return decodingOf(cursor, layout, id3v1);
  }
  // libsndfile goes back to update its header. In a pipe, that leaves a copy on each side of the sound.
  const bytes = layout.start - origin;
  return decodingOf(cursor, { ...layout, start: layout.start + bytes }, { mark, bytes });
}
