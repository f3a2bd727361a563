// LZ4's frame format. The decoders on npm either check no bounds or cannot stop between blocks.

import type { Budget } from '../../budget';
import { viewOf } from '../../source';

const magic = 0x184d2204;
const flagBits = { dictionary: 1, contentSize: 8, blockChecksum: 16 };
const storedBit = 2 ** 31;
const shortestMatch = 4;

function invalid(): never {
  throw new RangeError('its LZ4 data is not valid');
}

/** Returns how far `into` is filled afterwards. A match may reach back into earlier blocks. */
function expandBlock(block: Uint8Array, into: Uint8Array, start: number): number {
  let at = 0;
  let filled = start;
  function lengthFrom(nibble: number): number {
    let length = nibble;
    for (let more = nibble === 15; more; more = block[at++] === 255) {
      length += block[at] ?? invalid();
    }
    return length;
  }
  while (at < block.length) {
    const token = block[at++];
    const literals = lengthFrom(token >> 4);
    if (at + literals > block.length || filled + literals > into.length) invalid();
    for (const end = at + literals; at < end; ) into[filled++] = block[at++];
    if (at === block.length) break;
    const distance = block[at++] + 256 * block[at++];
    const end = filled + lengthFrom(token & 15) + shortestMatch;
    if (!(distance > 0 && distance <= filled && end <= into.length)) invalid();
    // Byte by byte, since a match may overlap what it writes.
    for (; filled < end; filled++) into[filled] = into[filled - distance];
  }
  return filled;
}

/** Fills `into` exactly, or throws. */
export async function expandLz4(frame: Uint8Array, into: Uint8Array, budget: Budget) {
  const view = viewOf(frame);
  const word = (at: number) => (at + 4 <= frame.length ? view.getUint32(at, true) : invalid());
  const flags = frame[4];
  if (word(0) !== magic || flags >> 6 !== 1 || flags & flagBits.dictionary) invalid();
  let at = flags & flagBits.contentSize ? 15 : 7;
  let filled = 0;
  for (let header = word(at); header !== 0; header = word(at)) {
    const size = header % storedBit;
    const block = frame.subarray(at + 4, at + 4 + size);
    if (header < storedBit) {
      filled = expandBlock(block, into, filled);
    } else {
      if (filled + size > into.length) invalid();
      into.set(block, filled);
      filled += size;
    }
    at += 4 + size + (flags & flagBits.blockChecksum ? 4 : 0);
    await budget.pause();
  }
  if (filled !== into.length) invalid();
}
