import type * as Flechette from '@uwdata/flechette' with { 'resolution-mode': 'import' };
import { invalidState } from '../../../errors';
import { atomColumns, slicesOf } from '../columns';
import type { BookFile, Header } from '../header';
import { compactJson } from '../json';

/** The key of the schema metadata that holds the header, as JSON. */
export const headerKey = 'multigabor';

const rowsPerBatch = 2 ** 18;

function tableOf({ channels }: BookFile, header: Header, arrow: typeof Flechette) {
  const types = {
    channel: arrow.uint16(),
    dictionary: arrow.uint8(),
    frame: arrow.uint32(),
    bin: arrow.uint32(),
    re: arrow.float64(),
    im: arrow.float64(),
  };
  const batches = channels.flatMap(({ atoms }, channel) => {
    const same = new Uint16Array(Math.min(rowsPerBatch, atoms.count)).fill(channel);
    return Array.from(slicesOf(atoms, rowsPerBatch), (slice) => ({
      ...slice,
      channel: same.subarray(0, slice.count),
    }));
  });
  const names = ['channel', ...atomColumns] as const;
  const fields = names.map((name) => arrow.field(name, types[name]));
  // The library takes a typed array without a copy, as long as it is not told a type.
  const columns = names.map((name) => {
    const parts = batches.flatMap((batch) => arrow.columnFromArray(batch[name]).data);
    return new arrow.Column(parts, types[name]);
  });
  const metadata = new Map([[headerKey, compactJson(header)]]);
  return new arrow.Table({ version: arrow.Version.V5, fields, metadata }, columns);
}

/** An Arrow file whose large pieces are views of the atoms' arrays. */
export function* arrowContent(file: BookFile, header: Header): Iterable<Uint8Array> {
  const arrow: typeof Flechette = require('@uwdata/flechette');
  const pieces: [bytes: Uint8Array, length: number][] = [];
  const write = (bytes: Uint8Array) => void pieces.push([bytes, bytes.length]);
  const sink = { write, pad: (count: number) => write(new Uint8Array(count)), finish: () => null };
  arrow.tableToIPC(tableOf(file, header, arrow), { format: 'file', sink });
  for (const [bytes, length] of pieces) {
    if (bytes.length !== length) throw invalidState('The atoms were transferred during the write');
    if (length > 0) yield bytes;
  }
}
