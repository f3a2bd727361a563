// Ogg's pages and the packets on them, as RFC 3533 defines them.
import { oggCrc } from '../checksums';
import type { Cursor } from '../io/cursor';

export interface Page {
  serial: number;
  sequence: number;
  /** Samples up to the end of the last packet that ends here; negative if none does. */
  granule: number;
  isContinued: boolean;
  isFirst: boolean;
  isLast: boolean;
  /** Of the body's segments. One below 255 ends a packet. */
  sizes: Buffer;
  body: Buffer;
}

const magic = Buffer.from('OggS');
const headerBytes = 27;
const checksumAt = 22;
const blank = Buffer.alloc(4);
/** Only a comment with a picture in it is larger, and nothing is read from that. */
const mostPacketBytes = 2 ** 22;

async function pageAt(cursor: Cursor): Promise<Page | 'short' | 'damaged'> {
  const bodyStart = headerBytes + ((await cursor.peek(headerBytes))[headerBytes - 1] ?? 0);
  const sizes = (await cursor.peek(bodyStart)).subarray(headerBytes);
  const size = sizes.reduce((sum, each) => sum + each, bodyStart);
  const bytes = await cursor.peek(size);
  if (bytes.length < size) return 'short';
  const parts = [bytes.subarray(0, checksumAt), blank, bytes.subarray(checksumAt + 4)];
  const checksum = parts.reduce((sum, part) => oggCrc(part, sum), 0);
  if (checksum !== bytes.readUInt32LE(checksumAt)) return 'damaged';
  cursor.position += size;
  return {
    serial: bytes.readUInt32LE(14),
    sequence: bytes.readUInt32LE(18),
    granule: Number(bytes.readBigInt64LE(6)),
    isContinued: (bytes[5] & 1) !== 0,
    isFirst: (bytes[5] & 2) !== 0,
    isLast: (bytes[5] & 4) !== 0,
    sizes: bytes.subarray(headerBytes, bodyStart),
    body: bytes.subarray(bodyStart),
  };
}

/** The next intact page, and whether any before it failed its checksum. */
export async function nextPage(cursor: Cursor): Promise<{ page?: Page; hasFailed: boolean }> {
  let hasFailed = false;
  for (; await cursor.find(magic); cursor.position++) {
    const page = await pageAt(cursor);
    if (typeof page === 'object') return { page, hasFailed };
    hasFailed ||= page === 'damaged';
  }
  return { hasFailed };
}

/** Joins the segments on one stream's pages into packets. */
export class Packets {
  /** The start of a packet that goes on on the next page; undefined if that start was lost. */
  #parts: Buffer[] | undefined = [];
  #bytes = 0;

  /** The packets that end on `page`. */
  endingOn({ sizes, body, isContinued }: Page, isAfterLoss: boolean): Buffer[] {
    if (!isContinued) this.#restart();
    else if (isAfterLoss) this.#parts = undefined;
    const packets: Buffer[] = [];
    let [start, end] = [0, 0];
    for (const [index, size] of sizes.entries()) {
      end += size;
      if (size === 255 && index < sizes.length - 1) continue;
      this.#bytes += end - start;
      if (this.#bytes <= mostPacketBytes) this.#parts?.push(Buffer.from(body.subarray(start, end)));
      start = end;
      if (size === 255) break;
      if (this.#parts) packets.push(Buffer.concat(this.#parts));
      this.#restart();
    }
    return packets;
  }

  #restart(): void {
    this.#parts = [];
    this.#bytes = 0;
  }
}
