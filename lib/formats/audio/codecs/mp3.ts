import { crc16 } from '../checksums';
import { mpeg } from '../containers/frame-headers';
import { lameTagOf } from '../containers/lame-tag';
import type { Timeline } from '../timeline';
import { type Codec, noSound } from './types';

/** Only some encoders protect a frame, and in layer III only its header and side information. */
function failsChecksum(frame: Buffer, sideEnd: number): boolean {
  const isProtected = (frame[1] & 7) === 0b010;
  if (!isProtected) return false;
  const crc = crc16(frame.subarray(6, sideEnd), crc16(frame.subarray(2, 4), 0xffff));
  return crc !== frame.readUInt16BE(4);
}

/** mpg123 fails the conformance streams that have intensity stereo in layer III below 32 kHz. */
function hasLowRateIntensity(frame: Buffer): boolean {
  return (frame[1] & 0b1110) === 0b0010 && (frame[3] & 0xd0) === 0x50;
}

/** MPEG audio of layers I to III, from mpg123. Its memory is its own, and is collected with it. */
export async function mp3Codec(timeline: Timeline): Promise<Codec> {
  const { MPEGDecoder } = await import('mpg123-decoder');
  const decoder = new MPEGDecoder({ enableGapless: false });
  await decoder.ready;
  let hasWarned = false;
  return {
    decode(packet) {
      const header = mpeg.headerAt(packet, 0);
      if (!header || packet.length < header.bytes) return undefined;
      if (lameTagOf(packet, header)) return noSound;
      if (!hasWarned && hasLowRateIntensity(packet)) {
        hasWarned = true;
        timeline.warn(
          `it uses MPEG-2 intensity stereo, first ${timeline.now}, on which decoders differ; ` +
            'its channels may be off there',
        );
      }
      // Even a damaged frame goes in, for the next ones keep a part of their sound in it.
      const { channelData, samplesDecoded, errors } = decoder.decode(packet);
      const isDamaged = errors.length > 0 || failsChecksum(packet, header.dataStart);
      if (isDamaged || samplesDecoded === 0) return undefined;
      // It gives two channels whatever the frame's mode.
      return { sampleRate: header.sampleRate, channels: channelData.slice(0, header.channelCount) };
    },
  };
}
