import { execFileSync } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import fc from 'fast-check';
import { encodeWav, readAudio, readSignal } from 'multigabor/formats';
import { describe, expect, test } from 'vitest';
import { noise } from '../support/signals';
import { audioFixture, damaged, refusal, scratch } from './helpers';
import { bytesOf, type EdfChannel, edfBytes, npyBytes, read, saved } from './signal-helpers';

const invalid = (cause: RegExp) => refusal(cause, 'ERR_INVALID_SIGNAL');
const near = (...channels: number[][]) =>
  channels.map((values) => values.map((value) => expect.closeTo(value, 9)));

const c3: EdfChannel = { label: 'C3', unit: '\xb5V', samples: [0, 10, -20, 1000] };
const c4: EdfChannel = { label: 'C4', unit: 'mV', samples: [0, 1, 2, 4], range: [5, '4,0', 0, 4] };
const notes = (...onsets: number[]): EdfChannel => ({
  label: 'EDF Annotations',
  samples: onsets.map((onset) => `+${onset}\x14\x14`),
});
const [c3Values, c4Values] = [
  [0, 1, -2, 100],
  [5, 4.75, 4.5, 4],
];

describe('EDF and BDF', () => {
  test.each([false, true])(
    'come in physical units, without annotations (BDF: %s)',
    async (isBdf) => {
      const bytes = edfBytes([c3, notes(0, 0.1), c4], { isBdf, seconds: 0.1, reserved: 'EDF+D' });
      expect(await read(bytes)).toEqual({
        sampleRate: 20,
        channels: near(c3Values, c4Values),
        labels: ['C3', 'C4'],
        units: ['µV', 'mV'],
        warnings: [],
      });
    },
  );

  test('BDF has 24 bits, and a record may be longer than a block', async () => {
    const samples = new Int32Array(200_000).map((_, at) => 80 * at - 2 ** 23);
    const range = [-(2 ** 23), 2 ** 23 - 1, -(2 ** 23), 2 ** 23 - 1];
    const path = saved(edfBytes([{ label: 'A1', samples, range }], { isBdf: true }));
    const { channels } = await readSignal(path);
    expect(bytesOf(channels[0]).equals(bytesOf(Float64Array.from(samples)))).toBe(true);
  });

  test('channels are picked by label or index, and their rates must agree', async () => {
    const bytes = edfBytes([c3, { label: 'Resp', samples: [1, 2] }, c4]);
    await expect(read(bytes)).rejects.toMatchObject(
      invalid(/at 2 Hz, 0 "C3", 2 "C4"; at 1 Hz, 1 "Resp"/),
    );
    expect(await read(bytes, { channels: ['c4', 0] })).toMatchObject({
      labels: ['C4', 'C3'],
      channels: near(c4Values, c3Values),
    });
    expect(await read(bytes, { channels: ['Resp'] })).toMatchObject({ sampleRate: 1 });
    await expect(read(bytes, { channels: ['Rsp'] })).rejects.toThrow('did you mean "Resp"?');
    await expect(read(bytes, { channels: [3] })).rejects.toThrow(/no channel 3.*"C3", "Resp"/);
    await expect(read(edfBytes([c3, c3]), { channels: ['C3'] })).rejects.toThrow('by index');
  });

  test.each([
    ['a gap', edfBytes([c3, notes(0, 3)], { reserved: 'EDF+D' }), 4, /1 gap.* 2 s at 1 s/],
    ['a cut', edfBytes([c3]).subarray(0, -1), 2, /holds 2 of the 4 samples/],
    ['a cut, without a count', edfBytes([c3], { claimed: -1 }).subarray(0, -1), 2, /within a/],
    ['too low a count', edfBytes([c3], { claimed: 1 }), 2, /more follows/],
  ])('%s gets a warning', async (_, bytes, length, warning) => {
    expect(await read(bytes)).toMatchObject({
      channels: near(c3Values.slice(0, length)),
      warnings: [expect.stringMatching(warning)],
    });
  });

  test('a channel without a scale is refused, and harms no other', async () => {
    const bytes = edfBytes([c3, { ...c4, range: [0, 1, 7, 7] }]);
    await expect(read(bytes)).rejects.toMatchObject(invalid(/no scale of "C4"/));
    expect((await read(bytes, { channels: ['C3'] })).channels).toEqual(near(c3Values));
    await expect(read(edfBytes([notes(0, 1)]))).rejects.toThrow('only annotations');
  });
});

