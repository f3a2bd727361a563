// MP3 and bare AAC have no file header, only frames, each with a header that gives its size.

export interface FrameHeader {
  bytes: number;
  /** Where what follows the header starts; in layer III, what follows the side information. */
  dataStart: number;
  sampleRate: number;
  channelCount: number;
  /** Samples per channel. */
  length: number;
  /** The bits that all frames of a stream share. */
  stream: number;
}

export interface Framing {
  headerBytes: number;
  mostFrameBytes: number;
  headerAt(bytes: Buffer, at: number): FrameHeader | undefined;
}

/** Kilobits per second, by layer and by a frame's index for them. Index 0 is the free format. */
const lowBitRates = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const bitRates = {
  mpeg1: [
    [0, 32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
    [0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
    [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  ],
  mpeg2: [
    [0, 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256],
    lowBitRates,
    lowBitRates,
  ],
};

/** In free format, `bytes` is 0: only the distance to the next frame tells it. */
function anyMpegHeader(bytes: Buffer, at: number): FrameHeader | undefined {
  if (bytes[at] !== 0xff || !(bytes[at + 1] >= 0xe0) || at + 4 > bytes.length) return undefined;
  const [second, third] = [bytes[at + 1], bytes[at + 2]];
  // MPEG-2 halves the sample rates, and MPEG-2.5 halves them again.
  const divisor = [4, Number.NaN, 2, 1][(second >> 3) & 3];
  const layer = 4 - ((second >> 1) & 3);
  const sampleRate = [44100, 48000, 32000][(third >> 2) & 3] / divisor;
  const bitRate = 1000 * bitRates[divisor === 1 ? 'mpeg1' : 'mpeg2'][layer - 1]?.[third >> 4];
  if (Number.isNaN(sampleRate + bitRate)) return undefined;
  const length = layer === 1 ? 384 : layer === 3 && divisor > 1 ? 576 : 1152;
  const slot = layer === 1 ? 4 : 1;
  const slots = Math.floor((length * bitRate) / (8 * slot * sampleRate));
  const channelCount = bytes[at + 3] >> 6 === 3 ? 1 : 2;
  const sideBytes = (divisor === 1 ? [17, 32] : [9, 17])[channelCount - 1];
  return {
    bytes: slots && slot * (slots + ((third >> 1) & 1)),
    dataStart: (second & 1 ? 4 : 6) + (layer === 3 ? sideBytes : 0),
    sampleRate,
    channelCount,
    length,
    stream: ((second & 0x1e) << 8) | (third & 0x0c),
  };
}

export const mpeg: Framing = {
  headerBytes: 4,
  mostFrameBytes: 2881,
  headerAt(bytes, at) {
    const header = anyMpegHeader(bytes, at);
    return header?.bytes ? header : undefined;
  },
};

const aacRates = [
  96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000, 7350,
];

export const adts: Framing = {
  headerBytes: 7,
  mostFrameBytes: 8191,
  headerAt(bytes, at) {
    if (bytes[at] !== 0xff || (bytes[at + 1] & 0xf6) !== 0xf0 || at + 7 > bytes.length) {
      return undefined;
    }
    const fields = bytes.readUInt32BE(at + 2);
    const [objectType, rateIndex] = [(fields >>> 30) + 1, (fields >> 26) & 15];
    const channelCount = (fields >> 22) & 7;
    const size = (fields >> 5) & 0x1fff;
    const dataStart = bytes[at + 1] & 1 ? 7 : 9;
    const sampleRate = aacRates[rateIndex];
    if (!sampleRate || size <= dataStart) return undefined;
    // The stream's bits are laid out as the AudioSpecificConfig that describes it.
    const stream = (objectType << 11) | (rateIndex << 7) | (channelCount << 3);
    const length = 1024 * ((bytes[at + 6] & 3) + 1);
    return { bytes: size, dataStart, sampleRate, channelCount, length, stream };
  },
};

/** So many frames in a row do not come about by chance. */
export const confirmingFrames = 4;

/** Whether frames of one stream follow each other from `at`. With `isAll`, the file ends with `bytes`. */
export function startsFrames(framing: Framing, bytes: Buffer, at: number, isAll: boolean): boolean {
  const first = framing.headerAt(bytes, at);
  let next = at;
  for (let count = 0; first && count < confirmingFrames; count++) {
    const header = framing.headerAt(bytes, next);
    if (header?.stream !== first.stream) {
      const isEnd = next === bytes.length || (count > 1 && next > bytes.length - 4);
      return (isAll && isEnd) || /^(TAG|APE|ID3)/.test(bytes.toString('latin1', next, next + 3));
    }
    next += header.bytes;
  }
  return first !== undefined;
}

/** Whether frames in free format follow each other from `at`, at even distances. */
export function isFreeFormat(bytes: Buffer, at: number): boolean {
  const first = anyMpegHeader(bytes, at);
  // Layer I is left out, for it starts like UTF-16.
  if (first?.bytes !== 0 || first.length === 384) return false;
  const isHeader = (place: number) => {
    const header = anyMpegHeader(bytes, place);
    return header?.bytes === 0 && header.stream === first.stream;
  };
  const near = bytes.subarray(at, at + mpeg.mostFrameBytes);
  const start = near.subarray(0, 2);
  for (let size = near.indexOf(start, 24); size > 0; size = near.indexOf(start, size + 1)) {
    if (!isHeader(at + size)) continue;
    // A frame may have a byte of padding.
    const isNear = (count: number) =>
      [-3, -2, -1, 0, 1, 2, 3].some((slack) => isHeader(at + count * size + slack));
    return isNear(2) && isNear(3);
  }
  return false;
}
