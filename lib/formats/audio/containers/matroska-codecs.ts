import { invalidAudio } from '../../errors';
import { aacCodec } from '../codecs/aac';
import { alacCodec, alacConfigBytes } from '../codecs/alac';
import { flacCodec } from '../codecs/flac';
import { parseStreamInfo } from '../codecs/flac-header';
import { mp3Codec } from '../codecs/mp3';
import { pcmCodec } from '../codecs/pcm';
import { opusCodec, vorbisCodec } from '../codecs/xiph';
import type { PcmFormat } from '../pcm/samples';
import { childOf, float, ids, lacings, unlace, unsigned } from './ebml';
import type { CodecChoice } from './tracks';

const names = new Map([
  ['A_AC3', 'AC-3'],
  ['A_EAC3', 'E-AC-3'],
  ['A_DTS', 'DTS'],
  ['A_TRUEHD', 'TrueHD'],
  ['A_WAVPACK4', 'WavPack'],
  ['A_MS/ACM', 'a Windows codec, such as WMA or ADPCM'],
]);

function pcmFormat(name: string, audio: Buffer | undefined): PcmFormat {
  const sampleBytes = Math.ceil((unsigned(childOf(audio, ids.bitDepth)) ?? 0) / 8);
  return {
    sampleRate: float(childOf(audio, ids.samplingFrequency)) ?? 8000,
    channelCount: unsigned(childOf(audio, ids.channels)) ?? 1,
    kind: name.includes('FLOAT') ? 'float' : sampleBytes === 1 ? 'uint' : 'int',
    sampleBytes,
    littleEndian: !name.endsWith('BIG'),
  };
}

function openVorbis(headers: Buffer) {
  const [identification, , setup] = unlace(headers, lacings.xiph) ?? [];
  if (!setup) throw invalidAudio('its Vorbis header is damaged');
  return vorbisCodec(identification, setup);
}

/** `track` is a track's entry. */
export function matroskaCodec(track: Buffer): CodecChoice {
  const name = childOf(track, ids.codecId)?.toString('latin1').replace(/\0.*/s, '') ?? '';
  const header = childOf(track, ids.codecPrivate) ?? Buffer.alloc(0);
  if (childOf(track, ids.contentEncodings)) return 'an encrypted or repacked form';
  if (name === 'A_OPUS') return () => opusCodec(header);
  if (name === 'A_VORBIS') return () => openVorbis(header);
  if (name === 'A_AAC') return () => aacCodec(header);
  if (name === 'A_ALAC') return () => alacCodec(header.subarray(-alacConfigBytes));
  if (name === 'A_FLAC') return () => flacCodec(parseStreamInfo(header.subarray(8)));
  if (name.startsWith('A_MPEG/L')) return mp3Codec;
  if (name.startsWith('A_PCM/')) return () => pcmCodec(pcmFormat(name, childOf(track, ids.audio)));
  return names.get(name) ?? JSON.stringify(name.slice(0, 40));
}
