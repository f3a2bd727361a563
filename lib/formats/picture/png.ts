// Pixels as a PNG. The encoders on npm filter a whole image in one call, which stalls the event loop.

import { promisify } from 'node:util';
import { deflate } from 'node:zlib';
import type { Budget } from '../budget';

const signature = Buffer.from('89504e470d0a1a0a', 'hex');
/** 8 bits for each of red, green, blue and opacity, and the only methods that there are. */
const pixelFormat = [8, 6, 0, 0, 0];
const chunkBytes = 2 ** 16;

const crcTable = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeInt32BE(value);
  return bytes;
}

function chunk(type: string, ...data: Uint8Array[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), ...data]);
  let crc = -1;
  for (let at = 0; at < body.length; at++) crc = crcTable[(crc ^ body[at]) & 255] ^ (crc >>> 8);
  return Buffer.concat([word(body.length - type.length), body, word(~crc)]);
}

/** `paint` fills one row of RGBA pixels, which are clear at first. */
export async function encodePng(
  width: number,
  height: number,
  paint: (rgba: Uint8Array, row: number) => void,
  budget: Budget,
): Promise<Buffer> {
  // A row starts with its filter. Flat colours compress well with none, which is 0.
  const stride = 1 + 4 * width;
  const rows = Buffer.alloc(stride * height);
  const paintRow = (row: number) => paint(rows.subarray(row * stride + 1, (row + 1) * stride), row);
  await budget.inSlices(height, paintRow, 1);
  const packed = await promisify(deflate)(rows, { level: 4, chunkSize: 2 ** 18 });
  const chunks = [signature, chunk('IHDR', word(width), word(height), Buffer.from(pixelFormat))];
  const add = (first: number, end: number) =>
    chunks.push(chunk('IDAT', packed.subarray(first, end)));
  await budget.inSlices(packed.length, add, chunkBytes);
  return Buffer.concat([...chunks, chunk('IEND')]);
}
