import { invalidAudio } from '../../errors';
import type { Codec } from '../codecs/types';
import type { Timeline } from '../timeline';
import { codecNotSupported, severalTracks } from '../wording';

/** What opens a track's codec, or the name of a codec that we do not have. */
export type CodecChoice = ((timeline: Timeline) => Codec | Promise<Codec>) | string;

/** Opens the first of a file's sound tracks that can be decoded. */
export async function openFirst<Track>(
  tracks: Track[],
  choiceOf: (track: Track) => CodecChoice,
  timeline: Timeline,
): Promise<[Track, Codec]> {
  if (tracks.length === 0) throw invalidAudio('it has no sound track');
  for (const [index, track] of tracks.entries()) {
    const open = choiceOf(track);
    if (typeof open === 'string') continue;
    if (tracks.length > 1) timeline.warn(severalTracks(tracks.length, index));
    return [track, await open(timeline)];
  }
  throw codecNotSupported(String(choiceOf(tracks[0])));
}
