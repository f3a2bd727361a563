import { allocateAtoms } from '../../../engine';
import { outOfRange } from '../../../errors';
import type { Atoms } from '../../../types';
import type { Budget } from '../../budget';
import { invalidBook } from '../../errors';
import type { Source } from '../../source';
import { counted } from '../../text';
import { atomColumns, bytesPerAtom, store } from '../columns';
import { type BookFile, headerOf, type StoredBook } from '../header';
import { parseJson } from '../json';
import { type Layout, layoutOf } from './messages';
import { ColumnReader } from './values';
import { headerKey } from './write';

/** Deals the rows, which may be in any order, to their channels. */
async function atomsOf(source: Source, layout: Layout, channelCount: number, budget: Budget) {
  function readerOf(name: string): ColumnReader {
    const found = layout.columns.filter((column) => column.name === name);
    if (found.length === 1) return new ColumnReader(source, budget, found[0], layout.batches);
    throw new TypeError(`it has ${found.length ? 'more than one' : 'no'} column "${name}"`);
  }
  const hasChannel = channelCount !== 1 || layout.columns.some(({ name }) => name === 'channel');
  const channelReader = hasChannel ? readerOf('channel') : undefined;
  const readers = atomColumns.map(readerOf);
  const rows = layout.batches.reduce((sum, batch) => sum + (batch.list ? 0 : batch.rows), 0);
  const scratch = Math.max(...[...readers, channelReader].map((reader) => reader?.bytes ?? 0));
  budget.need(rows * (bytesPerAtom + 2) + scratch, `reading ${counted(rows, 'atom')}`);

  const channelOf = new Uint16Array(rows);
  const counts = new Float64Array(channelCount).fill(hasChannel ? 0 : rows);
  await channelReader?.read((values, row) => {
    for (let index = 0; index < values.length; index++) {
      const channel = values[index];
      if (!(Number.isInteger(channel) && channel >= 0 && channel < channelCount)) {
        throw outOfRange(`channel[${row + index}]`, `below ${channelCount}`, channel);
      }
      channelOf[row + index] = channel;
      counts[channel]++;
    }
  });
  const channels: Atoms[] = Array.from(counts, (count) => allocateAtoms(count));
  for (const [column, name] of atomColumns.entries()) {
    const targets = channels.map((atoms) => atoms[name]);
    const filled = new Uint32Array(channelCount);
    await readers[column].read((values, row) => {
      for (let index = 0; index < values.length; index++) {
        const channel = channelOf[row + index];
        store(targets[channel], filled[channel]++, values[index], name, row + index);
      }
    });
  }
  return channels;
}

export async function openArrow(
  source: Source,
  budget: Budget,
  like?: BookFile,
): Promise<StoredBook> {
  const layout = await layoutOf(source, budget);
  const own = layout.metadata.get(headerKey);
  const header = own === undefined ? like && (await headerOf(like, budget)) : parseJson(own);
  if (header === undefined) {
    throw invalidBook(
      `it is Arrow, but has no "${headerKey}" metadata, which pandas, polars and DuckDB drop; ` +
        'name the book that it came from in the option "like", or run: ' +
        'multigabor convert TABLE -o OUT --like BOOK',
    );
  }
  return {
    header,
    isRewritten: layout.isRewritten,
    atomsOf: ({ length }) => atomsOf(source, layout, length, budget),
  };
}
