// Which arrays another thread may work on, whatever their owner does to them meanwhile.
import { types } from 'node:util';
import { native } from './native';
import { isPrivate } from './samples';

/**
 * The majors of Node on which a share in a buffer's memory outlasts every way to detach the buffer.
 * Node 22 is not one: its `transfer(newLength)` moves the memory from under all who share it.
 * prebuild/majors.ts reads this list, so CI tries those ways on each.
 */
export const provenMajors: readonly number[] = [20, 24, 25, 26];

const major = Number.parseInt(process.versions.node, 10);

/** Node 20 has `transfer` only under a flag of V8's, and it is then the same as Node 22's. */
const hasEarlyTransfer = major === 20 && 'transfer' in ArrayBuffer.prototype;

const sharesHold = native.leasesAreSecure && provenMajors.includes(major) && !hasEarlyTransfer;

export function canLend(samples: Float64Array): boolean {
  const { buffer } = samples;
  // A SharedArrayBuffer cannot be detached, and grows only in place.
  if (types.isSharedArrayBuffer(buffer) || isPrivate(samples)) return true;
  return sharesHold && !(buffer as { resizable?: boolean }).resizable;
}
