// Reads the first stream of sound in an Ogg file, and passes over pictures and video.
import { invalidAudio } from '../../errors';
import { flacCodec } from '../codecs/flac';
import { parseStreamInfo } from '../codecs/flac-header';
import type { Codec } from '../codecs/types';
import { opusCodec, opusRate, vorbisCodec } from '../codecs/xiph';
import type { Cursor } from '../io/cursor';
import { durationOf, type Timeline } from '../timeline';
import type { Sound } from '../types';
import { codecNotSupported, severalTracks } from '../wording';
import { nextPage, Packets, type Page } from './ogg-pages';

/** How a codec lies in Ogg. */
interface Mapping {
  /** Granules per second. */
  rate: number;
  isHeader(packet: Buffer): boolean;
  /** `last` is the last header. */
  open(last: Buffer): Codec | Promise<Codec>;
}

const failedChecksum = 'a page failed its checksum';
/** Samples, all channels together, that are held back to learn where a page belongs. */
const mostHeld = 2 ** 22;

function mappingOf(body: Buffer): Mapping | undefined {
  const first = Buffer.from(body);
  const name = first.toString('latin1', 0, 8);
  if (name === 'OpusHead') {
    const isHeader = (packet: Buffer) => packet.toString('latin1', 0, 8) === 'OpusTags';
    return { rate: opusRate, isHeader, open: () => opusCodec(first) };
  }
  if (name.startsWith('\x01vorbis')) {
    const open = (setup: Buffer) => {
      if (setup[0] === 5) return vorbisCodec(first, setup);
      throw invalidAudio(
        'it is damaged: a page with its Vorbis header is missing or failed its checksum',
      );
    };
    return { rate: first.readUInt32LE(12), isHeader: (packet) => packet[0] % 2 === 1, open };
  }
  if (name.startsWith('\x7fFLAC')) {
    const info = parseStreamInfo(first.subarray(17));
    const open = () => flacCodec(info);
    return { rate: info.sampleRate, isHeader: (packet) => packet[0] !== 0xff, open };
  }
  return undefined;
}

class Stream {
  isEnded = false;
  #sequence: number;
  readonly #packets = new Packets();
  #lastHeader: Buffer = Buffer.alloc(0);
  #codec: Codec | undefined;
  /** Why pages are missing before the sound to come. */
  #loss: string | undefined;
  /** The time by the granules at which the timeline starts. A broadcast is joined late. */
  #origin: number | undefined;

  constructor(
    readonly first: Page,
    private readonly mapping: Mapping,
    private readonly timeline: Timeline,
  ) {
    this.#sequence = first.sequence;
  }

  async add(page: Page, hasFailed: boolean): Promise<void> {
    if (page.sequence <= this.#sequence && page.sequence > 0 && this.#origin !== undefined) {
      return this.timeline.fault(
        `a page is repeated or out of order ${this.timeline.now}, and is skipped`,
      );
    }
    // A broadcast sends its headers, and then goes on from wherever it is.
    const isAfterLoss = page.sequence !== this.#sequence + 1;
    if (isAfterLoss && (this.#codec || hasFailed)) {
      this.#loss ??= hasFailed ? failedChecksum : 'a page is missing';
    }
    this.#sequence = page.sequence;
    this.isEnded = page.isLast;
    const packets = this.#packets.endingOn(page, isAfterLoss);
    while (!this.#codec && packets.length > 0 && this.mapping.isHeader(packets[0])) {
      [this.#lastHeader] = packets.splice(0, 1);
    }
    if (packets.length === 0) return;
    if (!this.#codec) {
      this.#codec = await this.mapping.open(this.#lastHeader);
      this.timeline.from = this.#codec.delay ?? 0;
    }
    await this.#decode(this.#codec, packets, page);
  }

  free(): void {
    this.#codec?.free?.();
  }

  /** A page tells the time of its end. So its start is known only once it is decoded. */
  async #decode(codec: Codec, packets: Buffer[], page: Page): Promise<void> {
    const { timeline } = this;
    const end = page.granule / this.mapping.rate;
    const held: (Sound | undefined)[] = [];
    let [heldTime, heldSamples] = [0, 0];
    while (
      packets.length > 0 &&
      (this.#loss || this.#origin === undefined) &&
      heldSamples < mostHeld
    ) {
      const sound = await codec.decode(packets.shift() as Buffer);
      held.push(sound && { ...sound, channels: sound.channels.map((each) => each.slice()) });
      heldTime += sound ? durationOf(sound) : 0;
      heldSamples += sound?.channels.reduce((sum, { length }) => sum + length, 0) ?? 0;
    }
    const start = packets.length === 0 ? end - heldTime : 0;
    if (this.#loss) {
      timeline.lose(this.#loss, start - (this.#origin ?? 0) - timeline.time);
      this.#loss = undefined;
    } else if (this.#origin === undefined && !page.isLast && page.granule >= 0) {
      // A start before zero asks for so much to be dropped.
      timeline.from += Math.max(0, -start);
      this.#origin = start;
    }
    this.#origin ??= 0;
    if (page.isLast && page.granule >= 0) timeline.to = end - this.#origin;
    for (const sound of held) await timeline.add(sound);
    for (const packet of packets) await timeline.add(await codec.decode(packet));
    if (page.granule < 0 || page.isLast) return;
    timeline.checkGap(end - this.#origin - timeline.time);
    this.#origin = end - timeline.time;
  }
}

/** Reads the pages that open the streams, and returns the first after them. */
async function readOpenings(cursor: Cursor, timeline: Timeline) {
  let stream: Stream | undefined;
  let [count, isSpeex, isDamaged] = [0, false, false];
  let next = await nextPage(cursor);
  for (; next.page?.isFirst; next = await nextPage(cursor)) {
    const mapping = mappingOf(next.page.body);
    if (mapping) stream ??= new Stream(next.page, mapping, timeline);
    count += mapping ? 1 : 0;
    isSpeex ||= next.page.body.indexOf('Speex') === 0;
    isDamaged ||= next.hasFailed;
  }
  if (count > 1) timeline.warn(severalTracks(count, 0));
  if (stream) return { stream, next };
  if (isSpeex) throw codecNotSupported('Speex');
  if (isDamaged || next.hasFailed)
    throw invalidAudio(`it is damaged at its start: ${failedChecksum}`);
  throw invalidAudio('it is Ogg, but does not start with Vorbis, Opus or FLAC sound');
}

export async function readOgg(cursor: Cursor, timeline: Timeline): Promise<void> {
  let { stream, next } = await readOpenings(cursor, timeline);
  let hasFailed = next.hasFailed;
  try {
    for (; next.page && !next.page.isFirst; hasFailed ||= next.hasFailed) {
      if (next.page.serial === stream.first.serial) {
        // Some writers mark an end, and then go on.
        if (stream.isEnded) timeline.to = Infinity;
        await stream.add(next.page, hasFailed);
        hasFailed = false;
      }
      next = await nextPage(cursor);
    }
  } finally {
    stream.free();
  }
  if (!stream.isEnded && hasFailed) timeline.lose(failedChecksum);
  else if (!stream.isEnded) {
    timeline.warn(`it is damaged or cut short ${timeline.now}: its stream has no end`);
  }
  if (next.page) {
    timeline.warn(
      `it holds several streams, of which only the first is read; it ends ${timeline.now}`,
    );
  }
}
