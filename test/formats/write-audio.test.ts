import { execFileSync } from 'node:child_process';
import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { decodeAudio, encodeWav, readAudio, type WavEncoding, writeWav } from 'multigabor/formats';
import { expect, test, vi } from 'vitest';
import { audioBytes, audioFixture, scratch } from './helpers';

const encodings: WavEncoding[] = ['pcm16', 'pcm24', 'pcm32', 'float32', 'float64'];
const mono = (...samples: number[]) => ({
  sampleRate: 8000,
  channels: [Float64Array.from(samples)],
});

test.each<[WavEncoding, string]>([
  ['pcm16', 'same-s16.wav'],
  ['pcm24', 'same-s24.wav'],
  ['float32', 'same-f32.wav'],
  ['float64', 'same-f64.wav'],
])('%s is written byte for byte as sox writes it', async (encoding, name) => {
  const audio = await readAudio(audioFixture(name));
  expect(audioBytes(name).equals(encodeWav(audio, { encoding }))).toBe(true);
});

test.each(encodings)('three channels survive %s', async (encoding) => {
  const audio = await readAudio(audioFixture('three.wav'));
  expect(await decodeAudio(encodeWav(audio, { encoding }))).toEqual(audio);
});

test('sound longer than a block survives', async () => {
  const ramp = Float64Array.from({ length: 200_001 }, (_, at) => at / 3);
  const audio = { sampleRate: 8000, channels: [ramp, ramp.toReversed()] };
  const { channels } = await decodeAudio(encodeWav(audio, { encoding: 'float64' }));
  const bytesOf = (all: Float64Array[]) => Buffer.concat(all.map((one) => Buffer.from(one.buffer)));
  expect(bytesOf(channels).equals(bytesOf(audio.channels))).toBe(true);
});

test.skipIf(process.platform === 'win32')('sound beyond 4 GiB is written as RF64', async () => {
  // Through a pipe that is closed early, so that only the start is ever made.
  const pipe = join(scratch(), 'pipe');
  execFileSync('mkfifo', [pipe]);
  const audio = { sampleRate: 8000, channels: Array(2000).fill(new Float64Array(1e6).fill(0.5)) };
  const writing = expect(writeWav(pipe, audio)).rejects.toMatchObject({ code: 'EPIPE' });
  const start = Buffer.concat(await createReadStream(pipe, { end: 20_000 }).toArray());
  await writing;
  expect(start.toString('latin1', 0, 4)).toBe('RF64');
  const { channels, warnings } = await decodeAudio(start);
  expect(channels).toEqual(Array(2000).fill(Float64Array.of(0.5, 0.5)));
  expect(warnings).toEqual([expect.stringContaining('2 of the 1,000,000 samples')]);
});

test('the default holds samples beyond full scale', async () => {
  expect(await decodeAudio(encodeWav(mono(3, -7.5)))).toMatchObject(mono(3, -7.5));
});

test('clipping throws, unless the caller asks to be told of it', async () => {
  const loud = mono(-1, 1.5, -2, 0.25);
  const message = 'pcm16 clips 2 samples, with a peak of 2';
  expect(() => encodeWav(loud, { encoding: 'pcm16' })).toThrow(message);
  expect(() => encodeWav(mono(1e39))).toThrow('float32 clips 1 sample');

  const onClip = vi.fn();
  const bytes = encodeWav(loud, { encoding: 'pcm16', onClip });
  expect(onClip).toHaveBeenCalledExactlyOnceWith(message);
  expect(await decodeAudio(bytes)).toMatchObject(mono(-1, 32767 / 32768, -1, 0.25));
});

test.each([
  [241.15, 241],
  [0.1, 1],
])('a rate of %f Hz is rounded, with a warning', async (sampleRate, whole) => {
  const message = `a WAV holds only whole hertz, so ${sampleRate} Hz is written as ${whole} Hz`;
  const onRound = vi.fn();
  const bytes = encodeWav({ ...mono(0.5), sampleRate }, { onRound });
  expect((await decodeAudio(bytes)).sampleRate).toBe(whole);
  encodeWav({ ...mono(0.5), sampleRate: whole }, { onRound });
  expect(onRound).toHaveBeenCalledExactlyOnceWith(message);

  const emitted = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  encodeWav({ ...mono(0.5), sampleRate });
  expect(emitted).toHaveBeenCalledExactlyOnceWith(message);
  emitted.mockRestore();
});

test('what a WAV cannot hold is refused', () => {
  expect(() => encodeWav(mono(Number.NaN), { onClip() {} })).toThrow(/finite/);
  expect(() => encodeWav({ ...mono(0), sampleRate: 0 })).toThrow(/sampleRate/);
  expect(() => encodeWav({ sampleRate: 8000, channels: [] })).toThrow(/number of channels/);
  const channels = [new Float64Array(1), new Float64Array(2)];
  expect(() => encodeWav({ sampleRate: 8000, channels })).toThrow(/of one length/);
});
