// Files that are easy to misread. Each in wild/ stands for a kind, which is tested beside it.
import { decodeAudio } from 'multigabor/formats';
import { describe, expect, test } from 'vitest';
import { uniform } from '../support/signals';
import { errorDb, flipped, longOpus, placesOf, plainFlac, readFixture } from './audio-helpers';
import { audioBytes } from './helpers';

const wild = (name: string) => readFixture(`wild/${name}`);
const joined = (...names: string[]) => decodeAudio(Buffer.concat(names.map(audioBytes)));

async function shapeOf(name: string) {
  const { sampleRate, channels, warnings } = await wild(name);
  expect(channels.every((samples) => samples.some((x) => x !== 0))).toBe(true);
  expect(channels.every((samples) => samples.every((x) => Math.abs(x) <= 1.5))).toBe(true);
  return [sampleRate, channels.length, channels[0].length, ...warnings];
}

test.each([
  ['rate-100001.flac', [100_001, 1, 5000]],
  ['id3v1.flac', [44100, 2, 22050]],
  ['from-cover-mp3.ogg', [44100, 2, 22050]],
  ['little-endian-24.aiff', [44100, 2, 2000]],
  ['browser.webm', [48000, 2, 24000]],
  ['phone.m4a', [44100, 2, 22050]],
])('%s is read whole, without a warning', async (name, shape) => {
  expect(await shapeOf(name)).toEqual(shape);
});

describe('FLAC', () => {
  test.each([12, 20])('of %i bits has the samples of its WAV', async (bits) => {
    expect(await wild(`${bits}bit.flac`)).toEqual(await wild(`${bits}bit.wav`));
  });

  test.each(Array.from({ length: 29 }, (_, at) => at + 4))(
    'of %i bits is exact, at any rate and in blocks of any size',
    async (bits) => {
      const [random, fullScale, sampleRate] = [uniform(bits), 2 ** (bits - 1), 32_749 * bits];
      const integers = Array.from({ length: 1 + (bits % 8) }, () => [
        -fullScale,
        fullScale - 1,
        ...Array.from({ length: 316 }, () => Math.trunc((random() % 1) * fullScale) + 0),
      ]);
      expect(await decodeAudio(plainFlac(sampleRate, bits, integers, [16, 257, 44, 1]))).toEqual({
        sampleRate,
        channels: integers.map((samples) => Float64Array.from(samples, (x) => x / fullScale)),
        warnings: [],
      });
    },
  );

  test('is read without its metadata, from the middle of a frame', async () => {
    const bytes = audioBytes('same-16-blocks.flac');
    const { channels } = await decodeAudio(bytes.subarray(placesOf(bytes, '\xff\xf8')[0] + 9));
    expect(channels).toEqual([(await readFixture('same-s16.wav')).channels[0].slice(192)]);
  });
});

