// Reads Matroska and WebM front to back, without their index, which a live recording lacks.
import { invalidAudio } from '../../errors';
import { matroskaCrc } from '../checksums';
import { type Codec, withCodec } from '../codecs/types';
import type { Cursor } from '../io/cursor';
import { isTrailer, skipTags } from '../tags';
import { durationOf, type Timeline } from '../timeline';
import { severalRecordings } from '../wording';
import {
  childOf,
  childrenOf,
  type Element,
  elementAt,
  ids,
  ignoredIds,
  mostHeaderBytes,
  numberAt,
  unlace,
  unsigned,
} from './ebml';
import { matroskaCodec } from './matroska-codecs';
import { openFirst } from './tracks';

const soundType = 2;
/** Of anything that is read whole. */
const mostBodyBytes = 2 ** 24;
const clusterMark = Buffer.from(ids.cluster.toString(16), 'hex');
const skippedIds: number[] = [...ignoredIds, ids.crc, ids.info, ids.tracks];

interface Header {
  /** Seconds. */
  tick: number;
  tracks: Buffer[];
  /** Where the segment ends. */
  end: number;
}

async function readHeader(cursor: Cursor): Promise<Header> {
  const header: Header = { tick: 1e-3, tracks: [], end: Infinity };
  for (;;) {
    const element = elementAt(await cursor.peek(mostHeaderBytes), 0);
    if (!element || element.id === ids.cluster) break;
    const { id, size, headerBytes } = element;
    cursor.position += headerBytes;
    if (id === ids.segment) {
      header.end = size > 0 ? cursor.position + size : Infinity;
    } else if (id === ids.tracks && size <= mostBodyBytes) {
      header.tracks = childrenOf(await cursor.take(size), ids.trackEntry);
    } else if (id === ids.info && size <= mostBodyBytes) {
      header.tick = 1e-9 * (unsigned(childOf(await cursor.take(size), ids.timestampScale)) ?? 1e6);
    } else if (size < Infinity) {
      cursor.position += size;
    }
  }
  if (header.tracks.length > 0) return header;
  throw invalidAudio(
    'it is WebM or Matroska, but is damaged or cut short before its list of tracks',
  );
}

/** What reading an element came to. Any other text says how it is damaged. */
type Outcome = 'read' | 'short' | (string & {});

const malformed = 'a block is malformed';

class Clusters {
  /** In ticks. */
  #clusterTime = 0;
  /** The time by the stamps at which the timeline starts. */
  #origin: number | undefined;
  /** Why blocks have been skipped since the last one. */
  #loss: string | undefined;
  readonly #trackNumbers: (number | undefined)[];

  constructor(
    private readonly cursor: Cursor,
    private readonly timeline: Timeline,
    private readonly header: Header,
    private readonly track: Buffer,
    private readonly codec: Codec,
  ) {
    this.#trackNumbers = [track, ...header.tracks].map((each) =>
      unsigned(childOf(each, ids.trackNumber)),
    );
  }

  async read(): Promise<void> {
    const { cursor, timeline } = this;
    const delay = unsigned(childOf(this.track, ids.codecDelay));
    timeline.from = delay ? 1e-9 * delay : (this.codec.delay ?? 0);
    let outcome: Outcome = 'read';
    while (outcome !== 'short') {
      const start = cursor.position;
      const head = await cursor.peek(mostHeaderBytes);
      if (head.length === 0) break;
      const element = elementAt(head, 0);
      if (element?.id === ids.ebml) {
        timeline.warn(severalRecordings(timeline.keptTime));
        break;
      }
      const isWithin = start < this.header.end;
      if (element && isWithin) outcome = await this.#readElement(element);
      else outcome = head.length < mostHeaderBytes && isWithin ? 'short' : malformed;
      if (outcome === 'read' || outcome === 'short') continue;
      cursor.position = start;
      if (await skipTags(cursor)) continue;
      if (await isTrailer(cursor)) break;
      this.#loss ??= outcome;
      this.header.end = Infinity;
      cursor.position++;
      await cursor.find(clusterMark);
    }
    const isEarly = this.header.end < Infinity && cursor.position < this.header.end;
    if (this.#loss) timeline.lose(this.#loss);
    else if (outcome === 'short' || isEarly || cursor.isPastEnd) {
      timeline.warn(`it is damaged or cut short ${timeline.now}: it ends within a part`);
    }
  }

  /** Moves past the element, or into it if it is a cluster. */
  async #readElement({ id, size, headerBytes }: Element): Promise<Outcome> {
    const { cursor } = this;
    const start = cursor.position + headerBytes;
    const body = async (count: number) =>
      (await cursor.peek(headerBytes + count)).subarray(headerBytes);
    if (id === ids.cluster) {
      const isSummed = size > 6 && size <= mostBodyBytes && (await body(1))[0] === ids.crc;
      const bytes = isSummed ? await body(size) : undefined;
      if (bytes?.length === size && matroskaCrc(bytes.subarray(6)) !== bytes.readUInt32LE(2)) {
        return 'a cluster failed its checksum';
      }
      cursor.position = start;
      return 'read';
    }
    if (id === ids.timestamp || id === ids.simpleBlock || id === ids.blockGroup) {
      if (size > mostBodyBytes) return malformed;
      const bytes = await body(size);
      if (bytes.length < size) return 'short';
      if (id === ids.timestamp) this.#clusterTime = unsigned(bytes) ?? 0;
      else if (!(await this.#readBlock(id, bytes))) return malformed;
    } else if (!skippedIds.includes(id) || size === Infinity) {
      return malformed;
    }
    cursor.position = start + size;
    return 'read';
  }

  async #readBlock(id: number, bytes: Buffer): Promise<boolean> {
    const group = id === ids.blockGroup ? bytes : undefined;
    const block = group ? childOf(group, ids.block) : bytes;
    const number = block && numberAt(block, 0);
    if (!block || !number || block.length < number.width + 3) return false;
    if (number.value !== this.#trackNumbers[0]) return this.#trackNumbers.includes(number.value);
    const packets = unlace(block.subarray(number.width + 3), (block[number.width + 2] >> 1) & 3);
    if (!packets) return false;
    this.#checkTime((this.#clusterTime + block.readInt16BE(number.width)) * this.header.tick);

    const { timeline } = this;
    const padding = childOf(group, ids.discardPadding);
    for (const packet of packets) {
      const sound = await this.codec.decode(packet);
      // A negative padding, which is at the block's start, is left in.
      const isPadded = sound && padding && padding[0] < 0x80 && packet === packets.at(-1);
      const end = sound ? timeline.time + durationOf(sound) : 0;
      timeline.to = isPadded ? end - 1e-9 * (unsigned(padding) ?? 0) : Infinity;
      await timeline.add(sound);
    }
    return true;
  }

  #checkTime(time: number): void {
    const { timeline } = this;
    const gap = time - (this.#origin ?? (this.#loss ? 0 : time)) - timeline.time;
    if (this.#loss) timeline.lose(this.#loss, gap);
    else timeline.checkGap(gap);
    this.#loss = undefined;
    this.#origin = time - timeline.time;
  }
}

export async function readMatroska(cursor: Cursor, timeline: Timeline): Promise<void> {
  const header = await readHeader(cursor);
  const sounds = header.tracks.filter(
    (each) => unsigned(childOf(each, ids.trackType)) === soundType,
  );
  const [track, codec] = await openFirst(sounds, matroskaCodec, timeline);
  await withCodec(codec, () => new Clusters(cursor, timeline, header, track, codec).read());
}
