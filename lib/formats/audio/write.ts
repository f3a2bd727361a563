import { oneOf } from '../../check';
import { outOfRange, wrongType } from '../../errors';
import { watch } from '../../intact';
import { FormatError } from '../errors';
import { joined, type WriteOptions, writeOutputs } from '../output';
import { viewOf } from '../source';
import { counted, rounded } from '../text';
import { formatTags } from './pcm/wav';
import { type Audio, checkSampleRate } from './types';

export type WavEncoding = 'pcm16' | 'pcm24' | 'pcm32' | 'float32' | 'float64';

export interface WavOptions {
  /** Default: `float32`, which holds samples beyond full scale. `float64` is exact. */
  encoding?: WavEncoding;
  /** Allows samples that do not fit to be clipped, and is told of them. Without it, they throw. */
  onClip?: (message: string) => void;
  /** Is told if the sample rate is rounded to whole hertz. Default: `process.emitWarning`. */
  onRound?: (message: string) => void;
}

interface Encoding {
  bytes: number;
  tag: number;
  /** Samples beyond these are clipped. */
  least: number;
  most: number;
  write(view: DataView, at: number, sample: number): void;
}

function integers(bytes: number, write: Encoding['write']): Encoding {
  return { bytes, tag: formatTags.int, least: -1, most: 1 - 2 ** (1 - 8 * bytes), write };
}

function floats(bytes: number, most: number, write: Encoding['write']): Encoding {
  return { bytes, tag: formatTags.float, least: -most, most, write };
}

const encodings: Record<WavEncoding, Encoding> = {
  pcm16: integers(2, (view, at, sample) => view.setInt16(at, Math.round(sample * 2 ** 15), true)),
  pcm24: integers(3, (view, at, sample) => {
    const value = Math.round(sample * 2 ** 23);
    view.setUint16(at, value, true);
    view.setInt8(at + 2, value >> 16);
  }),
  pcm32: integers(4, (view, at, sample) => view.setInt32(at, Math.round(sample * 2 ** 31), true)),
  float32: floats(4, (2 - 2 ** -23) * 2 ** 127, (view, at, x) => view.setFloat32(at, x, true)),
  float64: floats(8, Number.MAX_VALUE, (view, at, sample) => view.setFloat64(at, sample, true)),
};

const most32 = 0xffffffff;
/** What follows the format tag in the GUID of an extensible header. */
const guidTail = '000000001000800000aa00389b71';
const blockBytes = 2 ** 20;

/** Little-endian integers, each given as [bytes, value]. */
function fields(...entries: [2 | 4 | 8, number][]): Buffer {
  return Buffer.concat(
    entries.map(([bytes, value]) => {
      const field = Buffer.alloc(8);
      field.writeBigUInt64LE(BigInt(value));
      return field.subarray(0, bytes);
    }),
  );
}

function chunk(id: string, body: Buffer, size = body.length): Buffer {
  return Buffer.concat([Buffer.from(id), fields([4, size]), body]);
}

function wholeRate(sampleRate: number): number {
  return Math.max(1, Math.round(sampleRate));
}

function formatChunk({ sampleRate, channels }: Audio, { bytes, tag }: Encoding): Buffer {
  const rate = wholeRate(sampleRate);
  const frameBytes = channels.length * bytes;
  const isExtensible = channels.length > 2;
  const parts = [
    fields([2, isExtensible ? formatTags.extensible : tag], [2, channels.length], [4, rate]),
    fields([4, Math.min(rate * frameBytes, most32)], [2, frameBytes], [2, 8 * bytes]),
  ];
  if (isExtensible) {
    parts.push(fields([2, 22], [2, 8 * bytes], [4, 0], [2, tag]), Buffer.from(guidTail, 'hex'));
  } else if (tag === formatTags.float) {
    parts.push(fields([2, 0]));
  }
  return chunk('fmt ', Buffer.concat(parts));
}