describe('damage is skipped, and told with its time', () => {
  test('flipped-bit.flac', async () => {
    const [{ channels, warnings }, whole] = [
      await wild('flipped-bit.flac'),
      await wild('id3v1.flac'),
    ];
    expect(warnings).toEqual([expect.stringMatching(/at 0\.104 s: a frame failed its checksum/)]);
    expect(channels.map(({ length }) => length)).toEqual([22050, 22050]);
    expect(channels.map((samples) => samples.slice(4608, 9216))).toEqual(
      Array(2).fill(new Float64Array(4608)),
    );
    // The other file has the same tone, with other dither.
    expect(errorDb(whole.channels[0].fill(0, 4608, 9216), channels[0])).toBeLessThan(-80);
  });

  test('flipped-bit.ogg', async () => {
    const warning = expect.stringMatching(/at 1\.012 s: a page failed its checksum/);
    expect(await shapeOf('flipped-bit.ogg')).toEqual([44100, 2, 3 * 44100, warning]);
  });

  test.each([
    ['same-16-blocks.flac', '\xff\xf8', 0, 'a frame failed its checksum'],
    ['same-16-blocks.flac', '\xff\xf8', 3, 'a frame failed its checksum'],
    ['same-16-flac.mka', '\x1fC\xb6u', 1, 'a cluster failed its checksum'],
    ['same-16-flac-fragments.mp4', 'mdat', 1, 'a packet cannot be decoded'],
  ])('%s keeps all else in its place (%#)', async (name, mark, index, cause) => {
    const bytes = audioBytes(name);
    const { channels, warnings } = await decodeAudio(
      flipped(bytes, placesOf(bytes, mark)[index] + 40),
    );
    expect(warnings).toEqual([expect.stringContaining(cause)]);
    const [start, duration] = (warnings[0].match(/[\d.]+(?= s)/g) ?? []).map((time) =>
      Math.round(16000 * Number(time)),
    );
    expect(duration).toBeGreaterThan(0);
    expect(channels).toEqual([
      (await readFixture(name)).channels[0].fill(0, start, start + duration),
    ]);
  });

  test.each([
    ['a page failed its checksum', (bytes: Buffer, from: number) => flipped(bytes, from + 40)],
    [
      'a page is missing',
      (bytes: Buffer, from: number, to: number) =>
        Buffer.concat([bytes.subarray(0, from), bytes.subarray(to)]),
    ],
  ])('Opus keeps its length where %s', async (cause, harm) => {
    const bytes = audioBytes('lossy-mono-pages.opus');
    const [from, to] = placesOf(bytes, 'OggS').slice(3);
    const [{ channels, warnings }, whole] = [
      await decodeAudio(harm(bytes, from, to)),
      await decodeAudio(bytes),
    ];
    expect(warnings).toEqual([expect.stringMatching(`at 0\\.03\\d s: ${cause}; .* 0\\.04 s`)]);
    expect(channels[0].length).toBe(whole.channels[0].length);
    // The decoder takes some packets to forget the gap.
    expect(errorDb(whole.channels[0].slice(-1000), channels[0].slice(-1000))).toBeLessThan(-10);
  });

  test.each([
    ['its side information', 8, /at 0\.\d+ s: a packet cannot be decoded/],
    ['its header', 0, /at 0\.\d+ s: 288 bytes of it are no frames/],
    ['its sound', 100, /between 0 s and 0\.18 s: .*checksum/],
  ])('an MP3 frame with a flipped bit in %s', async (_, offset, cause) => {
    const bytes = audioBytes('lossy-mono-protected.mp3');
    const { channels, warnings } = await decodeAudio(
      flipped(bytes, bytes.length - 5 * 288 + offset),
    );
    expect([channels[0].length, warnings[0]]).toEqual([2880, expect.stringMatching(cause)]);
  });

  test('many faults make few warnings', async () => {
    const sizes = Array(60).fill(16);
    const bytes = plainFlac(8000, 8, [Array(16 * sizes.length).fill(1)], sizes);
    const frames = placesOf(bytes, '\xff\xf9').filter((_, index) => index % 2 === 0);
    const { warnings } = await decodeAudio(
      frames.reduce((copy, at) => flipped(copy, at + 15), bytes),
    );
    expect(warnings.slice(10)).toEqual(['it has 20 more faults']);
  });
});

describe('tags', () => {
  const id3v2 = Buffer.from('ID3\x04\0\0\0\0\0\x03abc', 'latin1');
  const id3v1 = Buffer.from('TAG'.padEnd(128));
  const item = Buffer.from('\x05\0\0\0\0\0\0\0Title\0\xff\xf8\xff\xfb!', 'latin1');
  const apeEdge = (flags: number) =>
    Buffer.concat([
      Buffer.from('APETAGEX'),
      Buffer.from(Uint32Array.of(2000, item.length + 32, 1, flags, 0, 0).buffer),
    ]);
  const tails = [
    [id3v1],
    [id3v2],
    [apeEdge(0xa0000000), item, apeEdge(0x80000000), id3v1],
    [item, apeEdge(0)],
    [Buffer.from('LYRICSBEGININD0000200000021LYRICS200'), id3v1],
  ];

  test.each([
    'same-16.flac',
    'same-16-piped.flac',
    'same-s16.wav',
    'same-s16.aiff',
    'lossy-stereo.mp3',
    'lossy-stereo.aac',
    'lossy-stereo.ogg',
    'wild/browser.webm',
  ])('at either end of %s change nothing', async (name) => {
    const plain = await readFixture(name);
    for (const tail of tails) {
      expect(await decodeAudio(Buffer.concat([id3v2, audioBytes(name), ...tail]))).toEqual(plain);
    }
  });

  test.each(['Xing', 'Info', 'VBRI'])('are not seen in MP3 sound that spells %s', async (name) => {
    const bytes = Buffer.from(audioBytes('wild/joined-44-48.mp3'));
    const [whole] = (await decodeAudio(bytes)).channels;
    bytes.write(name, placesOf(bytes, '\xff\xfb[\x90\x92]')[5] + 36);
    expect((await decodeAudio(bytes)).channels[0].length).toBe(whole.length);
  });

  test('after a WAV of unknown length are not taken for sound', async () => {
    const bytes = Buffer.concat([audioBytes('same-s16-piped.wav'), id3v1]);
    expect(await decodeAudio(bytes)).toEqual(await readFixture('same-s16.wav'));
  });
});

