// Which part of a track is meant to be heard.
import { boxIn, Fields, fieldAfterTimes } from './mp4-boxes';

/** In seconds of the track's own time. */
export interface Span {
  /** Undefined where the file does not say. */
  from: number | undefined;
  /** Where an edit ends the sound early. */
  to: number;
  /** The end of the listed packets, by their durations; 0 if all are in fragments. */
  end: number;
  edits: number;
}

function totalTicks(track: Buffer): number {
  const body = boxIn(track, 'mdia/minf/stbl/stts');
  if (!body) return 0;
  const fields = new Fields(body);
  let ticks = 0;
  for (let left = fields.next(); left > 0; left--) ticks += fields.next() * fields.next();
  return ticks;
}

/** Without the empty edits, which only delay the sound against a picture. */
function editsOf(track: Buffer): { duration: number; start: number }[] {
  const body = boxIn(track, 'edts/elst');
  const fields = body && new Fields(body);
  const edits = [];
  for (let left = fields?.next() ?? 0; fields && left > 0; left--) {
    const [duration, start] = [fields.time(), fields.time(), fields.next()];
    if (start >= 0 && start !== 0xffffffff) edits.push({ duration, start });
  }
  return edits;
}

/** Apple's encoders tell the lead-in and the length in a tag, as hexadecimal counts of samples. */
function appleCounts(movie: Buffer): number[] | undefined {
  const tags = boxIn(movie, 'udta');
  const at = tags?.indexOf('iTunSMPB') ?? -1;
  const text = at < 0 ? '' : (tags?.toString('latin1', at, at + 100) ?? '');
  const match = / ?[\da-f]{8} ([\da-f]{8}) [\da-f]{8} ([\da-f]{16})/i.exec(text);
  return match?.slice(1).map((digits) => Number.parseInt(digits, 16));
}

export function spanOf(movie: Buffer, track: Buffer, timescale: number): Span {
  const edits = editsOf(track);
  const end = totalTicks(track) / timescale;
  const span: Span = { from: undefined, to: Infinity, end, edits: edits.length };
  const [lead, length] = appleCounts(movie) ?? [];
  if (length && !edits[0]?.start) {
    return { ...span, from: lead / timescale, to: (lead + length) / timescale };
  }
  if (edits.length !== 1) return span;
  const [{ start, duration }] = edits;
  const tick = 1 / fieldAfterTimes(boxIn(movie, 'mvhd'));
  const from = start / timescale;
  const to = from + duration * tick;
  // An edit's duration is in the movie's coarser ticks, so near the end it means the end.
  return { ...span, from, to: duration > 0 && to <= end - tick ? to : Infinity };
}
