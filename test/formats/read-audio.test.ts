import { readdirSync } from 'node:fs';
import { decodeAudio, readAudio } from 'multigabor/formats';
import { describe, expect, test } from 'vitest';
import { errorDb } from './audio-helpers';
import { audioBytes, audioFixture } from './helpers';

const read = (name: string) => readAudio(audioFixture(name));

/** A plain file: 12 bytes of RIFF, 24 of "fmt ", 8 of "data", and the samples. */
const plain = audioBytes('same-s16.wav');
const [riff, format, data] = [plain.subarray(0, 12), plain.subarray(12, 36), plain.subarray(36)];
const sound = Float64Array.from(
  { length: 1601 },
  (_, at) => plain.readInt16LE(44 + 2 * at) / 32768,
);
const same = { sampleRate: 16000, channels: [sound], warnings: [] };

function chunk(id: string, body: string, size = body.length): Buffer {
  const bytes = Buffer.from(`${id}....${body}`, 'latin1');
  bytes.writeUInt32LE(size, 4);
  return bytes;
}

function edited(bytes: Buffer, edit: (copy: Buffer) => void): Buffer {
  const copy = Buffer.from(bytes);
  edit(copy);
  return copy;
}

describe('lossless files', () => {
  test.each(readdirSync(audioFixture('')).filter((name) => name.startsWith('same-')))(
    '%s holds the same samples as the others',
    async (name) => expect(await read(name)).toEqual(same),
  );

  test.each([
    ['deep24.aiff', 'deep24.wav'],
    ['deep24.flac', 'deep24.wav'],
    ['deep32.aiff', 'deep32.wav'],
    ['deep32.flac', 'deep32.wav'],
    ['deep24.m4a', 'deep24.wav'],
    ['stereo-alac.m4a', 'stereo.wav'],
    ['three.flac', 'three.wav'],
    ['a-law.wav', 'a-law-decoded.wav'],
    ['u-law.wav', 'u-law-decoded.wav'],
  ])('%s equals %s', async (name, twin) => expect(await read(name)).toEqual(await read(twin)));

  test.each([3, 4])('samples of %i bytes keep every bit', async (size) => {
    const bytes = audioBytes(`deep${8 * size}.wav`).subarray(-800 * size);
    const integers = Float64Array.from({ length: 800 }, (_, at) =>
      bytes.readIntLE(size * at, size),
    );
    const { channels } = await read(`deep${8 * size}.wav`);
    expect(channels[0].map((sample) => sample * 2 ** (8 * size - 1))).toEqual(integers);
  });

  test('channels keep their order, and the rate its value', async () => {
    const { sampleRate, channels } = await read('three.wav');
    expect(sampleRate).toBe(12345);
    for (const [index, name] of ['mixture', 'edges', 'noise'].entries()) {
      const source = await readAudio(`test/reference/signals/${name}.wav`);
      expect(channels[index]).toEqual(source.channels[0].slice(0, 1200));
    }
  });

  const tag = Buffer.from('ID3\x04\0\0\0\0\0\x03abc\0\0', 'latin1');
  test.each<[string, Buffer[]]>([
    ['metadata first', [riff, chunk('JUNK', 'data'), format, data]],
    ['an odd chunk', [riff, format, chunk('bext', 'odd\0', 3), data]],
    ['an odd chunk padded with junk', [riff, chunk('bext', 'odd!', 3), format, data]],
    ['an odd chunk with no padding', [riff, chunk('bext', 'odd'), format, data]],
    ['metadata last', [riff, format, data, chunk('LIST', 'INFOINAM')]],
    ['damage after the sound', [riff, format, data, chunk('LIST', '', 1e9)]],
    ['the format last', [riff, data, format]],
    [
      'the length that ffmpeg pipes',
      [riff, format, chunk('data', '', 2 ** 32 - 1), data.subarray(8)],
    ],
    ['an ID3 tag before a WAV', [tag, plain]],
    ['an ID3 tag before FLAC', [tag, audioBytes('same-16.flac')]],
  ])('%s changes nothing', async (_, parts) => {
    expect(await decodeAudio(Buffer.concat(parts))).toEqual(same);
  });
});

