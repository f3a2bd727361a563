// Tells a recording's kind by its bytes, never by its name.
import { invalidAudio } from '../errors';
import { startsFlacFrames } from './codecs/flac-header';
import { adts, isFreeFormat, mpeg, startsFrames } from './containers/frame-headers';
import type { Cursor } from './io/cursor';
import { skipTags } from './tags';
import { notSupported } from './wording';

export type PcmKind = 'WAV' | 'Wave64' | 'AIFF' | 'CAF' | 'AU';
export type CompressedKind = 'FLAC' | 'MP3' | 'AAC' | 'Ogg' | 'WebM' | 'MP4';
export type AudioKind = PcmKind | CompressedKind;

const readable: [RegExp, AudioKind][] = [
  [/^(RIFF|RIFX|RF64|BW64).{4}WAVE/s, 'WAV'],
  [/^riff\.\x91\xcf/, 'Wave64'],
  [/^FORM.{4}AIF[FC]/s, 'AIFF'],
  [/^caff\0/, 'CAF'],
  [/^(\.snd|dns\.)/, 'AU'],
  [/^fLaC/, 'FLAC'],
  [/^OggS/, 'Ogg'],
  [/^.E\xdf\xa3/s, 'WebM'],
  [/^(.{4}ftyp|\0.{3}(moov|mdat|wide|free|skip))/s, 'MP4'],
];

/** Audio that we can name but not read. */
const unsupported: [RegExp, string][] = [
  [/^#!AMR/, 'AMR'],
  [/^.?#!SILK/s, 'SILK'],
  [/^\vw/, 'AC-3'],
  [/^\x7f\xfe\x80/, 'DTS'],
  [/^MAC /, "APE (Monkey's Audio)"],
  [/^0&\xb2u/, 'WMA'],
  [/^RIFF.{4}AVI /s, 'AVI'],
  [/^wvpk/, 'WavPack'],
  [/^TTA1/, 'TTA'],
  [/^(MPCK|MP\+)/, 'Musepack'],
  [/^(DSD |FRM8)/, 'DSD'],
  [/^FLV/, 'FLV'],
  [/^(\.RMF|\.ra\xfd)/, 'RealAudio'],
  [/^NIST_1A/, 'NIST SPHERE'],
  [/^Creative Voice/, 'Creative VOC'],
  [/^ADIF/, 'AAC in ADIF'],
  // These hold MPEG frames, but cut up by headers of their own.
  [/^\0\0.\xba/s, 'An MPEG program stream'],
  [/^(.{4})?G(.{187}G.{187}|.{191}G.{191})G/s, 'An MPEG transport stream'],
];

/** How far the first frame is looked for, and how much is read to confirm it. Little comes first. */
const searches = [
  [1, 2 ** 12],
  [2 ** 16, 2 ** 17],
];

/** Frames need no file header, and a recording of a broadcast starts in the middle of one. */
async function findFrames(cursor: Cursor): Promise<CompressedKind | undefined> {
  for (const [reach, count] of searches) {
    const bytes = await cursor.peek(count);
    for (let at = bytes.indexOf(0xff); at >= 0 && at < reach; at = bytes.indexOf(0xff, at + 1)) {
      const endsHere = at === 0 && bytes.length < count;
      const kind =
        (startsFrames(mpeg, bytes, at, endsHere) && 'MP3') ||
        (startsFrames(adts, bytes, at, endsHere) && 'AAC') ||
        (startsFlacFrames(bytes, at) && 'FLAC');
      if (kind) return kind;
      if (isFreeFormat(bytes, at)) throw notSupported('MP3 in free format');
      // Nothing is read, since the bytes are at hand; but a long search lets the event loop turn.
      await cursor.ahead(0);
    }
  }
  return undefined;
}

/**
 * Moves past any tags, and returns the kind of audio that follows, or undefined if it is none.
 * Throws for audio that is known but not supported.
 */
export async function detectAudio(cursor: Cursor): Promise<AudioKind | undefined> {
  const isTagged = await skipTags(cursor);
  const magic = (await cursor.peek(12)).toString('latin1');
  if (magic === '') {
    throw invalidAudio(isTagged ? 'it ends within its ID3 tag, before any sound' : 'it is empty');
  }
  const kind = readable.find(([pattern]) => pattern.test(magic))?.[1];
  if (kind) return kind;
  const head = (await cursor.peek(400)).toString('latin1');
  const name = unsupported.find(([pattern]) => pattern.test(head))?.[1];
  if (name) throw notSupported(name);
  return findFrames(cursor);
}
