import type { Book } from './book';
import { nextTask } from './dom';
import type { Selection } from './selection';
import { blockLength } from './sound';
import { synthesize } from './synthesis';

const floatFormat = 3;
const headerBytes = 58;

function header(rate: number, channels: number, length: number): ArrayBuffer {
  const size = 4 * channels * length;
  if (size + headerBytes >= 2 ** 32) throw new RangeError('it is too long for a WAV file');
  const view = new DataView(new ArrayBuffer(headerBytes));
  // Pairs of 16-bit fields are written as one of 32 bits.
  const format = [
    floatFormat + (channels << 16),
    rate,
    4 * channels * rate,
    4 * channels + (32 << 16),
  ];
  const fields = [
    'RIFF',
    size + headerBytes - 8,
    'WAVEfmt ',
    18,
    ...format,
    '\0\0fact',
    4,
    length,
    'data',
    size,
  ];
  let at = 0;
  for (const field of fields) {
    if (typeof field === 'string') {
      for (const letter of field) view.setUint8(at++, letter.charCodeAt(0));
    } else {
      view.setUint32(at, field, true);
      at += 4;
    }
  }
  return view.buffer;
}

const noTrend = { offset: 0, slope: 0 };

/**
 * The whole length of the shown channels, in 32-bit floats, as the selection is at the call. As
 * in `synthesize`, it has the trend unless layers are left out.
 */
export async function wavOf(book: Book, selection: Selection, onProgress: (share: number) => void) {
  const [channels, fate] = [selection.shownChannels, selection.fate.slice()];
  const hasTrend = selection.layers.every(Boolean);
  const parts: BlobPart[] = [header(Math.round(book.sampleRate), channels.length, book.length)];
  for (let start = 0; start < book.length; start += blockLength) {
    const count = Math.min(blockLength, book.length - start);
    const frames = new Float32Array(count * channels.length);
    for (const [place, channel] of channels.entries()) {
      const samples = synthesize(book, fate, channel, start, count);
      const { offset, slope } = (hasTrend && book.channels[channel].trend) || noTrend;
      for (let at = 0; at < count; at++) {
        frames[at * channels.length + place] =
          book.scale * samples[at] + offset + slope * (start + at);
      }
    }
    parts.push(frames);
    onProgress(start / book.length);
    await nextTask();
  }
  return new Blob(parts, { type: 'audio/wav' });
}
