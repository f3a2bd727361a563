import { type Book, synthesize } from 'multigabor';
import { type BookFile, drawPicture, type PictureOptions } from 'multigabor/formats';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { randomBook, stereoBook } from './helpers';

/** Half a second at 8192 Hz, with [dictionary, frame, bin, size] for each atom. */
function bookOf(...rows: [number, number, number, number][]): BookFile {
  const book: Book = {
    atoms: {
      count: rows.length,
      dictionary: Uint8Array.from(rows, (row) => row[0]),
      frame: Uint32Array.from(rows, (row) => row[1]),
      bin: Uint32Array.from(rows, (row) => row[2]),
      re: Float64Array.from(rows, (row) => row[3]),
      im: new Float64Array(rows.length),
    },
    errorDb: -12,
    iterations: rows.length,
    resets: 0,
    status: 'maxAtoms',
    length: 4096,
    paddedLength: 4096,
    dictionaries: [
      { window: 'hann', hop: 16, fftSize: 64 },
      { window: 'hann', hop: 64, fftSize: 256 },
    ],
    phase: 'timeinv',
  };
  return { sampleRate: 8192, channels: [book] };
}

async function svgOf(file: BookFile, options?: PictureOptions): Promise<string> {
  return Buffer.from(await drawPicture(file, 'svg', options)).toString();
}

function textsOf(svg: string): string[] {
  return Array.from(svg.matchAll(/<text[^>]*>([^<]*)</g), (match) => match[1]);
}

/** The map, which spans 0.5 s and 4096 Hz, and a way to read it. */
async function mapOf(file: BookFile) {
  const svg = await svgOf(file, { maxFrequency: 4096 });
  const map = PNG.sync.read(Buffer.from(svg.split('base64,')[1].split('"')[0], 'base64'));
  return (seconds: number, hertz: number) => {
    const row = Math.floor((1 - hertz / 4096) * map.height);
    const at = 4 * (row * map.width + Math.floor((seconds / 0.5) * map.width));
    return { colour: [...map.data.subarray(at, at + 3)], opacity: map.data[at + 3] };
  };
}

test.each([
  { dictionary: 0, frame: 128, bin: 16, size: 64 },
  { dictionary: 1, frame: 32, bin: 64, size: 256 },
])('an atom of $size samples covers its true extent', async ({ dictionary, frame, bin, size }) => {
  const pixel = await mapOf(bookOf([dictionary, frame, bin, 1]));
  // A Hann window is above half its peak for half its length, and so over two bins.
  const [seconds, hertz] = [size / 4 / 8192, 8192 / size];
  for (const side of [-1, 1]) {
    expect(pixel(0.25 + 0.85 * side * seconds, 2048).opacity).toBe(255);
    expect(pixel(0.25 + 1.15 * side * seconds, 2048).opacity).toBe(0);
    expect(pixel(0.25, 2048 + 0.85 * side * hertz).opacity).toBe(255);
    expect(pixel(0.25, 2048 + 1.15 * side * hertz).opacity).toBe(0);
  }
});

test('colour tells the dictionary, and equal steps of shade are equal steps in dB', async () => {
  const pixel = await mapOf(bookOf([0, 64, 16, 1], [1, 32, 64, 0.1], [1, 48, 64, 0.01]));
  const [strong, middle, weak] = [0.125, 0.25, 0.375].map((seconds) => pixel(seconds, 2048));
  expect(middle.colour).toEqual(weak.colour);
  expect(middle.colour).not.toEqual(strong.colour);
  expect(weak.opacity).toBeGreaterThan(0);
  expect(Math.abs(strong.opacity - 2 * middle.opacity + weak.opacity)).toBeLessThanOrEqual(2);
  expect(strong.opacity - weak.opacity).toBeGreaterThan(200);
});

test('an atom at the start comes in again at the end', async () => {
  const pixel = await mapOf(bookOf([1, 0, 64, 1]));
  expect([0.002, 0.25, 0.498].map((at) => pixel(at, 2048).opacity)).toEqual([255, 0, 255]);
});

