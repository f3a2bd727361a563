import { execFileSync } from 'node:child_process';
import { getEventListeners } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { decodeAudio, encodeWav, readAudio, streamAudio, writeWav } from 'multigabor/formats';
import { describe, expect, test } from 'vitest';
import { joinedBlocks, plainFlac, readFixture, silentFlac } from './audio-helpers';
import { audioBytes, audioFixture, scratch } from './helpers';

const longWav = () => encodeWav({ sampleRate: 8000, channels: [new Float64Array(8e6)] });

describe('maxMemory', () => {
  test.each([
    'same-s16.wav',
    'same-16.flac',
    'same-16-piped.flac',
    'lossy-stereo.mp3',
    'lossy-stereo.ogg',
    'wild/browser.webm',
    'wild/phone.m4a',
  ])('counts 8 bytes for each sample of %s', async (name) => {
    const audio = await readFixture(name);
    const maxMemory = 8 * audio.channels.length * audio.channels[0].length;
    expect(await readAudio(audioFixture(name), { maxMemory })).toEqual(audio);
    await expect(decodeAudio(audioBytes(name), { maxMemory: maxMemory - 1 })).rejects.toMatchObject(
      {
        name: 'RangeError',
        code: 'ERR_MEMORY_LIMIT',
        message: expect.stringContaining('streamAudio'),
      },
    );
  });

  test('refuses by the header, or else as soon as the count passes it', async () => {
    const refusal = (isClaimed: boolean) =>
      expect(decodeAudio(silentFlac(3600, isClaimed), { maxMemory: 1e7 })).rejects;
    await refusal(true).toThrow('needs at least 2.54 GB, but maxMemory is 10 MB');
    await refusal(false).toThrow(/needs at least 10\.\d+ MB/);
  });

  test('does not refuse for a claim that the file cannot hold', async () => {
    const bytes = Buffer.from(audioBytes('same-16.flac'));
    bytes[22] = 0xff;
    const { channels, warnings } = await decodeAudio(bytes, { maxMemory: 1e6 });
    expect([channels[0].length, ...warnings]).toEqual([1601, expect.stringContaining('cut short')]);
  });

  test('is checked as other options are', async () => {
    await expect(decodeAudio(Buffer.of(), { maxMemory: -1 })).rejects.toThrow(/maxMemory/);
    await expect(decodeAudio(Buffer.of(), { maxMemroy: 1 } as never)).rejects.toThrow(
      /Did you mean/,
    );
  });
});

describe.each([
  ['FLAC', () => silentFlac(300)],
  ['WAV', longWav],
])('while a long %s is decoded', (_, make) => {
  const bytes = make();

  test('the event loop turns', async () => {
    let turns = 0;
    const timer = setInterval(() => turns++, 1);
    await decodeAudio(bytes).finally(() => clearInterval(timer));
    expect(turns).toBeGreaterThan(3);
  });

  test("an abort rejects with the signal's own reason, and leaves no listener", async () => {
    const path = join(scratch(), 'long');
    writeFileSync(path, bytes);
    const [controller, reason] = [new AbortController(), new Error('enough')];
    const { signal } = controller;
    const reads = [readAudio(path, { signal }), decodeAudio(bytes, { signal })];
    setTimeout(() => controller.abort(reason), 1);
    for (const { reason: thrown } of (await Promise.allSettled(reads)) as PromiseRejectedResult[]) {
      expect(thrown).toBe(reason);
    }
    await expect(readAudio(path, { signal })).rejects.toThrow(/^enough$/);
    await expect.poll(() => getEventListeners(signal, 'abort')).toEqual([]);
  });
});

describe('bytes or samples that are transferred midway are an error, not an early end', () => {
  const refusal = { code: 'ERR_INVALID_STATE', message: expect.stringContaining('transferred') };
  const take = ({ buffer }: ArrayBufferView) =>
    structuredClone(buffer, { transfer: [buffer as ArrayBuffer] });

  test.each(['same-s16-piped.wav', 'same-16-piped.flac'])('of %s', async (name) => {
    const bytes = new Uint8Array(audioBytes(name));
    const reading = decodeAudio(bytes);
    take(bytes);
    await expect(reading).rejects.toMatchObject(refusal);
  });

  test('of a chunk in a stream', async () => {
    const chunk = new Uint8Array(4e6);
    chunk.set(audioBytes('same-s16-piped.wav'));
    const stream = await streamAudio(Readable.from([chunk]));
    take(chunk);
    await expect(joinedBlocks(stream)).rejects.toMatchObject(refusal);
  });

  test('of a channel that is written', async () => {
    const [path, samples] = [join(scratch(), 'a.wav'), new Float64Array(100)];
    const writing = writeWav(path, { sampleRate: 8000, channels: [samples] });
    take(samples);
    await expect(writing).rejects.toMatchObject(refusal);
    expect(existsSync(path)).toBe(false);
  });
});

test('a long recording of unknown length comes out whole', async () => {
  const ramp = Array.from({ length: 4000 }, (_, at) => at - 2000);
  const copies = 400;
  const { channels } = await decodeAudio(
    Buffer.concat(Array(copies).fill(plainFlac(8000, 16, [ramp], [4000]))),
  );
  expect(channels[0].length).toBe(copies * ramp.length);
  expect(channels[0].every((sample, at) => sample === ramp[at % ramp.length] / 32768)).toBe(true);
});

test('many recordings at once do not mix', async () => {
  const names = [
    'lossy-mono.opus',
    'six.opus',
    'lossy-stereo.m4a',
    'six-aac.m4a',
    'lossy-mono.mp3',
    'three.flac',
  ];
  const alone = [];
  for (const name of names) alone.push(await readFixture(name));
  expect(await Promise.all([...names, ...names].map(readFixture))).toEqual([...alone, ...alone]);
});

test('a process lives as long as it waits for sound, and no longer', () => {
  const script = `
    import { readAudio, streamAudio } from 'multigabor/formats';
    await streamAudio(process.argv[1]);
    console.log((await readAudio(process.argv[1])).channels.length);`;
  const args = ['--input-type=module', '--eval', script, audioFixture('three.flac')];
  expect(execFileSync(process.execPath, args, { timeout: 60_000 }).toString()).toBe('3\n');
});
