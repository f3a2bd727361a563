// Most encoders start an MP3 with a frame that holds no sound, but says how much follows.
import { lameCrc } from '../checksums';
import type { FrameHeader } from './frame-headers';

export interface LameTag {
  frames: number | undefined;
  /** Samples to drop from the decoder's output, at its start and at its end. */
  lead: number;
  trail: number;
  /** Of all the frames that follow. */
  checksum: number | undefined;
  isDamaged: boolean;
}

/** Samples by which any decoder's filters delay the sound. */
const decoderDelay = 529;
const extensionBytes = 36;

/** LAME sums the bytes before the sum's own place. FFmpeg sums 190, wherever that is. */
function isIntact(frame: Buffer, at: number): boolean {
  const blanked = Buffer.alloc(Math.max(190, at + 2));
  frame.copy(blanked);
  blanked.fill(0, at, at + 2);
  return [at, 190].some((end) => lameCrc(blanked.subarray(0, end)) === frame.readUInt16BE(at));
}

export function lameTagOf(frame: Buffer, { dataStart }: FrameHeader): LameTag | undefined {
  const plain = { frames: undefined, lead: 0, trail: 0, checksum: undefined, isDamaged: false };
  const nameAt = (at: number) => frame.toString('latin1', at, at + 4);
  // A name alone turns up by chance in the sound of one hour in 6,000.
  if (frame.toString('latin1', 36, 42) === 'VBRI\0\x01') return plain;
  // In a protected frame, LAME leaves no room for the frame's checksum.
  const start = [dataStart, dataStart - 2].find((at) => /Xing|Info/.test(nameAt(at)));
  if (start === undefined || start + 12 > frame.length) return undefined;
  if (frame.subarray(6, start).some((byte) => byte !== 0)) return undefined;
  const flags = frame[start + 7];
  const frames = (flags & 1 && frame.readUInt32BE(start + 8)) || undefined;
  const at = [4, 4, 100, 4].reduce(
    (end, size, bit) => end + ((flags >> bit) & 1) * size,
    start + 8,
  );
  if (at + extensionBytes > frame.length || frame[at] === 0) {
    return { ...plain, frames, lead: decoderDelay };
  }
  const gaps = frame.readUIntBE(at + 21, 3);
  const isSummed = /LAME|Lav[cf]/.test(nameAt(at)) && frame.readUInt16BE(at + 34) !== 0;
  const isDamaged = isSummed && !isIntact(frame, at + 34);
  return {
    frames,
    lead: (gaps >> 12) + decoderDelay,
    trail: Math.max(0, (gaps & 0xfff) - decoderDelay),
    checksum: (isSummed && !isDamaged && frame.readUInt16BE(at + 32)) || undefined,
    isDamaged,
  };
}
