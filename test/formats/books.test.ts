import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as arrow from '@uwdata/flechette';
import fc from 'fast-check';
import { decomposeSync, describeAtoms, filterAtoms, synthesize } from 'multigabor';
import {
  decodeBook,
  encodeBook,
  FormatError,
  readAudio,
  readBook,
  writeBook,
} from 'multigabor/formats';
import { describe, expect, test } from 'vitest';
import { damaged, fixture, refusal, scratch, smallDictionaries, stereoBook } from './helpers';

const keptJson = readFileSync(fixture('books/version-1.json'), 'utf8');
const keptArrow = readFileSync(fixture('books/version-1.arrow'));

describe.each(['json', 'arrow'] as const)('a book in %s', (format) => {
  test.each(['timeinv', 'freqinv'] as const)('gives back every bit in %s', async (phase) => {
    const { file, approximations } = await stereoBook({ phase });
    const path = join(scratch(), `book.${format.toUpperCase()}`);
    await writeBook(path, file);
    const copy = await readBook(path);
    expect(copy).toEqual(file);
    expect(copy.channels.map((book) => synthesize(book))).toEqual(approximations);
  });

  test('holds silence, and an error that is not known', async () => {
    const options = { dictionaries: smallDictionaries };
    const { approximation: _, ...silence } = decomposeSync([0, 0, 0], options);
    const emptied = filterAtoms(decomposeSync([1, 2, 3], options), 1, () => false);
    const file = { sampleRate: 22254.5, channels: [silence, emptied] };
    expect(file.channels.map(({ errorDb }) => errorDb)).toEqual([-Infinity, Number.NaN]);
    expect(await decodeBook(await encodeBook(file, format))).toEqual(file);
  });

  test.each([0.1, 1e-9, 241.15, 5e12])('holds a sample rate of %d Hz', async (sampleRate) => {
    const file = { ...(await stereoBook()).file, sampleRate };
    expect(await decodeBook(await encodeBook(file, format))).toEqual(file);
  });

  test.each([0, -1, Number.NaN, Infinity])('refuses a sample rate of %d', async (sampleRate) => {
    const file = { ...(await stereoBook()).file, sampleRate };
    await expect(encodeBook(file, format)).rejects.toThrow(/sampleRate.*positive/);
  });

  test('is not written if it could not be read', async () => {
    const { file } = await stereoBook();
    const mixed = [file.channels[0], { ...file.channels[1], phase: 'freqinv' as const }];
    await expect(encodeBook({ ...file, channels: mixed }, format)).rejects.toThrow(/alike/);
    file.channels[1].atoms.bin[0] = 999;
    await expect(encodeBook(file, format)).rejects.toThrow(RangeError);
  });

  // These files stand for every book that users have stored. Never write them anew.
  test('of version 1 still opens, and sounds the same', async () => {
    const { sampleRate, channels } = await readBook(fixture(`books/version-1.${format}`));
    const sound = await readAudio(fixture('books/version-1.wav'));
    expect([sampleRate, channels.length]).toEqual([sound.sampleRate, sound.channels.length]);
    for (const [index, book] of channels.entries()) {
      const samples = synthesize(book);
      const gaps = sound.channels[index].map((sample, at) => Math.abs(sample - samples[at]));
      // The last bits depend on the FFT and the instruction set.
      expect(Math.max(...gaps)).toBeLessThan(1e-13);
    }
  });

  test('gives a valid book or one clean line after any damage', async () => {
    const bytes = format === 'json' ? Buffer.from(keptJson) : keptArrow;
    const property = fc.asyncProperty(damaged(bytes, 1800), async (broken) => {
      const outcome = await decodeBook(broken).catch((error: Error) => error);
      if (outcome instanceof Error) {
        expect(outcome).toBeInstanceOf(FormatError);
        expect(outcome.message).not.toMatch(/\n|Cannot read|is not a function|is not iterable/);
      } else {
        for (const book of outcome.channels) expect(synthesize(book)).toHaveLength(book.length);
      }
    });
    await fc.assert(property, { seed: 6, numRuns: 1500 });
  });
});