test('axes, legend and layers are labelled, and the residual where it is known', async () => {
  const file = bookOf([0, 64, 16, 1], [1, 32, 64, 1], [1, 48, 64, 1]);
  const texts = textsOf(await svgOf(file));
  expect(texts).toEqual(
    expect.arrayContaining([
      ...['Time (s)', '0.25', 'Frequency (Hz)', '2000'],
      ...['0: hann,16,64 · 7.81 ms · 1 atom', '1: hann,64,256 · 31.3 ms · 2 atoms'],
      ...['Layer 0: hann,16,64', 'Layer 1: hann,64,256'],
    ]),
  );
  expect(texts).not.toContain('Residual');
  const residuals = [new Float64Array(4096).fill(0.125, 7, 8)];
  expect(textsOf(await svgOf(file, { residuals }))).toEqual(
    expect.arrayContaining(['Residual', '±0.13']),
  );
});

test.each([
  [0.1, '11.4 h at 0.1 Hz', '0: hann,16,64 · 640 s · 1 atom', '25', 'Frequency (mHz)', 'Time (h)'],
  [241.15, '17 s at 241.15 Hz', '0: hann,16,64 · 265 ms · 1 atom', '60'],
  [2e9, '0.00000205 s at 2,000,000,000 Hz', '0: hann,16,64 · 0.000032 ms · 1 atom', '500000000'],
])('a rate of %d Hz is labelled as it is', async (sampleRate, ...labels) => {
  const svg = await svgOf({ ...bookOf([0, 64, 16, 1]), sampleRate });
  expect(textsOf(svg)).toEqual(expect.arrayContaining(labels));
  expect(svg).not.toMatch(/NaN|Infinity/);
});

test.each([
  ['timeinv', 200_001, {}],
  ['freqinv', 200_001, { from: 7.3, to: 21 }],
  ['freqinv', 100, {}],
] as const)('layers in %s, of %d samples, are those of synthesize', async (phase, length, view) => {
  const dictionaries = [
    { window: 'hann', hop: 6, fftSize: 18 },
    { window: 'gauss', hop: 96, fftSize: 288 },
  ] as const;
  const book = randomBook(3000, length, { phase, dictionaries: [...dictionaries] });
  // A residual is drawn as it is given, so it shows how a layer should look.
  const outlines = async (layer: number) => {
    const residuals = [synthesize(book, { only: [layer] })];
    const svg = await svgOf({ sampleRate: 8000, channels: [book] }, { residuals, ...view });
    return Array.from(svg.matchAll(/points="([^"]*)"/g), ([, points]) =>
      points.split(/[ ,]/).map(Number),
    );
  };
  for (const layer of [0, 1]) {
    const lanes = await outlines(layer);
    const below = 90 * (2 - layer);
    expect(lanes[layer]).toHaveLength(lanes[2].length);
    const gaps = lanes[layer].map((value, at) => Math.abs(lanes[2][at] - value - (at % 2) * below));
    expect(Math.max(...gaps)).toBeLessThan(0.11);
  }
});

test('sound that overflows is refused', async () => {
  await expect(svgOf(bookOf([0, 9, 9, 1.7e308], [0, 9, 9, 1.7e308]))).rejects.toThrow('finite');
});

test('a title stays text', async () => {
  const svg = await svgOf(bookOf(), { title: '</text><script>"a" & \0\ud800.wav' });
  expect(svg).not.toContain('<script');
  expect(textsOf(svg)[0]).toBe('&#60;/text&#62;&#60;script&#62;&#34;a&#34; &#38; \ufffd\ufffd.wav');
  expect(svg).not.toMatch(/NaN|Infinity|undefined/);
});

test('a PNG has its letters, with no font from the machine', async () => {
  const inkOfTitle = async (title: string) => {
    const { width, data } = PNG.sync.read(
      Buffer.from(await drawPicture(bookOf(), 'png', { title })),
    );
    return data.subarray(0, 4 * width * 50).filter((value) => value < 128).length;
  };
  // With no font both would be blank, and with a font that lacks them, the same boxes.
  expect(await inkOfTitle('W'.repeat(20))).toBeGreaterThan(2 * (await inkOfTitle('i'.repeat(20))));
});

test('a view picks channels and times, which must exist', async () => {
  const { file } = await stereoBook();
  const texts = textsOf(await svgOf(file, { channels: [1], from: 0.1, to: 0.12 })).join('\n');
  expect(texts).toMatch(/1 of 2 channels\nChannel 1 .*^0\.11$/ms);
  expect(texts).not.toMatch(/Channel 0|^0\.14$/m);
  await expect(svgOf(file, { channels: [2] })).rejects.toThrow('indices below 2');
  await expect(svgOf(file, { from: 1 })).rejects.toThrow("within the signal's 0.18 s");
  await expect(svgOf(file, { from: 0.1, to: 0.1 })).rejects.toThrow('after 0.1 s');
});
