// The numbers of one column, batch by batch.

import type { Budget } from '../../budget';
import type { Source } from '../../source';
import { expandLz4 } from './lz4';
import type { Batch } from './messages';
import type { Column, NumberType, Place } from './schema';
import { expandZstandard } from './zstandard';

/** By Arrow's `CompressionType`, each with the most bytes that it can make of one. */
const codecs = [
  { expand: expandLz4, ratio: 255 },
  { expand: expandZstandard, ratio: 2 ** 15 },
];
/** In place of its size, where compression did not pay. */
const uncompressed = -1;
const firstPlace: Place = { nodes: 0, buffers: 0, views: 0 };

/** Where a column's values lie in one batch. */
interface Part {
  batch: Batch;
  type: NumberType;
  offset: number;
  length: number;
}

/** Receives the numbers of some rows, the first of which is `row` of the table. */
export type Visitor = (values: ArrayLike<number>, row: number) => void;

export class ColumnReader {
  private readonly parts: Part[];

  /** Checks the column's sizes against the file's, before anything is allocated for it. */
  constructor(
    private readonly source: Source,
    private readonly budget: Budget,
    private readonly column: Column,
    batches: readonly Batch[],
  ) {
    const { codes, type, place } = column;
    this.parts = batches
      .filter(({ list }) => !list || list.id === codes?.id)
      .map((batch) =>
        batch.list
          ? this.partOf(batch, type, firstPlace)
          : this.partOf(batch, codes ? codes.type : type, place),
      );
  }

  /** The most memory that reading takes at one time. */
  get bytes(): number {
    let [largest, lists] = [0, 0];
    for (const { batch, type, length } of this.parts) {
      largest = Math.max(largest, length + 2 * batch.rows * type.bytes);
      if (batch.list) lists += 8 * batch.rows;
    }
    return largest + lists;
  }

  async read(visit: Visitor): Promise<void> {
    let list: number[] = [];
    let row = 0;
    for (const part of this.parts) {
      const { batch, type } = part;
      if (batch.list?.isDelta === false) list = [];
      const bytes = await this.bytesOf(part);
      await this.budget.inSlices(batch.rows, (first, end) => {
        const values = type.view(bytes.subarray(first * type.bytes), end - first);
        if (batch.list) {
          for (let index = 0; index < values.length; index++) list.push(values[index]);
          return;
        }
        const decode = (code: number) => list[code] ?? this.lacksValues();
        visit(this.column.codes ? Float64Array.from(values, decode) : values, row);
        row += values.length;
      });
    }
  }

  private lacksValues(): never {
    throw new RangeError(`its column "${this.column.name}" lacks values`);
  }

  private partOf(batch: Batch, type: NumberType | undefined, place: Place): Part {
    if (!type || !this.column.type) {
      throw new TypeError(`its column "${this.column.name}" does not hold numbers`);
    }
    const further = batch.viewBuffers.slice(0, place.views).reduce((sum, count) => sum + count, 0);
    // The buffer before the values tells which of them are null.
    const buffer = batch.buffers[place.buffers + further + 1];
    const node = batch.nodes[place.nodes];
    const ratio = batch.codec === undefined ? 1 : codecs[batch.codec]?.ratio;
    if (!ratio) throw new RangeError('it is compressed with neither LZ4 nor Zstandard');
    if (!buffer || node?.rows !== batch.rows || node.nulls !== 0) this.lacksValues();
    if (batch.rows * type.bytes > ratio * buffer.length) this.lacksValues();
    return { batch, type, ...buffer };
  }

  private async bytesOf({ batch, type, offset, length }: Part): Promise<Uint8Array> {
    const needed = batch.rows * type.bytes;
    if (needed === 0) return new Uint8Array(0);
    if (batch.codec === undefined) return aligned(await this.source.read(offset, needed));
    if (length < 8) this.lacksValues();
    const stored = await this.source.read(offset, length);
    const claim = Number(stored.readBigInt64LE());
    const size = claim === uncompressed ? length - 8 : claim;
    if (size < needed) this.lacksValues();
    if (claim === uncompressed) return aligned(stored.subarray(8));
    const { expand, ratio } = codecs[batch.codec];
    if (size > ratio * length) {
      throw new RangeError(`its column "${this.column.name}" claims more than it holds`);
    }
    // A writer may keep more of a sliced column than its rows take.
    this.budget.need(size, `its column "${this.column.name}"`);
    const bytes = new Uint8Array(size);
    await expand(stored.subarray(8), bytes, this.budget);
    return bytes;
  }
}

function aligned(bytes: Uint8Array): Uint8Array {
  return bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes);
}
