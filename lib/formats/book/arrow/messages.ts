// The layout of an Arrow file or stream, without its values. The Arrow library believes every
// count in a file and decodes all columns at once, so it only writes books.

import type { Budget } from '../../budget';
import { invalidBook } from '../../errors';
import type { Source } from '../../source';
import { FlatTable } from './flatbuffer';
import { type Column, columnsOf, metadataOf } from './schema';

export interface Batch {
  rows: number;
  nodes: { rows: number; nulls: number }[];
  /** In the file, and within it. */
  buffers: { offset: number; length: number }[];
  /** The further buffers of each column of views. */
  viewBuffers: number[];
  /** Arrow's `CompressionType`. */
  codec?: number;
  /** Only where it holds the values of a categorical column. */
  list?: { id: number; isDelta: boolean };
}

export interface Layout {
  columns: Column[];
  metadata: Map<string, string>;
  batches: Batch[];
  /** Whether it cannot be a book as multigabor writes them. */
  isRewritten: boolean;
}

interface Message {
  kind: number;
  header: FlatTable;
  /** Where its values start and end in the file. */
  body: number;
  end: number;
}

const magic = 'ARROW1';
const continuation = -1;
const endMark = 'ffffffff00000000';
const kinds = { schema: 1, list: 2, records: 3 };
/** Version 5 of the metadata is number 4. Version 4, of 2017, differs only for unions. */
const oldestVersion = 3;
/** Memory for each byte of a batch's description, once it is objects. */
const descriptionFactor = 8;

export function isArrow(start: Buffer): boolean {
  const isStream = start.length >= 4 && start.readInt32LE() === continuation;
  return isStream || start.toString('latin1', 0, magic.length) === magic;
}

function cutShort(what: string) {
  return invalidBook(`the book is cut short: ${what}`);
}

class Reader {
  readonly batches: Batch[] = [];
  private described = 0;
  private footerStart = 0;

  constructor(
    private readonly source: Source,
    private readonly budget: Budget,
  ) {}

  async file(): Promise<FlatTable> {
    const footerEnd = this.source.size - magic.length - 4;
    const tail = await this.source.read(Math.max(0, footerEnd), magic.length + 4);
    if (footerEnd < 8 || tail.toString('latin1', 4) !== magic) {
      throw cutShort('its Arrow footer is missing');
    }
    this.footerStart = footerEnd - tail.readUInt32LE();
    if (this.footerStart < 8) throw new RangeError('its footer claims more than it holds');
    const footer = await this.table(this.footerStart, footerEnd - this.footerStart);
    let bodies = 0;
    for (const [slot, kind] of [kinds.list, kinds.records].entries()) {
      for (const [offset] of footer.structs(2 + slot, 3)) {
        const message = offset >= 0 ? await this.message(offset) : undefined;
        if (message?.kind !== kind) throw new RangeError('a block is not what the footer says');
        bodies += message.end - offset;
        if (bodies > this.source.size) throw new RangeError('its blocks overlap');
        this.add(message);
      }
    }
    return footer.table(1);
  }

  /** Our writer, alone among Arrow's, marks the end twice before the footer. */
  async hasOurEnding(): Promise<boolean> {
    if (this.footerStart < 16) return false;
    return (
      (await this.source.read(this.footerStart - 16, 16)).toString('hex') === endMark.repeat(2)
    );
  }

  async stream(): Promise<FlatTable> {
    const first = await this.message(0);
    if (first?.kind !== kinds.schema) throw new RangeError('it does not start with a schema');
    let at = first.end;
    for (let next = await this.message(at); next; next = await this.message(at)) {
      this.add(next);
      at = next.end;
    }
    if (at + 8 < this.source.size) throw new RangeError('more follows the end of its stream');
    return first.header;
  }

  private async table(offset: number, length: number): Promise<FlatTable> {
    if (offset + length > this.source.size) throw cutShort('it ends within a description');
    this.described += length;
    this.budget.need(descriptionFactor * this.described, 'the layout of its table');
    await this.budget.pause();
    return FlatTable.root(await this.source.read(offset, length));
  }

  /** Undefined at the end mark. A stream may lack it, but then could have lost whole batches. */
  private async message(offset: number): Promise<Message | undefined> {
    const prefix = await this.source.read(offset, 8);
    if (prefix.length < 8) throw cutShort('the end of its Arrow stream is missing');
    // Before Arrow 0.15, the length came first.
    const lead = prefix.readInt32LE() === continuation ? 8 : 4;
    const length = prefix.readUInt32LE(lead - 4);
    if (length === 0) return undefined;
    const message = await this.table(offset + lead, length);
    if (message.number(0, 2) < oldestVersion) throw new RangeError('it is older than Arrow 0.8');
    const body = offset + lead + length;
    const end = body + message.number(3, 8);
    if (end < body) throw new RangeError('a batch has a negative size');
    if (end > this.source.size) throw cutShort('it ends within a batch');
    return { kind: message.number(1, 1), header: message.table(2), body, end };
  }

  private add({ kind, header, body, end }: Message): void {
    if (kind !== kinds.list && kind !== kinds.records)
      throw new RangeError('a message is no batch');
    const isList = kind === kinds.list;
    const batch = isList ? header.table(1) : header;
    const rows = batch.number(0, 8);
    if (rows < 0) throw new RangeError('a batch has a negative size');
    const buffers = batch.structs(2, 2).map(([offset, length]) => {
      if (offset < 0 || length < 0 || body + offset + length > end) {
        throw new RangeError('a column lies outside its batch');
      }
      return { offset: body + offset, length };
    });
    this.batches.push({
      rows,
      nodes: batch.structs(1, 2).map(([rows, nulls]) => ({ rows, nulls })),
      buffers,
      viewBuffers: batch.structs(4, 1).flat(),
      codec: batch.optional(3)?.number(0, 1),
      list: isList ? { id: header.number(0, 8), isDelta: header.number(2, 1) !== 0 } : undefined,
    });
  }
}

export async function layoutOf(source: Source, budget: Budget): Promise<Layout> {
  const reader = new Reader(source, budget);
  const isFile = (await source.read(0, magic.length)).toString('latin1') === magic;
  try {
    const schema = await (isFile ? reader.file() : reader.stream());
    const { batches } = reader;
    const isCompressed = batches.some(({ codec }) => codec !== undefined);
    const isRewritten = isCompressed || !(await reader.hasOurEnding());
    return { columns: columnsOf(schema), metadata: metadataOf(schema), batches, isRewritten };
  } catch (error) {
    if ((error as Error).name !== 'RangeError' || 'code' in (error as Error)) throw error;
    const cause = (error as Error).message.replace(/^Offset is outside.*/, 'it points nowhere');
    throw invalidBook(`the book is damaged: it is not valid Arrow: ${cause}`, error);
  }
}
