// Reads MP4, M4A and QuickTime, whole or in fragments.
import { invalidAudio } from '../../errors';
import { type Codec, withCodec } from '../codecs/types';
import type { Cursor } from '../io/cursor';
import { isTrailer, skipTags } from '../tags';
import type { Timeline } from '../timeline';
import { severalRecordings } from '../wording';
import { boxAt, boxesIn, boxIn, fieldAfterTimes, mostHeaderBytes } from './mp4-boxes';
import { type Description, descriptionOf, mp4Codec, pcmFormatOf } from './mp4-codecs';
import { spanOf } from './mp4-edits';
import { fragmentPackets, fragmentTime, listedPackets, type Packet } from './mp4-packets';
import { openFirst } from './tracks';

/** An index is read whole. This is enough for a day of sound with video. */
const mostIndexBytes = 2 ** 26;
const mostPacketBytes = 2 ** 24;
const fragmentMark = Buffer.from('moof');

interface Track {
  body: Buffer;
  description: Description;
}

/** A stream is held up to the index, since most writers put that after the sound. */
async function readMovie(cursor: Cursor): Promise<Buffer> {
  for (;;) {
    const box = boxAt(await cursor.peek(mostHeaderBytes), 0);
    if (!box || (box.size === Infinity && box.type !== 'moov')) {
      throw invalidAudio(
        'it is MP4, but is cut short or was never finished: it has no index ("moov")',
      );
    }
    if (box.type === 'mdat') cursor.pin ??= cursor.position;
    if (box.type !== 'moov') {
      cursor.position += box.size;
      continue;
    }
    if (box.size > mostIndexBytes && box.size < Infinity) {
      throw invalidAudio('its index ("moov") is damaged, or too large to read');
    }
    const bytes = await cursor.take(Math.min(box.size, mostIndexBytes));
    if (bytes.length === box.size || box.size === Infinity) return bytes.subarray(box.headerBytes);
    throw invalidAudio('it is damaged or cut short within its index ("moov")');
  }
}

/** Moves past the next box of the type, and returns whether there was one. */
async function skipPast(cursor: Cursor, type: string): Promise<boolean> {
  for (;;) {
    const box = boxAt(await cursor.peek(mostHeaderBytes), 0);
    if (!box || box.size > Number.MAX_SAFE_INTEGER) return false;
    cursor.position += box.size;
    if (box.type === type) return true;
  }
}

function soundTracks(movie: Buffer): Track[] {
  return boxesIn(movie, 'trak')
    .filter((body) => boxIn(body, 'mdia/hdlr')?.toString('latin1', 8, 12) === 'soun')
    .map((body) => {
      const timescale = fieldAfterTimes(boxIn(body, 'mdia/mdhd'));
      if (timescale === 0) throw invalidAudio('it is damaged: its sound track has no time scale');
      return { body, description: descriptionOf(body, timescale) };
    });
}

class Reader {
  #isCut = false;

  constructor(
    private readonly cursor: Cursor,
    private readonly timeline: Timeline,
    private readonly movie: Buffer,
    private readonly track: Track,
    private readonly codec: Codec,
  ) {}

