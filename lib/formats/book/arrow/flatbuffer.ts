import { viewOf } from '../../source';

/** The bytes of one FlatBuffer, and how many of them its vectors may still claim. */
interface Store {
  view: DataView;
  allowance: number;
}

/**
 * A table of a FlatBuffer that is not trusted: whatever points outside it throws a RangeError.
 * A slot is the position of a field in its table in Arrow's File.fbs, Schema.fbs or Message.fbs.
 */
export class FlatTable {
  private constructor(
    private readonly store: Store,
    private readonly at: number,
  ) {}

  static root(bytes: Uint8Array): FlatTable {
    // Tables can point to each other in circles, so the sum of all that they claim is bounded.
    const store = { view: viewOf(bytes), allowance: 4 * bytes.length };
    return new FlatTable(store, 0).follow(0);
  }

  /** An integer of so many bytes. */
  number(slot: number, bytes: 1 | 2 | 4 | 8, absent = 0): number {
    const at = this.field(slot);
    if (at === undefined) return absent;
    const { view } = this.store;
    if (bytes === 8) return Number(view.getBigInt64(at, true));
    if (bytes === 4) return view.getInt32(at, true);
    return bytes === 2 ? view.getInt16(at, true) : view.getUint8(at);
  }

  optional(slot: number): FlatTable | undefined {
    const pointer = this.field(slot);
    return pointer === undefined ? undefined : this.follow(pointer);
  }

  table(slot: number): FlatTable {
    const table = this.optional(slot);
    if (!table) throw new RangeError('a part is missing');
    return table;
  }

  tables(slot: number): FlatTable[] {
    return this.elements(slot, 4).map((pointer) => this.follow(pointer));
  }

  /** A vector of structs, each as its `count` words of 64 bits. */
  structs(slot: number, count: number): number[][] {
    const word = (at: number) => Number(this.store.view.getBigInt64(at, true));
    return this.elements(slot, 8 * count).map((at) =>
      Array.from({ length: count }, (_, index) => word(at + 8 * index)),
    );
  }

  string(slot: number): string {
    const { start, length } = this.extent(slot, 1);
    const { buffer, byteOffset } = this.store.view;
    return Buffer.from(buffer, byteOffset + start, length).toString();
  }

  private follow(pointer: number): FlatTable {
    return new FlatTable(this.store, pointer + this.store.view.getUint32(pointer, true));
  }

  private field(slot: number): number | undefined {
    const { view } = this.store;
    const slots = this.at - view.getInt32(this.at, true);
    const entry = 4 + 2 * slot;
    const offset = entry < view.getUint16(slots, true) ? view.getUint16(slots + entry, true) : 0;
    return offset === 0 ? undefined : this.at + offset;
  }

  private extent(slot: number, stride: number) {
    const vector = this.optional(slot);
    if (!vector) return { start: 0, length: 0 };
    const start = vector.at + 4;
    const length = this.store.view.getUint32(vector.at, true);
    this.store.allowance -= length * stride;
    if (this.store.allowance < 0 || start + length * stride > this.store.view.byteLength) {
      throw new RangeError('it claims more than it holds');
    }
    return { start, length };
  }

  private elements(slot: number, stride: number): number[] {
    const { start, length } = this.extent(slot, stride);
    return Array.from({ length }, (_, index) => start + index * stride);
  }
}
