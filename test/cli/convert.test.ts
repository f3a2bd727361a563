import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeBook, readBook } from 'multigabor/formats';
import { expect, test } from 'vitest';
import { fixture, scratch } from '../formats/helpers';
import { expectOneLine, multigabor, succeed } from './helpers';

const [table, like] = ['pandas-default', 'original'].map((name) => fixture(`tables/${name}.arrow`));

test('convert makes a table a book again, in each format', async () => {
  const folder = scratch();
  const outputs = ['-o', 'a.arrow', '-o', 'a.csv', '-o', '-'];
  const args = ['convert', '-', '--like', like, ...outputs];
  const { bytes } = await succeed(folder, args, readFileSync(table));
  const expected = await readBook(table, { like });
  expect(await readBook(join(folder, 'a.arrow'))).toEqual(expected);
  expect(await decodeBook(bytes)).toEqual(expected);
  expect(readFileSync(join(folder, 'a.csv'), 'utf8').match(/\n/g)).toHaveLength(1 + 11);
});

test.each([
  [[table, '-o', 'a.json'], 1, /pandas-default\.arrow: .*--like BOOK/],
  [[table, '--like', like, '-o', like], 2, /original\.arrow: this is the input/],
  [[like, '-o', 'a.txt'], 2, /a\.txt: .*\.json or \.arrow/],
  [['-', '--like', '-', '-o', 'a.json'], 2, /only one book/],
])('convert %j is refused', async (args, code, cause) => {
  const folder = scratch();
  expectOneLine(await multigabor(folder, ['convert', ...args]), code, cause);
  expect(readdirSync(folder)).toEqual([]);
});

test.each(['info -', 'synthesize - -o -'])(
  '%s reads no further than --max-memory allows',
  async (line) => {
    const outcome = await multigabor(
      '.',
      [...line.split(' '), '--max-memory', '2M'],
      Buffer.alloc(4e6),
    );
    expectOneLine(outcome, 1, /standard input: .*maxMemory is 2\.097 MB/);
  },
);

test('info gives no error for a book whose rows were deleted', async () => {
  const { stdout } = await succeed('.', ['info', fixture('tables/stale-snr-empty.arrow')]);
  expect(stdout.match(/error unknown/g)).toHaveLength(2);
  expect(stdout).not.toMatch(/15\.1|14\.7|NaN|reached|stopped/);
});
