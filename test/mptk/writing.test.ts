import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type Book, type Dictionary, decomposeSync } from 'multigabor';
import {
  type BookFile,
  decodeBook,
  encodeBook,
  readAudio,
  readBook,
  writeBook,
} from 'multigabor/formats';
import { describe, expect, test } from 'vitest';
import { randomBook, refusal, scratch } from '../formats/helpers';
import { noise } from '../support/signals';
import {
  channelsOf,
  example,
  exampleBytes,
  exampleText,
  readableCases,
  snrDb,
  soundOf,
  stepsOff,
} from './helpers';

const formats = ['xml', 'bin'] as const;
const fileOf = (...channels: Book[]): BookFile => ({ sampleRate: 8000, channels });
const textOf = async (file: BookFile) => Buffer.from(await encodeBook(file, 'xml')).toString();

async function expectRoundTrip(file: BookFile): Promise<void> {
  for (const format of formats) {
    const back = await decodeBook(await encodeBook(file, format));
    expect(snrDb(soundOf(file), soundOf(back))).toBeGreaterThan(200);
  }
}

const named: Dictionary[] = [
  { window: 'blackman', hop: 16, fftSize: 64 },
  { window: 'hann', hop: 64, fftSize: 256, windowLength: 100 },
  { window: 'sine', hop: 8, fftSize: 32 },
  { window: 'sine', hop: 8, fftSize: 32, windowLength: 45 },
  { window: 'triangular', hop: 32, fftSize: 64 },
  { window: 'rect', hop: 4, fftSize: 16 },
  { window: 'gauss', hop: 16, fftSize: 128 },
  { window: 'truncgauss', hop: 16, fftSize: 64 },
  { window: Float64Array.of(0, 0, 0, 1, 2, 1, 0, 0, 0, 0, 0, 0), hop: 2, fftSize: 4 },
  { window: Float64Array.of(1), hop: 1, fftSize: 4 },
];
const odd: Dictionary[] = [{ window: 'hann', hop: 5, fftSize: 15, windowLength: 20 }];

/** Atoms anywhere, those that wrap around the ends among them. */
const ours: [string, BookFile][] = [
  ['every named window that MPTK has', fileOf(randomBook(300, 3000, { dictionaries: named }))],
  ['freqinv', fileOf(randomBook(300, 3001, { dictionaries: named, phase: 'freqinv' }))],
  ['an odd FFT size', fileOf(randomBook(99, 500, { dictionaries: odd, phase: 'freqinv' }))],
  [
    'atoms before the start, with zeros beyond the edges',
    fileOf(
      decomposeSync(
        noise(2000).map((x) => x / 4),
        { dictionaries: named.slice(0, 2), edges: 'zeros', errorDb: -3 },
      ),
    ),
  ],
  ['windows longer than the signal', fileOf(randomBook(50, 40, { dictionaries: named }))],
  [
    'channels with atoms of their own, or none',
    fileOf(...[100, 0, 150].map((count) => randomBook(count, 2048, { dictionaries: named }))),
  ],
];

test.each(ours)('a book with %s comes back with the same sound', (_, file) =>
  expectRoundTrip(file),
);

test.each(readableCases)(
  "MPTK's book $name keeps its windows, by way of JSON",
  async ({ files }) => {
    const file = await readBook(example(files.binaryBook));
    const stored = await decodeBook(await encodeBook(file, 'json'));
    await expectRoundTrip(stored);
    const text = await textOf(stored);
    const theirs = exampleText(files.xmlBook);
    const supports = (book: string) => new Set(book.match(/<support.*|<window type="\w+"/g));
    expect(supports(text)).toEqual(supports(theirs));
  },
);

test.each([
  ['gauss', [0.001, 0.0123457, 3]],
  ['hamgen', [0, 0.3, 0.6, 1.5]],
  ['exponential', [0.5, 900]],
  ['kbd', [0, 0.7, 6]],
  ['gamma', [2, 3.05, -250.1, 6.5]],
])('the option of a %s window is found again', async (type, options) => {
  for (const option of options) {
    const window = `<window type="${type}" opt="${option}">`;
    const text = exampleText('window_kbd.book.xml').replace(/<window [^>]*>/g, window);
    expect(await textOf(await decodeBook(Buffer.from(text)))).toContain(window);
  }
});