  async read(): Promise<void> {
    const { cursor, timeline, movie, track } = this;
    const {
      from = this.codec.delay ?? 0,
      to,
      end,
      edits,
    } = spanOf(movie, track.body, track.description.timescale);
    if (edits > 1) timeline.warn(`it is read whole, without its ${edits} edits`);
    const isFragmented = boxIn(movie, 'mvex') !== undefined;
    timeline.from = from;
    if (!isFragmented) {
      timeline.to = to;
      timeline.expected = Math.max(0, Math.min(to, end) - from);
    }
    const afterMovie = cursor.position;
    if (isFragmented) cursor.pin ??= afterMovie;
    else if (cursor.pin === undefined) await skipPast(cursor, 'mdat');
    const afterSound = cursor.position;
    const format = pcmFormatOf(track.description);
    const packets = listedPackets(track.body, format && format.channelCount * format.sampleBytes);
    await this.#decode(packets, isFragmented || end === 0 ? Infinity : end);
    if (isFragmented && !this.#isCut) await this.#readFragments(afterMovie);
    if (this.#isCut) {
      timeline.warn(
        `it is damaged or cut short ${timeline.now}: its index lists more than it holds`,
      );
    } else if (!isFragmented) {
      timeline.checkGap(Math.min(to, end) - Math.min(to, timeline.time));
      // A stream cannot go back, as it would have to where the sound is in several boxes.
      const isAhead = afterSound > cursor.position;
      [cursor.position, cursor.pin] = [afterSound, undefined];
      if (isAhead && (await skipPast(cursor, 'moov')))
        timeline.warn(severalRecordings(timeline.keptTime));
    }
    await cursor.drain();
  }

  /** The last packet is padded beyond `end`. The others are kept, whatever their durations say. */
  async #decode(packets: Iterator<Packet, void>, end = Infinity): Promise<void> {
    const { cursor, timeline } = this;
    for (let next = packets.next(); !next.done && timeline.time < timeline.to; ) {
      const { offset, size } = next.value;
      next = packets.next();
      if (next.done && end > timeline.time) timeline.to = Math.min(timeline.to, end);
      cursor.position = Math.max(0, offset);
      const wanted = size <= mostPacketBytes && offset >= 0 ? size : 0;
      const packet = await cursor.peek(wanted);
      this.#isCut = packet.length < wanted;
      if (this.#isCut) return;
      await timeline.add(wanted > 0 ? await this.codec.decode(packet) : undefined);
    }
  }

  async #readFragments(first: number): Promise<void> {
    const { cursor, timeline, movie, track } = this;
    const trackId = fieldAfterTimes(boxIn(track.body, 'tkhd'));
    let origin: number | undefined;
    let loss: string | undefined;
    for (let start = first; !this.#isCut; ) {
      cursor.position = start;
      cursor.pin = start;
      const head = await cursor.peek(mostHeaderBytes);
      const box = boxAt(head, 0);
      if (head.length === 0 || box?.size === Infinity) break;
      if (box?.type === 'moov') {
        return timeline.warn(severalRecordings(timeline.keptTime));
      }
      if (
        !box ||
        !/^[a-z]{4}$/.test(box.type) ||
        (box.type === 'moof' && box.size > mostIndexBytes)
      ) {
        await skipTags(cursor);
        if (await isTrailer(cursor)) break;
        loss = 'a fragment is malformed';
        [cursor.position, cursor.pin] = [Math.max(cursor.position, start + 5), undefined];
        if (!(await this.#findFragment())) break;
        start = cursor.position;
        continue;
      }
      if (box.type === 'moof') {
        const bytes = await cursor.take(box.size);
        this.#isCut = bytes.length < box.size;
        if (this.#isCut) break;
        const fragment = bytes.subarray(box.headerBytes);
        const time = (fragmentTime(fragment, trackId) ?? Number.NaN) / track.description.timescale;
        const gap = time - (origin ?? time) - timeline.time || 0;
        if (loss) timeline.lose(loss, gap);
        else if (origin !== undefined) timeline.checkGap(gap);
        loss = undefined;
        if (!Number.isNaN(time)) origin = time - timeline.time;
        await this.#decode(fragmentPackets(movie, fragment, start, trackId));
      }
      start += box.size;
    }
    if (loss) timeline.lose(loss);
    else this.#isCut ||= cursor.isPastEnd;
  }

  /** Moves to the next "moof" box. Its size comes before the mark that is found. */
  async #findFragment(): Promise<boolean> {
    const { cursor } = this;
    for (cursor.position -= 4; ; ) {
      const bytes = await cursor.ahead(8);
      if (bytes.length < 8) return false;
      const at = bytes.indexOf(fragmentMark, 4);
      cursor.position += at >= 0 ? at - 4 : bytes.length - 7;
      if (at >= 0) return true;
    }
  }
}

export async function readMp4(cursor: Cursor, timeline: Timeline): Promise<void> {
  const movie = await readMovie(cursor);
  const choiceOf = ({ description }: Track) => mp4Codec(description);
  const [track, codec] = await openFirst(soundTracks(movie), choiceOf, timeline);
  await withCodec(codec, () => new Reader(cursor, timeline, movie, track, codec).read());
}
