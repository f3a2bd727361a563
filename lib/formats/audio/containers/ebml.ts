// The elements that Matroska and WebM are made of (RFC 8794), and their IDs (RFC 9559).

export const ids = {
  ebml: 0x1a45dfa3,
  segment: 0x18538067,
  info: 0x1549a966,
  timestampScale: 0x2ad7b1,
  tracks: 0x1654ae6b,
  trackEntry: 0xae,
  trackNumber: 0xd7,
  trackType: 0x83,
  codecId: 0x86,
  codecPrivate: 0x63a2,
  codecDelay: 0x56aa,
  contentEncodings: 0x6d80,
  audio: 0xe1,
  samplingFrequency: 0xb5,
  channels: 0x9f,
  bitDepth: 0x6264,
  cluster: 0x1f43b675,
  timestamp: 0xe7,
  simpleBlock: 0xa3,
  blockGroup: 0xa0,
  block: 0xa1,
  discardPadding: 0x75a2,
  crc: 0xbf,
} as const;

/** Seek head, cues, tags, attachments, chapters, void, and a cluster's own bookkeeping. */
export const ignoredIds = [
  0x114d9b74, 0x1c53bb6b, 0x1254c367, 0x1941a469, 0x1043a770, 0xec, 0xa7, 0xab, 0x5854,
];

export const mostHeaderBytes = 12;

/** A number whose leading zeros tell its width. All ones stand for "unknown". */
export function numberAt(bytes: Buffer, at: number): { value: number; width: number } | undefined {
  const width = Math.clz32(bytes[at]) - 23;
  if (width > 8 || at + width > bytes.length) return undefined;
  const mask = 0xff >> width;
  let value = bytes[at] & mask;
  let isAllOnes = value === mask;
  for (let index = at + 1; index < at + width; index++) {
    value = 256 * value + bytes[index];
    isAllOnes &&= bytes[index] === 0xff;
  }
  return { value: isAllOnes ? Infinity : value, width };
}

export interface Element {
  id: number;
  headerBytes: number;
  /** Infinity where a live recording could not tell. */
  size: number;
}

export function elementAt(bytes: Buffer, at: number): Element | undefined {
  const id = numberAt(bytes, at);
  const size = id && id.width <= 4 && numberAt(bytes, at + id.width);
  if (!id || !size) return undefined;
  return {
    id: bytes.readUIntBE(at, id.width),
    headerBytes: id.width + size.width,
    size: size.value,
  };
}

/** The bodies of the children of `parent` that have the ID. */
export function childrenOf(parent: Buffer | undefined, id: number): Buffer[] {
  const found: Buffer[] = [];
  for (let at = 0; parent; ) {
    const element = elementAt(parent, at);
    if (!element) break;
    const start = at + element.headerBytes;
    at = start + element.size;
    if (element.id === id && at <= parent.length) found.push(parent.subarray(start, at));
  }
  return found;
}

export function childOf(parent: Buffer | undefined, id: number): Buffer | undefined {
  return childrenOf(parent, id)[0];
}

export function unsigned(body: Buffer | undefined): number | undefined {
  return body?.subarray(0, 8).reduce((value, byte) => 256 * value + byte, 0);
}

export function float(body: Buffer | undefined): number | undefined {
  return body?.length === 8 ? body.readDoubleBE() : body?.readFloatBE();
}

function xiphSizes(bytes: Buffer, count: number): [sizes: number[], end: number] {
  let at = 1;
  const sizes = Array.from({ length: count }, () => {
    let size = 0;
    do size += bytes[at];
    while (bytes[at++] === 255);
    return size;
  });
  return [sizes, at];
}

/** The first is a size, and each further one is the difference from the one before. */
function ebmlSizes(bytes: Buffer, count: number): [sizes: number[], end: number] {
  let [at, size] = [1, 0];
  const sizes = Array.from({ length: count }, (_, index) => {
    const { value = Number.NaN, width = 0 } = numberAt(bytes, at) ?? {};
    at += width;
    size += index === 0 ? value : value - (2 ** (7 * width - 1) - 1);
    return size;
  });
  return [sizes, at];
}

export const lacings = { none: 0, xiph: 1, fixed: 2, ebml: 3 };

/** The packets that are laced together in `bytes`, or undefined if their sizes cannot be. */
export function unlace(bytes: Buffer, lacing: number): Buffer[] | undefined {
  if (lacing === lacings.none) return [bytes];
  const allButLast = bytes[0] ?? 0;
  let [sizes, at]: [number[], number] =
    lacing === lacings.fixed
      ? [Array(allButLast).fill((bytes.length - 1) / (allButLast + 1)), 1]
      : (lacing === lacings.xiph ? xiphSizes : ebmlSizes)(bytes, allButLast);
  sizes.push(sizes.reduce((rest, size) => rest - size, bytes.length - at));
  if (!sizes.every((size) => Number.isInteger(size) && size >= 0)) return undefined;
  return sizes.map((size) => {
    at += size;
    return bytes.subarray(at - size, at);
  });
}