const rows = [noise(9, 1), noise(9, 2)].map((row) => [...row].map((x) => Math.round(99 * x)));
const [planar, interleaved] = [rows.flat(), rows[0].flatMap((x, at) => [x, rows[1][at]])];

describe('.npy', () => {
  test.each([
    ['<f8', '(2, 9)', false, bytesOf(Float64Array.from(planar))],
    ['<f4', '(9, 2)', false, bytesOf(Float32Array.from(interleaved))],
    ['>i2', '(9, 2)', true, bytesOf(Int16Array.from(planar)).swap16()],
    ['|i1', '(1, 2, 9)', true, bytesOf(Int8Array.from(interleaved))],
    ['<i8', '(2L, 9L)', false, bytesOf(BigInt64Array.from(planar, BigInt))],
  ])('%s of the shape %s has time on its longer axis', async (type, shape, isFortran, data) => {
    const bytes = npyBytes(type, shape, data, isFortran);
    expect(await read(bytes, { sampleRate: 5, channels: [1, 0] })).toEqual({
      ...{ sampleRate: 5, channels: rows.toReversed() },
      ...{ labels: ['', ''], units: ['', ''], warnings: [] },
    });
  });

  test('may hold half precision', async () => {
    const bytes = npyBytes('<f2', '(3,)', bytesOf(Uint16Array.of(0x3c00, 0xc500, 1)));
    expect((await read(bytes, { sampleRate: 1 })).channels).toEqual([[1, -5, 2 ** -24]]);
  });

  test.each([
    ['<c16', '(4,)', /"<c16"/],
    ['<f4', '(2, 2, 3)', /two axes/],
    ['<f4', '(4, 4)', /either axis/],
    ['<f4', '(0,)', /no samples/],
    ['<f4', '(2, 10)', /channel 1: .* 6 of the 10/],
  ])('%s of the shape %s is refused', async (type, shape, cause) => {
    const bytes = npyBytes(type, shape, Buffer.alloc(64));
    await expect(read(bytes, { sampleRate: 1 })).rejects.toMatchObject(invalid(cause));
  });
});

describe('raw floats', () => {
  const samples = noise(500).map((sample) => Math.fround(40 * sample));
  const singles = bytesOf(Float32Array.from(samples));

  test('need a rate, and show their precision', async () => {
    await expect(read(singles)).rejects.toMatchObject(invalid(/--rate/));
    const sampleRate = 128;
    expect(await read(singles, { sampleRate })).toMatchObject({
      channels: [[...samples]],
      warnings: [],
    });
    for (const doubles of [samples, noise(500), samples.map(Math.round)]) {
      expect(await read(bytesOf(doubles), { sampleRate })).toMatchObject({
        channels: [[...doubles]],
        warnings: [expect.stringContaining('float64')],
      });
    }
  });

  test('are not seen in integers, nor in the other byte order', async () => {
    for (const bytes of [
      bytesOf(Int16Array.from(samples)),
      bytesOf(Float32Array.from(noise(500))).swap32(),
    ]) {
      await expect(read(bytes, { sampleRate: 1 })).rejects.toMatchObject(invalid(/not look like/));
    }
  });

  test('may be interleaved', async () => {
    const options = { sampleRate: 1, raw: { encoding: 'float32', channelCount: 2 } } as const;
    const bytes = bytesOf(Float32Array.from(interleaved));
    expect((await read(bytes, options)).channels).toEqual(rows);
    await expect(read(bytes.subarray(4), options)).rejects.toThrow('4 bytes to spare');
    await expect(read(edfBytes([c3]), options)).rejects.toThrow('EDF or BDF, not raw');
  });

  test('are not seen in a WAV of floats, whose rate can be overruled', async () => {
    const wav = encodeWav({ sampleRate: 8000, channels: [samples] });
    expect(await read(wav, { sampleRate: 80 })).toMatchObject({
      ...{ sampleRate: 80, channels: [[...samples]] },
      warnings: ['its own rate is 8,000 Hz, but it is read at 80 Hz'],
    });
  });
});