/** Everything before the first sample: RIFF where 32 bits hold its sizes, else RF64. */
function header(audio: Audio, encoding: Encoding, soundBytes: number): Buffer {
  const { length } = audio.channels[0];
  const chunks = [formatChunk(audio, encoding)];
  if (encoding.tag === formatTags.float) {
    chunks.push(chunk('fact', fields([4, Math.min(length, most32)])));
  }
  const size = 4 + Buffer.concat(chunks).length + 8 + soundBytes + (soundBytes % 2);
  const isLarge = size >= most32;
  if (isLarge) {
    chunks.unshift(chunk('ds64', fields([8, size + 36], [8, soundBytes], [8, length], [4, 0])));
  }
  return Buffer.concat([
    chunk(isLarge ? 'RF64' : 'RIFF', Buffer.from('WAVE'), isLarge ? most32 : size),
    ...chunks,
    chunk('data', Buffer.alloc(0), isLarge ? most32 : soundBytes),
  ]);
}

interface Clipping {
  count: number;
  peak: number;
}

function interleave(
  samples: Float64Array,
  view: DataView,
  offset: number,
  stride: number,
  { least, most, write }: Encoding,
  clipping: Clipping,
): void {
  for (let index = 0; index < samples.length; index++) {
    let sample = samples[index];
    if (!(sample >= least && sample <= most)) {
      clipping.count++;
      clipping.peak = Math.max(clipping.peak, Math.abs(sample));
      sample = sample < 0 ? least : most;
    }
    write(view, offset + index * stride, sample);
  }
}

function checkAudio({ sampleRate, channels }: Audio, { bytes }: Encoding): void {
  checkSampleRate(sampleRate);
  const isEven =
    Array.isArray(channels) &&
    channels.every((one) => one instanceof Float64Array && one.length === channels[0].length);
  if (!isEven) throw wrongType('channels', 'an array of Float64Arrays of one length', channels);
  const most = Math.floor(0xffff / bytes);
  if (channels.length < 1 || channels.length > most) {
    throw outOfRange('the number of channels', `from 1 to ${most}`, channels.length);
  }
}

/** A WAV file in pieces. */
export function* wavContent(audio: Audio, options: WavOptions = {}): Iterable<Uint8Array> {
  const { encoding: name = 'float32', onClip, onRound = process.emitWarning } = options;
  oneOf(...Object.keys(encodings))('encoding', name);
  const encoding = encodings[name];
  checkAudio(audio, encoding);
  const rate = wholeRate(audio.sampleRate);
  if (rate !== audio.sampleRate) {
    onRound(`a WAV holds only whole hertz, so ${audio.sampleRate} Hz is written as ${rate} Hz`);
  }
  const { length } = audio.channels[0];
  const frameBytes = audio.channels.length * encoding.bytes;
  const checks = audio.channels.map((channel) => watch('A channel', channel));
  yield header(audio, encoding, length * frameBytes);

  const clipping = { count: 0, peak: 0 };
  const blockLength = Math.ceil(blockBytes / frameBytes);
  // One block for all pieces: fresh memory costs more than the conversion.
  const block = Buffer.allocUnsafe(Math.min(blockLength, length) * frameBytes);
  for (let first = 0; first < length; first += blockLength) {
    audio.channels.forEach((channel, index) => {
      checks[index]();
      const samples = channel.subarray(first, first + blockLength);
      interleave(samples, viewOf(block), index * encoding.bytes, frameBytes, encoding, clipping);
    });
    yield block.subarray(0, (length - first) * frameBytes);
  }
  if ((length * frameBytes) % 2 === 1) yield Buffer.alloc(1);

  if (!Number.isFinite(clipping.peak)) throw outOfRange('every sample', 'finite', clipping.peak);
  if (clipping.count > 0) {
    const message = `${name} clips ${counted(clipping.count, 'sample')}, with a peak of ${rounded(clipping.peak)}`;
    if (!onClip) throw new FormatError('ERR_CLIPPING', message);
    onClip(message);
  }
}

export function encodeWav(audio: Audio, options?: WavOptions): Uint8Array {
  return joined(wavContent(audio, options));
}

/** Writes a WAV file atomically. */
export function writeWav(
  path: string,
  audio: Audio,
  options?: WavOptions & WriteOptions,
): Promise<void> {
  return writeOutputs([{ path, content: wavContent(audio, options) }], options);
}
