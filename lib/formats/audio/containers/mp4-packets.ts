// Where a track's packets are: by the tables in "moov", or by the runs in a fragment's "moof".
import { invalidAudio } from '../../errors';
import { boxesIn, boxIn, Fields } from './mp4-boxes';

export interface Packet {
  offset: number;
  size: number;
}

/** In PCM each frame is listed as a packet. They are read so many bytes at a time. */
const pcmBytes = 2 ** 16;

function table(tables: Buffer | undefined, type: string): Fields {
  const body = boxIn(tables, type);
  if (!body) throw invalidAudio(`it is damaged: its sound track has no "${type}" table`);
  return new Fields(body);
}

/** Each chunk's offset, and how many packets follow each other from there. */
function* chunksOf(tables: Buffer | undefined): Generator<[offset: number, count: number]> {
  const isWide = boxIn(tables, 'co64') !== undefined;
  const offsets = table(tables, isWide ? 'co64' : 'stco');
  const runs = table(tables, 'stsc');
  let runsLeft = runs.next();
  const nextRunStart = () => (runsLeft-- > 0 ? runs.next() : Infinity);
  let [runStart, count] = [nextRunStart(), 0];
  for (let chunk = 1, last = offsets.next(); chunk <= last; chunk++) {
    while (chunk >= runStart) {
      count = runs.next();
      if (runs.next() > 1) throw invalidAudio('its sound track changes its description midway');
      runStart = nextRunStart();
    }
    yield [offsets.next(isWide ? 8 : 4), count];
  }
}

/** `frameBytes` is given for PCM. */
export function* listedPackets(track: Buffer, frameBytes?: number): Generator<Packet> {
  const tables = boxIn(track, 'mdia/minf/stbl');
  const sizes = table(tables, 'stsz');
  const commonSize = sizes.next();
  let left = sizes.next();
  const most = frameBytes ? Math.ceil(pcmBytes / frameBytes) : 1;
  for (let [offset, count] of chunksOf(tables)) {
    while (count > 0 && left > 0) {
      const taken = commonSize ? Math.min(count, left, most) : 1;
      // Old QuickTime gives 1 for the size of a PCM frame.
      const size = commonSize ? taken * Math.max(commonSize, frameBytes ?? 0) : sizes.next();
      yield { offset, size };
      [offset, count, left] = [offset + size, count - taken, left - taken];
    }
  }
  if (left > 0) throw invalidAudio('it is damaged: its tables disagree on the number of packets');
}

/** A track's size for packets that a fragment gives none. */
function defaultSize(movie: Buffer, trackId: number): number {
  const defaults = boxesIn(boxIn(movie, 'mvex'), 'trex');
  return defaults.find((body) => body.readUInt32BE(4) === trackId)?.readUInt32BE(16) ?? 0;
}

/** The packets of one track in the "moof" box that starts at `start`. */
export function* fragmentPackets(
  movie: Buffer,
  fragment: Buffer,
  start: number,
  wantedId: number,
): Generator<Packet> {
  // Unless it says otherwise, a track's data follows that of the track before it.
  let offset = start;
  for (const track of boxesIn(fragment, 'traf')) {
    const header = table(track, 'tfhd');
    const trackId = header.next();
    const base = header.optional(1, 8) ?? (header.flags & 0x20000 ? start : offset);
    header.optional(2);
    header.optional(8);
    const commonSize = header.optional(0x10) ?? defaultSize(movie, trackId);
    offset = base;
    for (const run of boxesIn(track, 'trun').map((body) => new Fields(body))) {
      const count = run.next();
      const shift = run.optional(1);
      if (shift !== undefined) offset = base + (shift | 0);
      run.optional(4);
      if (trackId !== wantedId && !(run.flags & 0x200)) {
        offset += count * commonSize;
        continue;
      }
      for (let index = 0; index < count; index++) {
        run.optional(0x100);
        const size = run.optional(0x200) ?? commonSize;
        run.optional(0x400);
        run.optional(0x800);
        if (trackId === wantedId) yield { offset, size };
        offset += size;
      }
    }
  }
}

/** The time of a track's first packet in a fragment, in its own ticks, if the fragment tells. */
export function fragmentTime(fragment: Buffer, trackId: number): number | undefined {
  const track = boxesIn(fragment, 'traf').find((each) => table(each, 'tfhd').next() === trackId);
  const time = boxIn(track, 'tfdt');
  return time && new Fields(time).time();
}
