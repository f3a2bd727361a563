// Books as pandas, pyarrow, polars, DuckDB and Arrow's JavaScript library save them.
import { readFileSync } from 'node:fs';
import * as arrow from '@uwdata/flechette';
import fc from 'fast-check';
import type { Book } from 'multigabor';
import { type BookFile, decodeBook, encodeBook, FormatError, readBook } from 'multigabor/formats';
import { describe, expect, test } from 'vitest';
import { damaged, fixture, randomBook, refusal } from './helpers';

const table = (name: string) => fixture(`tables/${name}.arrow`);
const whole = fixture('books/version-1-checksum.arrow');

function rowsOf({ channels }: BookFile): string[] {
  const rows = ({ atoms: { dictionary, frame, bin, re, im } }: Book, channel: number) =>
    Array.from(re, (_, at) => [channel, dictionary[at], frame[at], bin[at], re[at], im[at]].join());
  return channels.flatMap(rows).sort();
}

const errorsOf = ({ channels }: BookFile) => channels.map(({ errorDb }) => errorDb);

test('a checksum stored by an earlier release still vouches for the error', async () => {
  expect(await readBook(whole)).toEqual(await readBook(fixture('books/version-1.arrow')));
});

test.each([
  ['same-lz4', {}],
  ['same-zstd-sorted', {}],
  ['same-stream', {}],
  ['bare-pandas', { like: whole }],
  ['bare-polars', { like: whole }],
  ['bare-polars-stream', { like: whole }],
  ['bare-duckdb', { like: whole }],
])('%s has the same atoms, and so keeps their error', async (name, options) => {
  const [file, original] = [await readBook(table(name), options), await readBook(whole)];
  expect(rowsOf(file)).toEqual(rowsOf(original));
  expect(errorsOf(file)).toEqual(errorsOf(original));
});

describe('some rows of a book of the first release', () => {
  const like = table('original');

  async function expectPart(file: BookFile, count: number) {
    const original = await readBook(like);
    expect(rowsOf(file)).toHaveLength(count);
    expect(rowsOf(original)).toEqual(expect.arrayContaining(rowsOf(file)));
    expect(file).toMatchObject({
      sampleRate: 8000,
      channels: [{ length: 2400 }, { length: 2400 }],
    });
  }

  test.each([
    ['pyarrow-default', 11],
    ['js-default', 9],
    ['stale-snr-empty', 0],
  ])('%s is a book of %d atoms, whose error is not known', async (name, count) => {
    const file = await readBook(table(name));
    await expectPart(file, count);
    expect(errorsOf(file)).toEqual([Number.NaN, Number.NaN]);
  });

  test.each(['pandas', 'polars', 'duckdb'])('from %s needs "like", and says so', async (tool) => {
    const path = table(`${tool}-default`);
    await expect(readBook(path)).rejects.toMatchObject(refusal(/metadata.*"like".*--like/));
    const file = await readBook(path, { like });
    await expectPart(file, 11);
    // The first channel has kept all of its eight atoms.
    expect(errorsOf(file)).toEqual([errorsOf(await readBook(like))[0], Number.NaN]);
    expect(await decodeBook(readFileSync(path), { like: await readBook(like) })).toEqual(file);
  });
});

describe('like', () => {
  test('never overrules a header, and must fit the rows', async () => {
    const [own, bare] = [table('same-lz4'), table('bare-pandas')];
    await expect(readBook(own, { like: table('original') })).rejects.toMatchObject(
      refusal('header of its own.*sampleRate'),
    );
    await expect(readBook(bare, { like: table('original') })).rejects.toMatchObject(
      refusal('frame'),
    );
    expect(await readBook(own, { like: whole })).toEqual(await readBook(own));
  });

  test('is named in its own errors', async () => {
    await expect(readBook(whole, { like: 'gone.arrow' })).rejects.toThrow(/^gone\.arrow: no such/);
  });

  test('of one channel needs no column for it', async () => {
    const like = { sampleRate: 100, channels: [randomBook(20, 1000)] };
    const { count: _, ...columns } = like.channels[0].atoms;
    const bytes = arrow.tableToIPC(arrow.tableFromArrays(columns), {}) as Uint8Array;
    expect(await decodeBook(bytes, { like })).toEqual(like);
  });
});

