// Reads MP3 and bare AAC: frames, with tags and junk anywhere between them.
import { counted } from '../../text';
import { lameCrc } from '../checksums';
import { aacCodec } from '../codecs/aac';
import { mp3Codec } from '../codecs/mp3';
import type { Codec } from '../codecs/types';
import type { Cursor } from '../io/cursor';
import { isTrailer, skipTags } from '../tags';
import type { Timeline } from '../timeline';
import { notSupported, seconds } from '../wording';
import {
  adts,
  confirmingFrames,
  type FrameHeader,
  type Framing,
  isFreeFormat,
  mpeg,
  startsFrames,
} from './frame-headers';
import { type LameTag, lameTagOf } from './lame-tag';

const sync = Buffer.of(0xff);

/** Moves to where frames start again, and returns the header there. */
async function findFrames(cursor: Cursor, framing: Framing): Promise<FrameHeader | undefined> {
  const least = confirmingFrames * framing.mostFrameBytes;
  for (; await cursor.find(sync); cursor.position++) {
    const bytes = await cursor.ahead(least);
    if (startsFrames(framing, bytes, 0, bytes.length < least)) return framing.headerAt(bytes, 0);
  }
  return undefined;
}

/**
 * Moves to the first frame. Damage soon after it keeps it from being confirmed, so this looks again
 * at what comes before the first frames that are.
 */
async function findFirstFrame(cursor: Cursor, framing: Framing): Promise<FrameHeader | undefined> {
  const start = cursor.position;
  cursor.pin = start;
  const confirmed = await findFrames(cursor, framing);
  const reach = cursor.position - start;
  [cursor.position, cursor.pin] = [start, undefined];
  const bytes = await cursor.peek(reach + framing.headerBytes);
  for (let at = 0; confirmed && at <= reach; at++) {
    const header = framing.headerAt(bytes, at);
    if (header?.stream !== confirmed.stream) continue;
    const next = framing.headerAt(bytes, at + header.bytes);
    if (at > 0 && at < reach && next?.stream !== header.stream) continue;
    cursor.position += at;
    return header;
  }
  return undefined;
}

function junk(bytes: number): string {
  return `${counted(bytes, 'byte')} of it are no frames`;
}

/** Hands `use` each whole frame, and tells the timeline what was skipped. */
async function forEachFrame(
  cursor: Cursor,
  timeline: Timeline,
  framing: Framing,
  use: (frame: Buffer, header: FrameHeader, lostFrames: number) => Promise<void>,
): Promise<void> {
  const origin = cursor.position;
  let previous = await findFirstFrame(cursor, framing);
  if (!previous) return;
  // A recording of a broadcast starts in the middle of a frame.
  if (cursor.position - origin >= previous.bytes - 1) timeline.lose(junk(cursor.position - origin));
  let [frames, bytes] = [0, 0];
  for (;;) {
    let header = framing.headerAt(await cursor.ahead(framing.headerBytes), 0);
    let lost = 0;
    if (!header || header.stream !== previous.stream) {
      if (await skipTags(cursor)) continue;
      if (!header && (await isTrailer(cursor))) return;
      if (isFreeFormat(await cursor.peek(2 ** 14), 0)) {
        timeline.stop('it changes to free format');
      }
      const start = cursor.position;
      header = await findFrames(cursor, framing);
      const skipped = cursor.position - start;
      if (!header) return timeline.lose(junk(skipped));
      lost = Math.round((skipped * frames) / bytes);
      if (skipped > 0) timeline.lose(junk(skipped), (lost * previous.length) / previous.sampleRate);
    }
    const frame = await cursor.peek(header.bytes);
    if (frame.length < header.bytes) break;
    cursor.position += frame.length;
    [previous, frames, bytes] = [header, frames + 1, bytes + frame.length];
    await use(frame, header, lost);
  }
  // Where the header has claimed more, the warning comes from that.
  if (timeline.keptTime < (timeline.expected ?? 0)) return;
  timeline.warn(`it is cut short ${timeline.now}, within a frame`);
}

/** The frames that one LAME tag speaks for. Files that were joined have a tag each. */
class Part {
  #frames = 0;
  #checksum = 0;
  #isWhole = true;
  readonly #start: number;

  constructor(
    private readonly timeline: Timeline,
    private readonly tag: LameTag,
    { length, sampleRate }: FrameHeader,
  ) {
    const { time, keptTime, now } = timeline;
    const { frames = Infinity, lead, trail, isDamaged } = tag;
    const duration = Math.max(0, frames * length - lead - trail) / sampleRate;
    this.#start = keptTime;
    timeline.from = time + lead / sampleRate;
    timeline.to = timeline.from + duration;
    timeline.expected = tag.frames && keptTime + duration;
    if (isDamaged) timeline.fault(`its header ${now} failed its checksum, so its ends may be off`);
  }

  count(frame: Buffer, lost: number): void {
    const { timeline, tag } = this;
    const wasWithin = this.#frames <= (tag.frames ?? Infinity);
    this.#frames += 1 + lost;
    this.#checksum = lameCrc(frame, this.#checksum);
    this.#isWhole &&= lost === 0;
    if (wasWithin && this.#frames > (tag.frames ?? Infinity)) {
      timeline.to = Infinity;
      timeline.fault(
        `its header ends its sound ${timeline.now}, but more follows, and is read too`,
      );
    }
  }

  async finish(): Promise<void> {
    const { timeline, tag } = this;
    await timeline.checkLength();
    const isComparable = this.#isWhole && this.#frames === tag.frames;
    if (isComparable && (tag.checksum ?? this.#checksum) !== this.#checksum) {
      timeline.fault(
        `it is damaged or was edited between ${seconds(this.#start)} and ` +
          `${seconds(timeline.keptTime)}: that part failed its encoder's checksum`,
      );
    }
  }
}

export async function readMp3(cursor: Cursor, timeline: Timeline): Promise<void> {
  const codec = await mp3Codec(timeline);
  let part: Part | undefined;
  await forEachFrame(cursor, timeline, mpeg, async (frame, header, lost) => {
    const tag = lameTagOf(frame, header);
    if (tag) {
      await part?.finish();
      part = new Part(timeline, tag, header);
    } else {
      part?.count(frame, lost);
      await timeline.add(await codec.decode(frame));
    }
  });
  await part?.finish();
}

export async function readAdts(cursor: Cursor, timeline: Timeline): Promise<void> {
  let codec: Codec | undefined;
  let stream: number | undefined;
  try {
    await forEachFrame(cursor, timeline, adts, async (frame, header) => {
      if (header.length > 1024) throw notSupported('AAC with several blocks in a frame');
      if (!codec || header.stream !== stream) {
        codec?.free?.();
        stream = header.stream;
        codec = await aacCodec(Buffer.of(stream >> 8, stream & 255));
      }
      await timeline.add(await codec.decode(frame.subarray(header.dataStart)));
    });
  } finally {
    codec?.free?.();
  }
}
