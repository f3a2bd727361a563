import { deinterleaver, type PcmFormat } from '../pcm/samples';
import type { Codec } from './types';

/** For PCM within Matroska or QuickTime. */
export function pcmCodec(format: PcmFormat): Codec {
  const deinterleave = deinterleaver(format);
  const { sampleRate } = format;
  return { decode: (packet) => ({ sampleRate, channels: deinterleave(packet) }) };
}