test('a book of several batches is a plain table to another reader', async () => {
  const channels = [300_001, 0, 3].map((count) => randomBook(count, 5000));
  const bytes = await encodeBook({ sampleRate: 8000, channels }, 'arrow');
  const { channel, re } = arrow.tableFromIPC(new Uint8Array(bytes)).toColumns();
  expect([channel.length, channel[300_000], channel[300_001]]).toEqual([300_004, 0, 2]);
  expect(Array.from(re).slice(-4)).toEqual([
    channels[0].atoms.re[300_000],
    ...channels[2].atoms.re,
  ]);
  const copy = await decodeBook(bytes);
  expect(Buffer.compare(await encodeBook(copy, 'arrow'), bytes)).toBe(0);
});

describe('damage', () => {
  /** The file, with each 64-bit word of the value `from` set to `to`. */
  function forged(name: string, from: number, to: number): Buffer {
    const bytes = readFileSync(table(name));
    for (let at = 0; at + 8 <= bytes.length; at += 8) {
      if (bytes.readBigInt64LE(at) === BigInt(from)) bytes.writeBigInt64LE(BigInt(to), at);
    }
    return bytes;
  }

  test.each([
    ['same-lz4', 100, 2 ** 40, 'lacks values'],
    ['same-lz4', 800, 2 ** 40, 'claims more than it holds'],
    ['same-lz4', 800, 808, 'LZ4 data is not valid'],
    ['same-lz4', 800, 792, 'lacks values'],
    ['same-zstd-sorted', 206, 2 ** 40, 'lacks values'],
    ['same-zstd-sorted', 1648, 2 ** 40, 'claims more than it holds'],
    ['same-zstd-sorted', 1648, 1656, 'Zstandard data is not valid'],
  ])('%s with a size of %d forged as %d: %s', async (name, from, to, cause) => {
    await expect(decodeBook(forged(name, from, to))).rejects.toMatchObject(refusal(cause));
  });

  test('a size that compression could bear out is held to maxMemory', async () => {
    const bytes = forged('same-zstd-sorted', 1648, 2e7);
    await expect(decodeBook(bytes, { maxMemory: 1e6 })).rejects.toMatchObject(
      refusal('needs 20 MB, but maxMemory is 1 MB', 'ERR_MEMORY_LIMIT'),
    );
  });

  test('a stream that is cut anywhere is refused, even between two batches', async () => {
    const bytes = readFileSync(table('same-stream'));
    for (let length = 8; length < bytes.length; length += 8) {
      await expect(decodeBook(bytes.subarray(0, length))).rejects.toMatchObject(
        refusal('cut short'),
      );
    }
  });

  test('two streams in one file are refused', async () => {
    const bytes = readFileSync(table('same-stream'));
    await expect(decodeBook(Buffer.concat([bytes, bytes]))).rejects.toThrow('more follows');
  });

  test.each(['same-lz4', 'same-zstd-sorted', 'same-stream', 'bare-pandas', 'bare-duckdb'])(
    'to %s gives one clean line, or a book that vouches for no changed atom',
    async (name) => {
      const [bytes, like] = [readFileSync(table(name)), await readBook(whole)];
      const channelRows = (book: Book) => rowsOf({ ...like, channels: [book] }).join();
      const intact = like.channels.map(channelRows);
      const property = fc.asyncProperty(damaged(bytes, bytes.length), async (broken) => {
        const outcome = await decodeBook(broken, { like }).catch((error: Error) => error);
        if (outcome instanceof Error) {
          expect(outcome).toBeInstanceOf(FormatError);
          expect(outcome.message).not.toMatch(/\n|Cannot read|is not a function|bounds|Invalid/);
        } else {
          for (const [index, book] of outcome.channels.entries()) {
            if (!Number.isNaN(book.errorDb)) expect(channelRows(book)).toBe(intact[index]);
          }
        }
      });
      await fc.assert(property, { seed: 13, numRuns: Number(process.env.MULTIGABOR_RUNS ?? 400) });
    },
  );
});

test.each([
  ['PAR1', 'Parquet'],
  ['FEA1', 'Feather 1'],
])('a file that starts with %s is named as %s', async (start, name) => {
  await expect(decodeBook(Buffer.from(`${start}....`))).rejects.toMatchObject(refusal(name));
});
