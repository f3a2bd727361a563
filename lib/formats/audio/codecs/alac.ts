// Decodes Apple Lossless. Every count in a frame is held against the header's before it is used.
import { invalidAudio } from '../../errors';
import { BitReader } from './bits';
import { type ChannelOrders, type Codec, inWavOrder } from './types';

interface Config {
  frameLength: number;
  bits: number;
  /** The adaptive Rice code: how fast its mean moves, where that starts, and its most bits. */
  meanRate: number;
  firstMean: number;
  mostRiceBits: number;
}

interface Predictor {
  isTwoStage: boolean;
  shift: number;
  meanFactor: number;
  weights: Int16Array;
}

export const alacConfigBytes = 24;
const longestFrame = 2 ** 16;
const elements = { single: 0, pair: 1, lowFrequency: 3 };

const orders: ChannelOrders = {
  3: [1, 2, 0],
  4: [1, 2, 0, 3],
  5: [1, 2, 0, 3, 4],
  6: [1, 2, 0, 5, 3, 4],
  7: [1, 2, 0, 6, 3, 4, 5],
  8: [3, 4, 0, 7, 5, 6, 1, 2],
};

function readCode(reader: BitReader, riceBits: number, escapeBits: number): number {
  const ones = Math.min(9, Math.clz32(~reader.peek()));
  reader.position += Math.min(9, ones + 1);
  if (ones === 9) return reader.read(escapeBits);
  const low = reader.read(riceBits);
  if (low < 2) reader.position--;
  return ones * ((1 << riceBits) - 1) + Math.max(0, low - 1);
}

function readResidual(
  reader: BitReader,
  config: Config,
  factor: number,
  bits: number,
  into: Int32Array,
) {
  const rate = (config.meanRate * factor) >> 2;
  let mean = config.firstMean;
  let bias = 0;
  for (let index = 0; index < into.length; ) {
    const riceBits = Math.min(config.mostRiceBits, 31 - Math.clz32((mean >>> 9) + 3));
    const code = readCode(reader, riceBits, bits);
    const folded = code + bias;
    into[index++] = (folded >>> 1) ^ -(folded & 1);
    mean = code > 0xffff ? 0xffff : rate * folded + mean - (Math.imul(rate, mean) >>> 9);
    bias = 0;
    if (mean < 128 && index < into.length) {
      // Near silence comes as a run of zeros, which `into` already holds.
      const runBits = Math.min(config.mostRiceBits, Math.clz32(mean) - 24 + ((mean + 16) >> 6));
      const run = readCode(reader, runBits, 16);
      index += run;
      if (index > into.length) return false;
      bias = run < 0xffff ? 1 : 0;
      mean = 0;
    }
  }
  return true;
}

function accumulate(samples: Int32Array, end: number, unused: number): void {
  for (let index = 1; index < Math.min(end, samples.length); index++) {
    samples[index] = ((samples[index] + samples[index - 1]) << unused) >> unused;
  }
}

/** The weights adapt after each sample, by the signs of the error and of their inputs. */
function addPrediction(samples: Int32Array, predictor: Predictor, bits: number): void {
  const { isTwoStage, weights, shift } = predictor;
  const order = weights.length;
  const unused = 32 - bits;
  if (isTwoStage) accumulate(samples, Infinity, unused);
  if (order === 0) return;
  const start = order === 31 ? Infinity : order + 1;
  accumulate(samples, start, unused);
  for (let index = start; index < samples.length; index++) {
    const base = samples[index - order - 1];
    let sum = (1 << shift) >> 1;
    for (let lag = 0; lag < order; lag++) {
      sum = (sum + Math.imul(weights[lag], samples[index - 1 - lag] - base)) | 0;
    }
    let error = samples[index];
    samples[index] = ((error + base + (sum >> shift)) << unused) >> unused;
    const direction = Math.sign(error);
    for (let lag = order - 1; lag >= 0 && error * direction > 0; lag--) {
      const difference = base - samples[index - 1 - lag];
      const step = direction * Math.sign(difference);
      weights[lag] -= step;
      error -= (order - lag) * ((step * difference) >> shift);
    }
  }
}