describe('lossy files', () => {
  test.each([
    ['lossy-mono.mp3', 'test/reference/signals/mixture.wav'],
    ['lossy-mono.ogg', 'test/reference/signals/mixture.wav'],
    ['lossy-stereo.mp3', audioFixture('stereo.wav')],
    ['lossy-stereo.ogg', audioFixture('stereo.wav')],
    ['lossy-mono.m4a', 'test/reference/signals/mixture.wav'],
    ['lossy-stereo.m4a', audioFixture('stereo.wav')],
  ])('%s lines up with its source, sample for sample', async (name, path) => {
    const [audio, source] = [await read(name), await readAudio(path)];
    expect(audio).toMatchObject({ sampleRate: source.sampleRate, warnings: [] });
    expect(audio.channels.map(({ length }) => length)).toEqual(source.channels.map(() => 2880));
    expect(errorDb(source.channels[0], audio.channels[0])).toBeLessThan(-20);
  });

  test('Opus comes at 48 kHz', async () => {
    const { sampleRate, channels } = await read('lossy-mono.opus');
    expect([sampleRate, channels.length, channels[0].length]).toEqual([48000, 1, 3 * 2880]);
  });

  test('an MP3 may start in the middle of a frame', async () => {
    const whole = audioBytes('lossy-stereo.mp3');
    const stream = Buffer.concat([Buffer.of(0xff, 0xf1), whole.subarray(-300), whole]);
    expect(await decodeAudio(stream)).toEqual(await read('lossy-stereo.mp3'));
  });

  test('only the first of chained Ogg streams is read', async () => {
    const chain = Buffer.concat([audioBytes('lossy-mono.ogg'), audioBytes('lossy-stereo.ogg')]);
    const warnings = [expect.stringContaining('several streams')];
    expect(await decodeAudio(chain)).toEqual({ ...(await read('lossy-mono.ogg')), warnings });
  });
});

describe('bad files', () => {
  test.each(['same-s16.wav', 'same-s16-rf64.wav', 'same-s16.aiff'])(
    '%s is read as far as it goes',
    async (name) => {
      expect(await decodeAudio(audioBytes(name).subarray(0, -1201))).toEqual({
        ...same,
        channels: [sound.slice(0, 1000)],
        warnings: [expect.stringContaining('1,000 of the 1,601 samples')],
      });
    },
  );

  test('an MP3 that is cut short says so', async () => {
    const { warnings } = await decodeAudio(audioBytes('lossy-mono.mp3').subarray(0, -1000));
    expect(warnings).toEqual([expect.stringContaining('cut short')]);
  });

  test.each([
    [
      'a header that counts too little',
      edited(plain, (copy) => copy.writeUInt32LE(2000, 40)),
      1000,
    ],
    ['a second file', Buffer.concat([plain, plain]), 1601],
  ])('sound that is left out by %s is told of', async (_, bytes, length) => {
    expect(await decodeAudio(bytes)).toEqual({
      ...same,
      channels: [sound.slice(0, length)],
      warnings: [expect.stringMatching(/ends its sound at 0\.\d+ s, but more follows/)],
    });
  });

  test('a claim of petabytes costs nothing', async () => {
    const bytes = edited(audioBytes('same-s16-rf64.wav'), (copy) => copy.writeUInt32LE(1e6, 32));
    const warnings = [expect.stringContaining('cut short')];
    expect(await decodeAudio(bytes)).toEqual({ ...same, warnings });
  });

  test.each<[string, Uint8Array]>([
    ['it is empty', Buffer.alloc(0)],
    ['not audio', Buffer.from('{"format": "multigabor-book"}')],
    ['not audio', Buffer.from('\ufefftext in UTF-16', 'utf16le')],
    ['it has no index', Buffer.from('\0\0\0\x20ftypM4A ')],
    ['IMA ADPCM', audioBytes('adpcm.wav')],
    ['no "data" chunk', Buffer.concat([riff, format])],
    ['no samples', Buffer.concat([riff, format, chunk('data', ''), chunk('LIST', 'INFO')])],
    ['holds 0 of the 1,601 samples', plain.subarray(0, 44)],
    [
      '"LIST" chunk claims 4,000,000,000 bytes',
      Buffer.concat([riff, chunk('LIST', '', 4e9), data]),
    ],
    ['no channels', edited(plain, (copy) => copy.writeUInt16LE(0, 22))],
    ['contradicts itself', edited(plain, (copy) => copy.writeUInt16LE(257, 22))],
    ['sample rate 0', edited(plain, (copy) => copy.writeUInt32LE(0, 24))],
    ['starts like FLAC', audioBytes('same-16.flac').subarray(0, 200)],
  ])('are refused with "%s"', async (cause, bytes) => {
    const message = expect.stringContaining(cause);
    await expect(decodeAudio(bytes)).rejects.toMatchObject({ code: 'ERR_INVALID_AUDIO', message });
  });

  test('an error names the file and keeps the code of the system', async () => {
    const message = 'nowhere.wav: no such file or directory';
    await expect(readAudio('nowhere.wav')).rejects.toMatchObject({ code: 'ENOENT', message });
  });
});
