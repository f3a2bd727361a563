// Slices, signals and memory limits. How long a slice takes is for the benchmark.
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { decodeBook, drawPicture, encodeBook, readBook, writeBook } from 'multigabor/formats';
import { describe, expect, test } from 'vitest';
import { type BookLimits, bookContent } from '../../dist/formats/book';
import { randomBook, refusal, scratch } from './helpers';

const file = { sampleRate: 8000, channels: [randomBook(1_000_000, 400_000)] };
const stored = encodeBook(file, 'arrow');

describe.each<[string, (limits: BookLimits) => Promise<unknown>]>([
  ['encoding Arrow', (limits) => encodeBook(file, 'arrow', limits)],
  ['encoding JSON', (limits) => encodeBook(file, 'json', limits)],
  ['encoding CSV', (limits) => encodeBook(file, 'csv', limits)],
  ['decoding Arrow', async (limits) => decodeBook(await stored, limits)],
  ['drawing', (limits) => drawPicture(file, 'svg', limits)],
])('%s', (_, work) => {
  test('lets the event loop turn, and stops on a signal', async () => {
    await stored;
    const controller = new AbortController();
    setImmediate(() => controller.abort(new Error('enough')));
    await expect(work({ signal: controller.signal })).rejects.toThrow(/^enough$/);
  });

  test('keeps to maxMemory', async () => {
    await expect(work({ maxMemory: 1e6 })).rejects.toMatchObject(
      refusal(/needs [\d.]+ MB, but maxMemory is 1 MB/, 'ERR_MEMORY_LIMIT'),
    );
  });
});

test('a PNG can be given up while it is rendered, and the next one is whole', async () => {
  const small = { sampleRate: 8000, channels: [randomBook(10, 1000)] };
  const controller = new AbortController();
  process.once('worker', () => controller.abort(new Error('enough')));
  await expect(drawPicture(small, 'png', controller)).rejects.toThrow('enough');
  const png = Buffer.from(await drawPicture(small, 'png'));
  expect(png.toString('latin1')).toMatch(/^.PNG.*IEND....$/s);
});

test("Arrow is written from the atoms' own arrays", async () => {
  const { count: _, ...columns } = file.channels[0].atoms;
  const own = new Set<ArrayBufferLike>(Object.values(columns).map(({ buffer }) => buffer));
  const pieces = [...(await bookContent(file, 'arrow'))] as Uint8Array[];
  const others = new Set(pieces.map(({ buffer }) => buffer).filter((buffer) => !own.has(buffer)));
  expect([...others].reduce((sum, { byteLength }) => sum + byteLength, 0)).toBeLessThan(1e6);
});

test('atoms that are transferred during a write are an error, not a broken book', async () => {
  const book = randomBook(10, 1000);
  const pieces = (await bookContent({ sampleRate: 1, channels: [book] }, 'arrow'))[
    Symbol.iterator
  ]();
  pieces.next();
  structuredClone(book.atoms.re, { transfer: [book.atoms.re.buffer as ArrayBuffer] });
  expect(() => [...{ [Symbol.iterator]: () => pieces }]).toThrow('transferred');
});

test('a bad atom far into a book is named by its own index, and nothing is written', async () => {
  const [book, folder] = [randomBook(300_000, 1000), scratch()];
  book.atoms.bin[290_000] = 999;
  const write = writeBook(join(folder, 'a.arrow'), { sampleRate: 1, channels: [book] });
  await expect(write).rejects.toThrow('bin of atom 290000');
  expect(readdirSync(folder)).toEqual([]);
});

test('readBook leaves the reason of an abort as it was', async () => {
  const path = join(scratch(), 'a.arrow');
  await writeFile(path, await stored);
  const controller = new AbortController();
  setImmediate(() => controller.abort(new Error('enough')));
  await expect(readBook(path, { signal: controller.signal })).rejects.toThrow(/^enough$/);
});

test.skipIf(process.platform === 'win32')(
  'a named pipe is held only within maxMemory',
  async () => {
    const path = join(scratch(), 'pipe');
    execFileSync('mkfifo', [path]);
    const writing = expect(writeFile(path, await stored)).rejects.toMatchObject({ code: 'EPIPE' });
    await expect(readBook(path, { maxMemory: 1e6 })).rejects.toThrow(/this much of a pipe/);
    await writing;
  },
);

test('bytes that are transferred while they are decoded are not called damaged', async () => {
  const bytes = new Uint8Array(await stored);
  const reading = decodeBook(bytes);
  structuredClone(bytes, { transfer: [bytes.buffer] });
  await expect(reading).rejects.toMatchObject({ code: 'ERR_INVALID_STATE' });
});

test('JSON of very short values is held to maxMemory too', async () => {
  const bytes = Buffer.from(`{"frame":[${'0,'.repeat(100_000)}0]}`);
  await expect(decodeBook(bytes, { maxMemory: 5 * bytes.length })).rejects.toMatchObject(
    refusal(/this many values of JSON needs 1.8 MB/, 'ERR_MEMORY_LIMIT'),
  );
});