test('the layout is the one that mpr reads, line for line and byte for byte', async () => {
  const file = await readBook(example('window_blackman.book.bin'));
  const skeleton = (text: string) => text.replace(/>[-\d.e]+</g, '><');
  expect(skeleton(await textOf(file))).toBe(skeleton(exampleText('window_blackman.older.xml')));
  const [written, theirs] = [
    await encodeBook(file, 'bin'),
    exampleBytes('window_blackman.older.bin'),
  ];
  const heading = theirs.indexOf('gabor\n') + 8;
  expect(written.length).toBe(theirs.length);
  expect(theirs.subarray(0, heading).equals(written.subarray(0, heading))).toBe(true);
});

test('an atom that channels share is written once, and only the ends get Diracs', async () => {
  const options = { dictionaries: named.slice(0, 1), maxAtoms: 200 };
  const books = (await channelsOf('stereo.wav')).map((one) => decomposeSync(one, options));
  const inner = books.flatMap(({ atoms: { frame, bin } }) =>
    Array.from(frame, (n, at) => (n >= 2 && 16 * n + 33 <= 2500 ? `${n},${bin[at]}` : '')),
  );
  const distinct = new Set(inner.filter(Boolean)).size;
  expect(distinct).toBeLessThan(inner.filter(Boolean).length);
  expect((await textOf(fileOf(...books))).match(/<atom type="gabor"/g)).toHaveLength(distinct);

  const text = await textOf(fileOf(randomBook(3000, 5000, options)));
  const diracs = Array.from(text.matchAll(/<p>(\d+)<\/p><l>1</g), ([, at]) => Number(at));
  expect(diracs.length).toBeGreaterThan(64);
  expect(diracs.filter((at) => at >= 64 && at < 5000 - 64)).toEqual([]);
});

describe.each(formats)('as %s,', (format) => {
  const windowed = (window: Dictionary['window'], windowLength?: number) =>
    fileOf(randomBook(5, 1000, { dictionaries: [{ window, hop: 16, fftSize: 64, windowLength }] }));
  const almostHann = Float64Array.from(
    { length: 64 },
    (_, at) => 1 + Math.cos((Math.PI * at) / 32) + (at === 9 ? 1e-8 : 0),
  );

  test.each([
    ['hamming', windowed('hamming'), /no window like that of dictionary 0 \(hamming,16,64\)/],
    ['an odd blackman', windowed('blackman', 63), /no window like/],
    ['a rising exponential', windowed(Float64Array.of(4, 8, 16, 1, 2)), /no window like/],
    ['a window that is nearly hann', windowed(almostHann), /no window like/],
    [
      'a trend',
      fileOf({ ...windowed('hann').channels[0], trend: { offset: 0, slope: 1e-9 } }),
      /no place for a trend/,
    ],
    ['a rate of 241.15 Hz', { ...windowed('hann'), sampleRate: 241.15 }, /whole number.*241.15/],
  ])('%s is refused, and nothing is written', async (_, file, cause) => {
    const folder = scratch();
    await expect(writeBook(join(folder, `book.${format}`), file)).rejects.toMatchObject(
      refusal(cause, 'ERR_INVALID_OUTPUT'),
    );
    expect(readdirSync(folder)).toEqual([]);
  });

  const large = fileOf(randomBook(60_000, 400_000, { dictionaries: named.slice(0, 2) }));

  test('a large book lets the event loop turn, stops on a signal, and keeps to maxMemory', async () => {
    const whole = await encodeBook(large, format);
    const works = [
      (limits: object) => encodeBook(large, format, limits),
      (limits: object) => decodeBook(whole, limits),
    ];
    for (const work of works) {
      const controller = new AbortController();
      setImmediate(() => controller.abort(new Error('enough')));
      await expect(work({ signal: controller.signal })).rejects.toThrow(/^enough$/);
      await expect(work({ maxMemory: 1e6 })).rejects.toMatchObject(
        refusal(/but maxMemory is 1 MB/, 'ERR_MEMORY_LIMIT'),
      );
    }
  });

  test('a book of many pieces is read whole', async () => {
    const [one, two] = [1200, 1300].map((count) =>
      randomBook(count, 90_000, { dictionaries: odd }),
    );
    const back = await decodeBook(await encodeBook(fileOf(one, two), format));
    expect(snrDb(soundOf(fileOf(one, two)), soundOf(back))).toBeGreaterThan(200);
  });

  test.skipIf(!process.env.MPTK_MPD).each(ours)('mpr rebuilds a book with %s', async (_, file) => {
    const [book, sound] = [`book.${format}`, 'sound.wav'].map((name) => join(scratch(), name));
    await writeBook(book, file);
    execFileSync(join(dirname(`${process.env.MPTK_MPD}`), 'mpr'), ['-q', book, sound]);
    expect(stepsOff(soundOf(file), (await readAudio(sound)).channels)).toBeLessThan(0.500001);
  });
});
