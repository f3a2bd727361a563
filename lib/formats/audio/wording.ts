// The refusals and warnings that several formats share.
import { type FormatError, invalidAudio } from '../errors';
import { grouped } from '../text';

export const conversion = 'convert it with: ffmpeg -i INPUT -vn OUTPUT.flac';

/** For a kind of file, such as WMA. */
export function notSupported(kind: string): FormatError {
  return invalidAudio(`${kind} is not supported; ${conversion}`);
}

/** For what a kind of file that we read holds, such as AC-3 in MP4. */
export function codecNotSupported(codec: string): FormatError {
  return invalidAudio(`its sound is in ${codec}, which is not supported; ${conversion}`);
}

/** By the four characters that MP4, QuickTime, CAF and AIFF-C have for them, in lower case. */
const codecNames = new Map([
  ['aac ', 'AAC'],
  ['alac', 'ALAC'],
  ['opus', 'Opus'],
  ['flac', 'FLAC'],
  ['.mp3', 'MP3'],
  ['samr', 'AMR'],
  ['sawb', 'AMR-WB'],
  ['ac-3', 'AC-3'],
  ['ec-3', 'E-AC-3'],
  ['dtsc', 'DTS'],
  ['ima4', 'IMA ADPCM'],
  ['gsm ', 'GSM'],
  ['enca', 'an encrypted form'],
  ['drms', 'an encrypted form'],
]);

export function codecName(code: string): string {
  return codecNames.get(code.toLowerCase()) ?? JSON.stringify(code);
}

export function cutShort(held: number, claimed: number): string {
  return (
    `it is damaged or cut short: it holds ${grouped(held)} of the ${grouped(claimed)} samples ` +
    'that its header claims'
  );
}

/** A time or a duration, to the millisecond. */
export function seconds(value: number): string {
  return `${Number(value.toFixed(3))} s`;
}

export function severalTracks(count: number, read: number): string {
  return `it holds ${count} sound tracks, of which only number ${read + 1} is read`;
}

export function severalRecordings(end: number): string {
  return `it holds several recordings, of which only the first is read; it ends at ${seconds(end)}`;
}
