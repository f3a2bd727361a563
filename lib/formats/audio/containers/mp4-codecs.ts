// From a track's sample description to its codec.
import { invalidAudio } from '../../errors';
import { aacCodec } from '../codecs/aac';
import { alacCodec } from '../codecs/alac';
import { flacCodec } from '../codecs/flac';
import { parseStreamInfo } from '../codecs/flac-header';
import { mp3Codec } from '../codecs/mp3';
import { pcmCodec } from '../codecs/pcm';
import { opusCodec } from '../codecs/xiph';
import { type PcmFormat, type Storage, storages } from '../pcm/samples';
import { codecName } from '../wording';
import { boxAt, boxIn } from './mp4-boxes';
import type { CodecChoice } from './tracks';

export interface Description {
  type: string;
  /** Its fixed fields, and then boxes. */
  body: Buffer;
  /** In the QuickTime sense. */
  version: number;
  /** The ticks in a second of the track's time. */
  timescale: number;
}

export function descriptionOf(track: Buffer, timescale: number): Description {
  const entries = boxIn(track, 'mdia/minf/stbl/stsd')?.subarray(8);
  const box = entries && boxAt(entries, 0);
  if (!entries || !box) throw invalidAudio('it is damaged: its sound track has no description');
  const body = entries.subarray(box.headerBytes, box.size);
  return { type: box.type, body, version: body.readUInt16BE(8), timescale };
}

/** QuickTime wraps these in a "wave" box. */
function extension({ body, version }: Description, type: string): Buffer | undefined {
  const places = [[28, 44, 64][version], 28].map((start) => body.subarray(start));
  return places.flatMap((boxes) => boxIn(boxes, type) ?? boxIn(boxes, `wave/${type}`) ?? [])[0];
}

function required(description: Description, type: string): Buffer {
  const body = extension(description, type);
  if (!body) throw invalidAudio(`it is damaged: its sound track has no "${type}" box`);
  return body;
}

function storageOf(description: Description): Storage | undefined {
  const { type, body, version } = description;
  if (type === 'lpcm' && version === 2) {
    const flags = body.readUInt32BE(52);
    return { kind: flags & 1 ? 'float' : flags & 4 ? 'int' : 'uint', littleEndian: !(flags & 2) };
  }
  if (type === 'ipcm' || type === 'fpcm') {
    const [flags, bits] = required(description, 'pcmC').subarray(4);
    const kind = type === 'ipcm' ? 'int' : 'float';
    return { kind, sampleBytes: Math.ceil(bits / 8), littleEndian: (flags & 1) === 1 };
  }
  const storage = storages.get(type.toLowerCase());
  return storage && { littleEndian: extension(description, 'enda')?.[1] === 1, ...storage };
}

/** Undefined unless the track is PCM. */
export function pcmFormatOf(description: Description): PcmFormat | undefined {
  const storage = storageOf(description);
  if (!storage) return undefined;
  const { body, version, timescale } = description;
  // Before version 2, the field is too narrow for a rate above 65,535 Hz.
  const narrowRate = timescale > 0xffff ? 0 : body.readUInt32BE(24) / 2 ** 16;
  return {
    sampleRate: version === 2 ? body.readDoubleBE(32) : narrowRate || timescale,
    channelCount: version === 2 ? body.readUInt32BE(40) : body.readUInt16BE(16),
    sampleBytes: Math.ceil((version === 2 ? body.readUInt32BE(48) : body.readUInt16BE(18)) / 8),
    littleEndian: false,
    ...storage,
  };
}

/** The body of the MPEG-4 descriptor that starts `bytes`. Its size comes seven bits to a byte. */
function descriptor(bytes: Buffer): Buffer {
  let [at, size] = [1, 0];
  do size = 128 * size + (bytes.readUInt8(at) & 127);
  while (bytes[at++] > 127);
  return bytes.subarray(at, at + size);
}

const objectNames: Partial<Record<number, string>> = {
  165: 'AC-3',
  166: 'E-AC-3',
  169: 'DTS',
  221: 'Vorbis',
};

function mpeg4Codec(esds: Buffer): CodecChoice {
  const stream = descriptor(esds.subarray(4));
  const flags = stream[2];
  let at = flags & 0x80 ? 5 : 3;
  at += (flags & 0x40 ? 1 + stream[at] : 0) + (flags & 0x20 ? 2 : 0);
  const config = descriptor(stream.subarray(at));
  const [objectType] = config;
  if (objectType === 0x69 || objectType === 0x6b) return mp3Codec;
  if ([0x40, 0x66, 0x67, 0x68].includes(objectType)) {
    return () => aacCodec(descriptor(config.subarray(13)));
  }
  return `${objectNames[objectType] ?? 'an unknown codec'} within MP4`;
}

/** MP4 has the fields of Ogg's "OpusHead" in the other byte order. */
function opusHead(fields: Buffer): Buffer {
  const head = Buffer.concat([Buffer.from('OpusHead'), fields]);
  for (const at of [10, 16]) head.subarray(at, at + 2).reverse();
  return head;
}

export function mp4Codec(description: Description): CodecChoice {
  const { type } = description;
  const box = (name: string) => required(description, name);
  const format = pcmFormatOf(description);
  if (format) return () => pcmCodec(format);
  if (type === 'mp4a') return mpeg4Codec(box('esds'));
  if (type === 'alac') return () => alacCodec(box('alac').subarray(4));
  if (type === 'Opus') return () => opusCodec(opusHead(box('dOps')));
  if (type === 'fLaC') return () => flacCodec(parseStreamInfo(box('dfLa').subarray(8)));
  return type === '.mp3' ? mp3Codec : codecName(type);
}
