// The boxes that MP4, M4A and QuickTime files are made of (ISO/IEC 14496-12).

export interface Box {
  type: string;
  headerBytes: number;
  /** With the header. Infinity for a box that runs to the end. */
  size: number;
}

export const mostHeaderBytes = 16;

export function boxAt(bytes: Buffer, at: number): Box | undefined {
  if (at + 8 > bytes.length) return undefined;
  const short = bytes.readUInt32BE(at);
  const headerBytes = short === 1 ? 16 : 8;
  if (at + headerBytes > bytes.length) return undefined;
  const size = short === 1 ? Number(bytes.readBigUInt64BE(at + 8)) : short || Infinity;
  if (size < headerBytes) return undefined;
  return { type: bytes.toString('latin1', at + 4, at + 8), headerBytes, size };
}

/** The bodies of the boxes in `parent` that have the type. */
export function boxesIn(parent: Buffer | undefined, type: string): Buffer[] {
  const found: Buffer[] = [];
  for (let at = 0; parent; ) {
    const box = boxAt(parent, at);
    if (!box) break;
    if (box.type === type) found.push(parent.subarray(at + box.headerBytes, at + box.size));
    at += box.size;
  }
  return found;
}

/** The body of the first box down a path such as "mdia/minf". */
export function boxIn(parent: Buffer | undefined, path: string): Buffer | undefined {
  return path.split('/').reduce((box, type) => boxesIn(box, type)[0], parent);
}

/** Reads a box's fields in turn. It throws a RangeError at the box's end. */
export class Fields {
  readonly version: number;
  readonly flags: number;
  #at = 4;

  constructor(private readonly body: Buffer) {
    this.version = body.readUInt8(0);
    this.flags = body.readUIntBE(1, 3);
  }

  next(bytes: 4 | 8 = 4): number {
    const { body } = this;
    this.#at += bytes;
    const at = this.#at - bytes;
    return bytes === 4 ? body.readUInt32BE(at) : Number(body.readBigInt64BE(at));
  }

  /** A time, which version 1 of a box makes wider. */
  time(): number {
    return this.next(this.version === 1 ? 8 : 4);
  }

  /** A field that is there only if the box has `flag`. */
  optional(flag: number, bytes: 4 | 8 = 4): number | undefined {
    return this.flags & flag ? this.next(bytes) : undefined;
  }
}

/** What follows the times of creation and change: a time scale, or in "tkhd" the track's ID. */
export function fieldAfterTimes(header: Buffer | undefined): number {
  return header?.readUInt32BE(header[0] === 1 ? 20 : 12) ?? 0;
}
