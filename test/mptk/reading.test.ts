import fc from 'fast-check';
import { synthesize } from 'multigabor';
import { decodeBook, FormatError, readBook } from 'multigabor/formats';
import { describe, expect, test } from 'vitest';
import { damaged, refusal } from '../formats/helpers';
import { placeOf } from '../support/results';
import {
  channelsOf,
  entities,
  example,
  exampleBytes,
  exampleText,
  params,
  readableCases,
  savings,
  snrDb,
  soundOf,
  stepsOff,
} from './helpers';

const decode = (text: string) => decodeBook(Buffer.from(text, 'latin1'));

describe.each(readableCases)("MPTK's book $name", ({ files, mpdSnrDb, iterations }) => {
  test.each([files.xmlBook, files.binaryBook])('reaches the SNR of mpd from %s', async (name) => {
    const file = await readBook(example(name));
    expect(file.sampleRate).toBe(8000);
    expect(file.channels[0]).toMatchObject({ iterations, errorDb: Number.NaN, edges: 'inside' });
    const reached = snrDb(await channelsOf(files.signal), soundOf(file));
    expect(Math.abs(reached - mpdSnrDb)).toBeLessThan(name.endsWith('.bin') ? 1e-10 : 1e-4);
  });

  test('gives the very samples of mpr', async () => {
    const sound = soundOf(await readBook(example(files.binaryBook)));
    expect(stepsOff(sound, await channelsOf(files.reconstruction))).toBeLessThanOrEqual(0.5);
  });
});

test.each(['xml', 'bin'])('the older layout of %s is the same book', async (format) => {
  expect(await readBook(example(`window_blackman.older.${format}`))).toEqual(
    await readBook(example(`window_blackman.book.${format}`)),
  );
});

test.each(savings)('a text book may be saved with %s', async (_, save) => {
  for (const name of ['quad.book.xml', 'window_blackman.older.xml']) {
    expect(await decodeBook(save(exampleText(name)))).toEqual(await readBook(example(name)));
  }
});

test('the dictionaries are those of the blocks, in their order', async () => {
  const [{ dictionaries, atoms }] = (await readBook(example('gabor_dirac.book.bin'))).channels;
  expect(dictionaries).toMatchObject([
    { hop: 64, fftSize: 256 },
    { window: Float64Array.of(1), hop: 1, fftSize: 2 },
  ]);
  expect(atoms.dictionary.filter((index) => index === 1)).toHaveLength(2);
});

/** For each channel: position, length, amplitude, phase. */
type Atom = [frequency: number, ...channels: number[][]];

function bookOf(atoms: Atom[], blocks: Record<string, number>[] = [], length = 2000): string {
  const atomText = ([frequency, ...channels]: Atom) =>
    `<atom type="gabor"><par type="numChans">${channels.length}</par>${channels
      .map(
        ([p, l, amp, phase], chan) =>
          `<support chan="${chan}"><p>${p}</p><l>${l}</l></support>` +
          `<par type="amp" chan="${chan}">${amp}</par><par type="phase" chan="${chan}">${phase}</par>`,
      )
      .join('')}<window type="rectangle" opt="0"/><par type="freq">${frequency}</par>` +
    '<par type="chirp">0</par></atom>\n';
  const dict = blocks.map((block) => `<block>${params({ type: 'gabor', ...block })}</block>`);
  const heading = `nAtom="${atoms.length}" numChans="${(atoms[0]?.length ?? 2) - 1}"`;
  return (
    `${blocks.length > 0 ? `<dict>${dict.join('')}</dict>\n` : ''}txt\n` +
    `<book ${heading} numSamples="${length}" sampleRate="100">\n${atoms.map(atomText).join('')}</book>`
  );
}

function expectSoundOf(atoms: Atom[], actual: Float64Array[]): void {
  const expected = atoms[0].slice(1).map(() => new Float64Array(2000));
  for (const [frequency, ...channels] of atoms) {
    channels.forEach(([position, length, amplitude, phase], channel) => {
      for (let t = 0; t < length; t++) {
        expected[channel][position + t] +=
          (amplitude / Math.sqrt(length)) * Math.cos(2 * Math.PI * frequency * t + phase);
      }
    });
  }
  expect(snrDb(expected, actual)).toBeGreaterThan(230);
}