describe('a format that changes', () => {
  test('joined-44-48.mp3', async () => {
    const warning = expect.stringMatching(/from 44,100 to 48,000 Hz at 0\.549 s/);
    expect(await shapeOf('joined-44-48.mp3')).toEqual([
      44100,
      expect.any(Number),
      21 * 1152,
      warning,
    ]);
  });

  test('joined-mono-stereo.mp3', async () => {
    const warning = expect.stringMatching(/from 1 channel to 2 at 0\.549 s; .* mixed/);
    expect(await shapeOf('joined-mono-stereo.mp3')).toEqual([44100, 1, 42 * 1152, warning]);
  });

  test('mono after stereo goes to both channels, and stereo after mono is mixed', async () => {
    const [mono, stereo] = [
      await readFixture('same-s16.wav'),
      [
        [1, 2],
        [3, -8],
      ],
    ];
    const stereoBytes = plainFlac(16000, 8, stereo, [2]);
    const monoBytes = audioBytes('same-16.flac');
    const widened = await decodeAudio(Buffer.concat([stereoBytes, monoBytes]));
    expect(widened.channels.map((samples) => samples.slice(2))).toEqual([
      mono.channels[0],
      mono.channels[0],
    ]);
    expect(widened.warnings).toEqual([expect.stringContaining('from 2 channels to 1')]);
    const narrowed = await decodeAudio(Buffer.concat([monoBytes, stereoBytes]));
    expect(narrowed.channels[0].slice(-2)).toEqual(Float64Array.of(2 / 128, -3 / 128));
  });

  test('FLAC ends where its rate changes', async () => {
    const warnings = [expect.stringMatching(/from 16,000 to 12,345 Hz at 0\.1 s/)];
    expect(await joined('same-16.flac', 'three.flac')).toEqual({
      ...(await readFixture('same-16.flac')),
      warnings,
    });
  });

  test.each(['same-16.flac', 'lossy-stereo.mp3'])('%s twice is its sound twice', async (name) => {
    const [twice, [once]] = [await joined(name, name), (await readFixture(name)).channels];
    expect([twice.channels[0].length, twice.warnings]).toEqual([2 * once.length, []]);
    expect(errorDb(once, twice.channels[0].slice(once.length))).toBeLessThan(-100);
  });

  test.each([
    'wild/browser.webm',
    'same-16-flac-fragments.mp4',
    'same-16-alac.m4a',
    'same-16-alac-plain.m4a',
  ])('%s twice is its sound once, with a warning', async (name) => {
    const warnings = [expect.stringContaining('several recordings')];
    expect(await joined(name, name)).toEqual({ ...(await readFixture(name)), warnings });
  });
});

test('free150.mp3 is refused for its free format', async () => {
  await expect(wild('free150.mp3')).rejects.toThrow(/free format is not supported.*ffmpeg -i/);
});

test('time stamps that jump a little, again and again, get one warning', async () => {
  const [even, jumpy] = await Promise.all([0, 4800].map((jump) => decodeAudio(longOpus(3, jump))));
  expect(even.warnings).toEqual([]);
  expect(jumpy.warnings).toEqual([expect.stringMatching(/jump by .* s in many small steps/)]);
});
