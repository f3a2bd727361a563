import type * as Fzstd from 'fzstd';
import type { Budget } from '../../budget';

const magic = [0x28, 0xb5, 0x2f, 0xfd];
const repeatedByte = 1;
/** As in the reference decoder. */
const largestWindow = 2 ** 27;

function invalid(cause?: unknown): never {
  throw new RangeError('its Zstandard data is not valid', { cause });
}

/**
 * The decoder allocates whatever window a frame asks for. So it gets a header of our own, with
 * a window no larger than `size` needs. Returns that, and where the frame's blocks start.
 */
function safeHeader(frame: Uint8Array, size: number): [header: Uint8Array, blocks: number] {
  const [flags, descriptor] = frame.subarray(4);
  if (magic.some((byte, at) => frame[at] !== byte) || frame.length < 9 || flags & 0b1011) invalid();
  const isOneSegment = (flags & 32) !== 0;
  const asked = isOneSegment ? size : 2 ** (10 + (descriptor >> 3)) * (1 + (descriptor & 7) / 8);
  const window = Math.min(asked, size, largestWindow);
  const exponent = Math.max(0, Math.ceil(Math.log2(window)) - 10);
  const sizeBytes = [isOneSegment ? 1 : 0, 2, 4, 8][flags >> 6];
  return [Uint8Array.of(...magic, 0, exponent << 3), (isOneSegment ? 5 : 6) + sizeBytes];
}

/** Fills `into` exactly, or throws. One block is decoded at a time. */
export async function expandZstandard(frame: Uint8Array, into: Uint8Array, budget: Budget) {
  const { Decompress }: typeof Fzstd = require('fzstd');
  let filled = 0;
  const decoder = new Decompress((block) => {
    into.set(block, filled);
    filled += block.length;
  });
  let [header, at] = safeHeader(frame, into.length);
  for (let isLast = false; !isLast; ) {
    if (at + 3 > frame.length) invalid();
    const word = frame[at] | (frame[at + 1] << 8) | (frame[at + 2] << 16);
    const end = at + 3 + (((word >> 1) & 3) === repeatedByte ? 1 : word >> 3);
    isLast = (word & 1) === 1;
    try {
      decoder.push(Buffer.concat([header, frame.subarray(at, end)]), isLast);
    } catch (error) {
      invalid(error);
    }
    [header, at] = [new Uint8Array(0), end];
    await budget.pause();
  }
  if (filled !== into.length) invalid();
}