describe('atoms are mapped exactly', () => {
  test('on any grids, whether or not they obey our rules, with or without their blocks', async () => {
    const block = fc.record({
      windowLen: fc.constantFrom(1, 2, 15, 16, 48, 60),
      windowShift: fc.integer({ min: 1, max: 150 }),
      blockOffset: fc.nat(200),
      padding: fc.constantFrom(2, 4),
    });
    const pick = fc.tuple(fc.nat(), fc.nat(), fc.nat(), fc.integer({ min: -300, max: 300 }));
    const books = fc.tuple(
      fc.array(block, { minLength: 1, maxLength: 4 }),
      fc.array(pick, { minLength: 1, maxLength: 12 }),
      fc.boolean(),
    );
    const property = fc.asyncProperty(books, async ([given, picks, hasDictionary]) => {
      const blocks = given.map(({ padding, ...one }) => ({
        ...one,
        fftSize: padding * one.windowLen,
      }));
      const atoms = picks.map(([which, frame, bin, phase], index): Atom => {
        const { windowLen, windowShift, blockOffset, fftSize } = blocks[which % blocks.length];
        const frames = Math.floor((2000 - windowLen - blockOffset) / windowShift) + 1;
        const position = blockOffset + (frames - 1 - (frame % frames)) * windowShift;
        return [(bin % (fftSize / 2 + 1)) / fftSize, [position, windowLen, 1 + index, phase / 99]];
      });
      expectSoundOf(atoms, soundOf(await decode(bookOf(atoms, hasDictionary ? blocks : []))));
    });
    await fc.assert(property, { seed: 16, numRuns: 300 });
  });

  test('where the channels differ in position and length', async () => {
    const atoms: Atom[] = [[1 / 4, [7, 64, 1, 0.5], [100, 32, -2, 1]]];
    expectSoundOf(atoms, soundOf(await decode(bookOf(atoms))));
  });

  test('in order, and a repeated one once', async () => {
    const starts = [1024, 0, 1024, 512];
    const atoms = starts.map(
      (start, index): Atom => [index % 2 ? 0.25 : 0.125, [start, 8, 1, index]],
    );
    const file = await decode(bookOf(atoms, [{ windowLen: 8, windowShift: 2 }]));
    const [{ atoms: read, iterations }] = file.channels;
    const places = Array.from({ length: read.count }, (_, index) => placeOf(read, index).join());
    expect([places, iterations]).toEqual([['0,2,2', '0,258,2', '0,514,1'], 4]);
    expectSoundOf(atoms, soundOf(file));
  });

  test('from a frequency of six digits, however its tie was rounded', async () => {
    for (const printed of [0.101562, 0.101563]) {
      const blocks = [{ windowLen: 128, windowShift: 32 }];
      const file = await decode(bookOf([[printed, [0, 128, 1, 0]]], blocks));
      expectSoundOf([[13 / 128, [0, 128, 1, 0]]], soundOf(file));
    }
  });

  test('when there are none', async () => {
    expect(soundOf(await decode(bookOf([])))).toEqual([new Float64Array(2000)]);
  });
});

