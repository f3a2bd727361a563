import { constants } from 'node:buffer';
import { type FileHandle, open } from 'node:fs/promises';
import { types } from 'node:util';
import { wrongType } from '../errors';
import { watch } from '../intact';
import type { Budget } from './budget';
import { naming } from './errors';

/** Bytes that can be read in any order, so that a long recording is never held twice. */
export interface Source {
  size: number;
  /**
   * Returns fewer bytes than asked for at the end: no claim in a header can make it allocate.
   * It may use `scratch` in place of a new buffer.
   */
  read(offset: number, length: number, scratch?: Buffer): Promise<Buffer>;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function memorySource(bytes: Uint8Array): Source {
  if (!types.isUint8Array(bytes)) throw wrongType('bytes', 'a Uint8Array', bytes);
  const checkBytes = watch('The array of bytes', bytes);
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  async function read(offset: number, length: number): Promise<Buffer> {
    checkBytes();
    return buffer.subarray(offset, offset + length);
  }
  return { size: buffer.length, read };
}

/** The most that one system call is asked for. */
const readBytes = 2 ** 30;

export function fileSource(file: FileHandle, size: number): Source {
  async function read(offset: number, length: number, scratch?: Buffer): Promise<Buffer> {
    const wanted = Math.max(0, Math.min(length, size - offset));
    if (wanted > constants.MAX_LENGTH) throw new RangeError('the file is too large to hold');
    const buffer = scratch?.subarray(0, wanted) ?? Buffer.allocUnsafeSlow(wanted);
    for (let filled = 0; filled < wanted; ) {
      const count = Math.min(wanted - filled, readBytes);
      const { bytesRead } = await file.read(buffer, filled, count, offset + filled);
      if (bytesRead === 0) throw new Error('the file shrank while it was read');
      filled += bytesRead;
    }
    return buffer;
  }
  return { size, read };
}

/** A pipe has no size and cannot seek, so it is held: in pieces, and then whole. */
export async function readPipe(pipe: AsyncIterable<Buffer>, budget?: Budget): Promise<Buffer> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of pipe) {
    budget?.signal?.throwIfAborted();
    size += piece.length;
    budget?.need(2 * size, 'holding this much of a pipe');
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

/** Hands `decode` the file at `path`, and names the file in any error. */
export function withFile<T>(
  path: string,
  decode: (source: Source) => Promise<T>,
  budget?: Budget,
): Promise<T> {
  async function work(): Promise<T> {
    const file = await open(path);
    try {
      const stats = await file.stat();
      if (stats.isFile()) return await decode(fileSource(file, stats.size));
      return await decode(memorySource(await readPipe(file.createReadStream(), budget)));
    } finally {
      await file.close();
    }
  }
  return naming(path, work, budget?.signal);
}
