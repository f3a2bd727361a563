/** Reads bits, the highest of each byte first. Past the end it gives zeros: check `isOverrun`. */
export class BitReader {
  /** In bits. */
  position: number;

  constructor(
    readonly bytes: Uint8Array,
    startByte = 0,
  ) {
    this.position = 8 * startByte;
  }

  get isOverrun(): boolean {
    return this.position > 8 * this.bytes.length;
  }

  /** The next bits at the top of an int32. At least 25 are true, and the rest are zeros. */
  peek(): number {
    const { bytes, position } = this;
    const at = position >>> 3;
    const word = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
    return word << (position & 7);
  }

  /** An unsigned number of up to 53 bits. */
  read(count: number): number {
    if (count > 24) return this.read(count - 24) * 2 ** 24 + this.read(24);
    const value = (this.peek() >>> 8) >>> (24 - count);
    this.position += count;
    return value;
  }

  signed(count: number): number {
    if (count > 24) return this.signed(count - 24) * 2 ** 24 + this.read(24);
    const value = count > 0 ? this.peek() >> (32 - count) : 0;
    this.position += count;
    return value;
  }

  /** Counts the zeros before the next one, and moves past that. */
  unary(): number {
    let count = 0;
    for (; this.peek() >>> 8 === 0 && !this.isOverrun; count += 24) this.position += 24;
    const zeros = Math.clz32(this.peek());
    this.position += zeros + 1;
    return count + zeros;
  }

  alignToByte(): void {
    this.position += -this.position & 7;
  }
}