test('audio reads as with readAudio', async () => {
  const path = audioFixture('three.flac');
  const audio = await readAudio(path);
  expect(await readSignal(path, { channels: [2] })).toEqual({
    ...audio,
    ...{ channels: [audio.channels[2]], labels: [''], units: [''] },
  });
});

describe.each(['EDF', '.npy', 'raw floats', 'a table'])('%s', (kind) => {
  const sampleRate = 100;
  function fileOf(length: number): Buffer {
    const samples = Int16Array.from(noise(length), (sample) => 999 * sample);
    if (kind === 'EDF')
      return edfBytes([{ label: 'C3', samples }, notes(0, 1)], {
        seconds: length / 200,
        reserved: 'EDF+C',
      });
    if (kind === '.npy') return npyBytes('<i2', `(2, ${length / 2})`, bytesOf(samples));
    if (kind === 'raw floats') return bytesOf(Float32Array.from(samples));
    const lines = Array.from(samples, (sample, at) => `${at / sampleRate},${sample / 8}`);
    return Buffer.from(`time,"C3"\n${lines.join('\n')}`);
  }
  const long = fileOf(50_000);

  test('is held to maxMemory, and reads the same from a pipe', async () => {
    const path = saved(long);
    const tight = { sampleRate, maxMemory: 3e5 };
    await expect(readSignal(path, tight)).rejects.toMatchObject({ code: 'ERR_MEMORY_LIMIT' });
    const whole = await readSignal(path, { sampleRate, maxMemory: 13e5 });
    expect(whole.channels.length * whole.channels[0].length).toBe(50_000);
    if (process.platform === 'win32') return;
    const pipe = join(scratch(), 'pipe');
    execFileSync('mkfifo', [pipe]);
    const [piped] = await Promise.all([readSignal(pipe, { sampleRate }), writeFile(pipe, long)]);
    expect(
      Buffer.concat(piped.channels.map(bytesOf)).equals(Buffer.concat(whole.channels.map(bytesOf))),
    ).toBe(true);
  });

  test("ends with the signal's reason", async () => {
    const [controller, reason] = [new AbortController(), new Error('enough')];
    const reading = readSignal(saved(long), { sampleRate, signal: controller.signal });
    setImmediate(() => controller.abort(reason));
    await expect(reading).rejects.toBe(reason);
    expect(reason.message).toBe('enough');
  });

  test('gives a signal or a clean error, however it is damaged', async () => {
    const folder = scratch();
    const isClean = async (bytes: Buffer) => {
      const path = saved(bytes, folder);
      const found = await readSignal(path, { sampleRate, maxMemory: 1e7 }).catch((error) => {
        expect(error.code, error.stack).toMatch(/^ERR_(INVALID_(SIGNAL|AUDIO)|MEMORY_LIMIT)$/);
        expect(error.message).toMatch(/^\S+signal: \P{Cc}+$/u);
      });
      if (!found) return;
      expect(new Set(found.channels.map(({ length }) => length)).size).toBe(1);
      expect(found.labels).toHaveLength(found.channels.length);
      if (kind === 'EDF' || kind === 'a table')
        expect(found.channels[0].every(Number.isFinite)).toBe(true);
    };
    const { MULTIGABOR_SEED: seed = 1, MULTIGABOR_RUNS: runs = 200 } = process.env;
    await fc.assert(fc.asyncProperty(damaged(fileOf(24), 800), isClean), {
      seed: Number(seed),
      numRuns: Number(runs),
    });
  });
});
