// Arrow's types: where a column lies among a batch's buffers, and how its bytes become numbers.

import { viewOf } from '../../source';
import type { FlatTable } from './flatbuffer';

export interface NumberType {
  bytes: number;
  /** `values` starts at a multiple of 8 bytes in its buffer. */
  view(values: Uint8Array, count: number): ArrayLike<number>;
}

/** How many of a batch's nodes, buffers and counts of further buffers a column takes. */
export interface Place {
  nodes: number;
  buffers: number;
  views: number;
}

export interface Column {
  name: string;
  /** Missing unless it holds numbers. */
  type?: NumberType;
  /** Where it holds indices into a list of values, as a categorical column does. */
  codes?: { id: number; type?: NumberType };
  /** What the columns before it take. */
  place: Place;
}

/** Buffers by the members of the union `Type`, from Null to LargeListView. */
const bufferCounts = [0, 2, 2, 3, 3, 2, 2, 2, 2, 2, 2, 2, 1, 1, 2, 1, 2, 2, 3, 3, 2, 0, 2, 2, 3, 3];
const kinds = { int: 2, float: 3, decimal: 7, union: 14, binaryView: 23, utf8View: 24 };
const deepestNesting = 64;

interface ArrayType {
  BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, offset: number, count: number): ArrayLike<number>;
}

function plain(Values: ArrayType): NumberType {
  return {
    bytes: Values.BYTES_PER_ELEMENT,
    view: ({ buffer, byteOffset }, count) => new Values(buffer as ArrayBuffer, byteOffset, count),
  };
}

function converted(bytes: number, read: (view: DataView, at: number) => number): NumberType {
  function view(values: Uint8Array, count: number) {
    const [source, numbers] = [viewOf(values), new Float64Array(count)];
    for (let index = 0; index < count; index++) numbers[index] = read(source, bytes * index);
    return numbers;
  }
  return { bytes, view };
}

function integerType(bits: number, isSigned: boolean): NumberType | undefined {
  if (bits === 64) {
    return converted(8, (view, at) => {
      const high = isSigned ? view.getInt32(at + 4, true) : view.getUint32(at + 4, true);
      return 2 ** 32 * high + view.getUint32(at, true);
    });
  }
  const arrays = isSigned
    ? [Int8Array, Int16Array, Int32Array]
    : [Uint8Array, Uint16Array, Uint32Array];
  const array = arrays.find(({ BYTES_PER_ELEMENT }) => 8 * BYTES_PER_ELEMENT === bits);
  return array && plain(array);
}

const half = converted(2, (view, at) => {
  const bits = view.getUint16(at, true);
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  if (exponent === 31) return Number.NaN;
  const size = exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15);
  return bits >> 15 ? -size : size;
});

/** DuckDB gives these for sums of integers, and for constants such as 0.5. */
function decimalType(scale: number, bits: number): NumberType | undefined {
  if (![32, 64, 128, 256].includes(bits)) return undefined;
  return converted(bits / 8, (view, at) => {
    let whole = 0n;
    for (let word = bits / 8 - 4; word >= 0; word -= 4) {
      whole = (whole << 32n) | BigInt(view.getUint32(at + word, true));
    }
    return Number(`${BigInt.asIntN(bits, whole)}e${-scale}`);
  });
}

function integerOf(type?: FlatTable): NumberType | undefined {
  return type ? integerType(type.number(0, 4), type.number(1, 1) !== 0) : plain(Int32Array);
}

function numberTypeOf(field: FlatTable): NumberType | undefined {
  const kind = field.number(2, 1);
  if (kind === kinds.int) return integerOf(field.table(3));
  if (kind === kinds.float) {
    return [half, plain(Float32Array), plain(Float64Array)][field.table(3).number(0, 2)];
  }
  if (kind !== kinds.decimal) return undefined;
  return decimalType(field.table(3).number(1, 4), field.table(3).number(2, 4, 128));
}

function advance(place: Place, field: FlatTable, depth: number): void {
  const kind = field.number(2, 1);
  place.nodes++;
  if (field.optional(4)) {
    place.buffers += 2;
    return;
  }
  if (bufferCounts[kind - 1] === undefined || depth > deepestNesting) {
    throw new RangeError('a column is of no known type');
  }
  place.buffers += bufferCounts[kind - 1];
  // A dense union has offsets too.
  if (kind === kinds.union && field.table(3).number(0, 2) === 1) place.buffers++;
  if (kind === kinds.binaryView || kind === kinds.utf8View) place.views++;
  for (const child of field.tables(5)) advance(place, child, depth + 1);
}

export function columnsOf(schema: FlatTable): Column[] {
  if (schema.number(0, 2) !== 0) throw new RangeError('it is big-endian');
  const place = { nodes: 0, buffers: 0, views: 0 };
  return schema.tables(1).map((field) => {
    const encoding = field.optional(4);
    const column = {
      name: field.string(0),
      type: numberTypeOf(field),
      codes: encoding && { id: encoding.number(0, 8), type: integerOf(encoding.optional(1)) },
      place: { ...place },
    };
    advance(place, field, 0);
    return column;
  });
}

export function metadataOf(schema: FlatTable): Map<string, string> {
  return new Map(schema.tables(2).map((pair) => [pair.string(0), pair.string(1)]));
}