describe('a JSON book', () => {
  const utf16 = (text: string) => Buffer.from(text, 'utf16le');

  test.each([
    ['a byte-order mark', Buffer.from(`\ufeff${keptJson}`)],
    ['CRLF', Buffer.from(`\r\n${keptJson.replaceAll('\n', '\r\n')}`)],
    ['UTF-16LE', utf16(`\ufeff${keptJson}`)],
    ['UTF-16BE', utf16(`\ufeff${keptJson}`).swap16()],
    ['UTF-16 and no mark', utf16(keptJson)],
    ['fields from a later release', Buffer.from(keptJson.replaceAll('{', '{"later": [1],'))],
  ])('opens with %s', async (_, bytes) => {
    expect(await decodeBook(bytes)).toEqual(await decodeBook(keptArrow));
  });

  test.each<[RegExp, string, RegExp]>([
    [/"frame": \[\d+/, '"frame": [99999', /frame.*99999/],
    [/"frame": \[\d+/, '"frame": [4294967296', /frame\[0\].*4294967296/],
    [/"bin": \[\d+/, '"bin": [-1', /bin\[0\].*-1/],
    [/"bin": \[\d+/, '"bin": [1.5', /bin\[0\].*1\.5/],
    [/"dictionary": \[\d+/, '"dictionary": [256', /dictionary\[0\].*256/],
    [/"re": \[[^,]+/, '"re": [null', /re\[0\].*null/],
    [/"re": \[[^,]+/, '"re": [1e999', /atom 0.*finite/],
    [/"im": \[[^,]+,/, '"im": [', /length of atoms\.im/],
    [/"length": \d+/, '"length": 1e15', /1000000000000000/],
    [/"hop": \d+/, '"hop": 7', /hop/],
    [/"sampleRate": \d+/, '"sampleRate": "fast"', /sampleRate/],
    [/"phase"/, 'phase', /line 7/],
    [/"format"/, '"kind"', /not a book/],
  ])('is refused where %s becomes %s', async (pattern, replacement, cause) => {
    const bytes = Buffer.from(keptJson.replace(pattern, replacement));
    await expect(decodeBook(bytes)).rejects.toMatchObject(refusal(cause));
  });

  test.each([
    ['dictionary', /(?<="dictionary": \[)0/, '2'],
    ['frame', /(?<="frame": \[)\d+/, '40'],
    ['bin', /(?<="bin": \[)\d+/, '31'],
    ['re', /(?<="re": \[)[^,]+/, '0.25'],
    ['im', /(?<="im": \[)[^,]+/, '0.25'],
  ])('forgets the error of the channel whose %s was edited', async (_, pattern, value) => {
    const file = await decodeBook(keptArrow);
    const text = Buffer.from(await encodeBook(file, 'json')).toString();
    const { channels } = await decodeBook(Buffer.from(text.replace(pattern, value)));
    expect(channels.map(({ errorDb }) => errorDb)).toEqual([Number.NaN, file.channels[1].errorDb]);
  });

  test('of a newer format asks for an upgrade, whatever else it holds', async () => {
    const bytes = Buffer.from('{ "format": "multigabor-book", "version": 3 }');
    const expected = refusal(/version 3.*upgrade/, 'ERR_BOOK_VERSION');
    await expect(decodeBook(bytes)).rejects.toMatchObject(expected);
  });
});

describe('an Arrow book', () => {
  const table = arrow.tableFromIPC(keptArrow);

  function rewritten(columns: Record<string, unknown[]>, metadata = table.schema.metadata) {
    const { schema, children } = arrow.tableFromArrays(columns, { maxBatchRows: 7 });
    const copy = new arrow.Table({ ...schema, metadata }, children);
    return arrow.tableToIPC(copy, { format: 'file' }) as Uint8Array;
  }

  /** As plain arrays, with the second channel first. */
  function columns(): Record<string, unknown[]> {
    const rows = table.toArray().sort((one, other) => other.channel - one.channel);
    return Object.fromEntries(table.names.map((name) => [name, rows.map((row) => row[name])]));
  }

  test('opens with other batches, types, columns and order of channels', async () => {
    const bytes = rewritten({ ...columns(), note: columns().bin.map(String) });
    expect(await decodeBook(bytes)).toEqual(await decodeBook(keptArrow));
  });

  test('opens from the middle of a buffer', async () => {
    const shifted = Buffer.concat([Buffer.alloc(3), keptArrow]).subarray(3);
    expect(await decodeBook(shifted)).toEqual(await decodeBook(keptArrow));
  });

  test.each<[string, () => Uint8Array]>([
    ['cut short', () => keptArrow.subarray(0, -1)],
    ['no "multigabor" metadata', () => rewritten(columns(), null)],
    ['no column "dictionary"', () => rewritten({ channel: columns().channel })],
    ['"re" lacks values', () => rewritten({ ...columns(), re: columns().re.with(3, null) })],
    ['below 2', () => rewritten({ ...columns(), channel: columns().channel.with(3, 2) })],
  ])('is refused with: %s', async (cause, make) => {
    await expect(decodeBook(make())).rejects.toMatchObject(refusal(cause));
  });
});

test('CSV has a row of physical values for each atom, and cannot be read back', async () => {
  const { file } = await stereoBook();
  const bytes = await encodeBook(file, 'csv');
  const [heading, ...rows] = Buffer.from(bytes).toString().trimEnd().split('\n');
  expect(heading).toBe(
    'channel,dictionary,time,frequency,duration,amplitude,phase,energy,width,bandwidth',
  );
  const expected = file.channels.flatMap((book, channel) => {
    const table = describeAtoms(book, file.sampleRate);
    const { dictionary, time, frequency, duration, amplitude, phase, energy, width, bandwidth } =
      table;
    const values = [
      dictionary,
      time,
      frequency,
      duration,
      amplitude,
      phase,
      energy,
      width,
      bandwidth,
    ];
    return Array.from(time, (_, row) => [channel, ...values.map((column) => column[row])].join());
  });
  expect(rows).toEqual(expected);
  await expect(decodeBook(bytes)).rejects.toMatchObject(refusal('CSV is an export'));
});