function readPredictor(reader: BitReader): Predictor {
  const [mode, shift, meanFactor, order] = [4, 4, 3, 5].map((count) => reader.read(count));
  const weights = Int16Array.from({ length: order }, () => reader.signed(16));
  return { isTwoStage: mode !== 0, shift, meanFactor, weights };
}

/** Shifts each sample up, and puts the next `bits` below it. The channels take turns. */
function appendBits(channels: Int32Array[], bits: number, read: () => number): void {
  for (let index = 0; index < channels[0].length; index++) {
    for (const samples of channels) samples[index] = (samples[index] << bits) | read();
  }
}

function readCompressed(
  reader: BitReader,
  config: Config,
  lowBits: number,
  channels: Int32Array[],
) {
  const bits = config.bits - lowBits + channels.length - 1;
  const [mixShift, mixWeight] = [reader.read(8), reader.signed(8)];
  const predictors = channels.map(() => readPredictor(reader));
  const lows = new BitReader(reader.bytes);
  lows.position = reader.position;
  reader.position += lowBits * channels.length * channels[0].length;
  for (const [index, samples] of channels.entries()) {
    if (bits < 1 || bits > 32) return false;
    if (!readResidual(reader, config, predictors[index].meanFactor, bits, samples)) return false;
    addPrediction(samples, predictors[index], bits);
  }
  const [left, right] = channels;
  for (let index = 0; right && mixWeight !== 0 && index < left.length; index++) {
    left[index] += right[index] - (Math.imul(mixWeight, right[index]) >> mixShift);
    right[index] = left[index] - right[index];
  }
  if (lowBits > 0) appendBits(channels, lowBits, () => lows.read(lowBits));
  return true;
}

/** One channel or a pair, or undefined if it is damaged. */
function readElement(reader: BitReader, config: Config): Int32Array[] | undefined {
  const [type, , zero, hasLength, lowBytes, isPlain] = [3, 4, 12, 1, 2, 1].map((count) =>
    reader.read(count),
  );
  const length = hasLength ? reader.read(32) : config.frameLength;
  const isSound = Object.values(elements).includes(type);
  if (!isSound || zero !== 0 || length > config.frameLength) return undefined;
  const channels = Array.from(
    { length: type === elements.pair ? 2 : 1 },
    () => new Int32Array(length),
  );
  if (isPlain) appendBits(channels, 0, () => reader.signed(config.bits));
  else if (!readCompressed(reader, config, 8 * lowBytes, channels)) return undefined;
  return channels;
}

export function alacCodec(header: Buffer): Codec {
  const [, bits, meanRate, firstMean, mostRiceBits, channelCount] = header.subarray(4);
  const config = { frameLength: header.readUInt32BE(0), bits, meanRate, firstMean, mostRiceBits };
  const sampleRate = header.readUInt32BE(20);
  if (
    config.frameLength > longestFrame ||
    ![16, 20, 24, 32].includes(bits) ||
    !channelCount ||
    !sampleRate
  ) {
    throw invalidAudio('its ALAC header is damaged');
  }
  const scale = 2 ** (1 - bits);
  const scaled = (integers: Int32Array) => {
    const samples = bits <= 24 ? new Float32Array(integers) : new Float64Array(integers);
    for (let index = 0; index < samples.length; index++) samples[index] *= scale;
    return samples;
  };
  return {
    decode(packet) {
      const reader = new BitReader(packet);
      const channels: Int32Array[] = [];
      while (channels.length < channelCount) {
        const element = readElement(reader, config);
        if (!element) return undefined;
        channels.push(...element);
      }
      // There is no checksum, but damage seldom leaves the mark of a frame's end in its place.
      const isEnded = reader.read(3) >= 4 && !reader.isOverrun;
      const isEven = channels.every(({ length }) => length === channels[0].length);
      if (!isEnded || !isEven || channels.length > channelCount) return undefined;
      return { sampleRate, channels: inWavOrder(channels.map(scaled), orders) };
    },
  };
}