describe('is refused', () => {
  test.each([
    ['mdct', /^[^:]*: atom 0 is of type "mdct", and only gabor and dirac/],
    ['stereo_mixed', /atom 0 is of type "mdct"/],
    ['chirp', /atom \d+ has a chirp of -?\d/],
  ])('the book %s', async (name, cause) => {
    for (const format of ['xml', 'bin']) {
      const read = readBook(example(`${name}.book.${format}`));
      await expect(read).rejects.toMatchObject(refusal(cause));
    }
  });

  const text = exampleText('window_blackman.book.xml');
  test.each<[string | RegExp, string, RegExp]>([
    ['0.0546875', '0.0547', /^atom 0 has the frequency 0.0547, which is no bin/],
    ['0.0546875', '0.05468751', /^atom 0 has the frequency/],
    ['0.0546875', '0.75', /^atom 0 has the frequency/],
    ['0.0546875', '-0.25', /^atom 0 has the frequency/],
    ['2.43358', '2,43358', /atom 0: amp of channel 0 is "2,43358", which is not a number/],
    ['2.43358', '1e999', /atom 0: amp of channel 0 is "1e999"/],
    ['2.43358', '', /atom 0: amp of channel 0 is ""/],
    ['<p>128', '<p>-128', /atom 0: p is -128/],
    ['<p>128', '<p>4000000000', /atom 0: it ends at sample 4000000255, and numSamples is 2500/],
    ['<l>255', '<l>0', /atom 0: its length is 0/],
    [/<par type="phase".*/, '', /atom 0: phase of channel 0 is missing/],
    [/<par type="freq".*/, '$&$&', /atom 0: it has "freq" twice/],
    ['</atom>', '<par type="numPartials">3</par>$&', /"numPartials" has no place/],
    ['"numChans">1', '"numChans">2', /its numChans is 2, and the book's 1/],
    ['"blackman"', '"blakman"', /no window "blakman". Did you mean 'blackman'/],
    [/"blackman" opt="0"/g, '"kbd" opt="8"', /cannot be mapped: the kbd window .* from 0 to 6/],
    ['nAtom="12"', 'nAtom="13"', /it has 12 atoms, and its nAtom is 13/],
    ['nAtom="12"', 'nAtom="11"', /more than the 11 atoms of its nAtom/],
    ['nAtom="12"', 'nAtom="4000000000"', /claims 4,000,000,000 atoms .* too short/],
    ['numChans="1"', 'numChans="60000"', /12 atoms of 60,000 channels, and is too short/],
    ['sampleRate="8000"', 'sampleRate="0"', /sampleRate is 0/],
    [' format="txt"', '', /neither "txt" nor "bin"/],
    ['</mptkbook>', '', /cut short/],
    [/<mptkbook.*/s, '$&$&', /"mptkbook" has no place/],
    [/<mptkbook.*/s, '<svg></svg>', /XML, but not a book of MPTK: it starts with "svg"/],
    [/.*/s, exampleText('quad.dict.xml'), /a dictionary of MPTK, not a book/],
    ['</atom>', '</atmo>', /line 23 is not XML/],
    ['<mptkbook', `${entities}$&`, /line 2 is not XML/],
    ['2.43358', '&j;', /not XML: Invalid character entity/],
    ['</atom>', '<a>'.repeat(200_000), /far too long/],
  ])('a text book with a changed %s (%#)', async (from, to, cause) => {
    await expect(decode(text.replace(from, to))).rejects.toMatchObject(refusal(cause));
  });

  test('a newer format', async () => {
    await expect(decode(text.replace('Version="1"', 'Version="2"'))).rejects.toMatchObject(
      refusal(/version 2 of MPTK's format/, 'ERR_BOOK_VERSION'),
    );
  });

  test('a binary book that was saved as text, or goes on after its end', async () => {
    const binary = exampleText('quad.book.bin');
    await expect(decode(binary.replaceAll('\n', '\r\n'))).rejects.toThrow('saved as text');
    await expect(decode(binary + binary)).rejects.toThrow('goes on after its end');
  });

  test.each(['quad.book.bin', 'window_blackman.older.bin', 'window_blackman.older.xml'])(
    '%s, wherever it is cut',
    async (name) => {
      const bytes = exampleBytes(name);
      for (let end = bytes.lastIndexOf('</book>') + 6; end > 0; end -= 61) {
        await expect(decodeBook(bytes.subarray(0, end))).rejects.toBeInstanceOf(FormatError);
      }
    },
  );

  const lengths = (all: number[]) => all.map((length): Atom => [0, [0, length, 1, 0]]);
  test.each([
    ['one huge window', lengths([4e9]), /too long for an FFT/],
    ['many long windows', lengths([2 ** 22, 2 ** 21]), /and at most 4,194,304 are read/],
    ['too many windows', lengths(Array.from({ length: 257 }, (_, n) => n + 1)), /the 256 that/],
    [
      'FFT sizes without a common multiple',
      [1009, 1013, 1019].map((length): Atom => [1 / length, [0, length, 1, 0]]),
      /cannot be mapped: no FFT size is common/,
    ],
  ])('a small book that claims %s', async (_, atoms, cause) => {
    await expect(decode(bookOf(atoms, [], 4e9))).rejects.toMatchObject(refusal(cause));
  });
});

test.each(['stereo.book.bin', 'gabor_dirac.book.bin', 'window_kbd.book.xml'])(
  'a damaged %s is a book, or gets one line, within a few megabytes',
  async (name) => {
    const bytes = exampleBytes(name);
    const property = fc.asyncProperty(damaged(bytes, bytes.length), async (broken) => {
      const outcome = await decodeBook(broken, { maxMemory: 4e6 }).catch((error: Error) => error);
      if (outcome instanceof Error) {
        expect(outcome).toBeInstanceOf(FormatError);
        expect(outcome.message).not.toMatch(/\n|undefined|Cannot read|is not a function/);
      } else {
        for (const book of outcome.channels) expect(synthesize(book)).toHaveLength(book.length);
      }
    });
    await fc.assert(property, { seed: 16, numRuns: 300 });
  },
);
