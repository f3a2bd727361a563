import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { PassThrough, Readable } from 'node:stream';
import { decomposeStream } from 'multigabor';
import { decodeAudio, streamAudio } from 'multigabor/formats';
import { describe, expect, onTestFinished, test } from 'vitest';
import { inChunks, joinedBlocks, readFixture, silentFlac } from './audio-helpers';
import { audioBytes, audioFixture, smallDictionaries } from './helpers';

const names = ['', 'wild/']
  .flatMap((folder) => readdirSync(audioFixture(folder)).map((name) => folder + name))
  .filter((name) => name.includes('.') && !/\.sh$|adpcm|free150/.test(name));

const bytesOf = ({ channels }: { channels: Float64Array[] }) =>
  Buffer.concat(channels.map(({ buffer }) => Buffer.from(buffer)));

test.each(names)('%s comes from a stream as it does from a file', async (name) => {
  const whole = await readFixture(name);
  const streamed = await joinedBlocks(await streamAudio(inChunks(audioBytes(name), 251)));
  expect({ ...streamed, channels: [] }).toEqual({ ...whole, channels: [] });
  expect(bytesOf(streamed).equals(bytesOf(whole))).toBe(true);
});

describe.each(['same-s16.wav', 'same-16-blocks.flac'])('%s', (name) => {
  const bytes = audioBytes(name);

  test('comes from a path, a web stream, or a generator that reuses its buffer', async () => {
    async function* byteByByte() {
      const chunk = new Uint8Array(1);
      for (const byte of bytes) yield chunk.fill(byte);
    }
    for (const source of [audioFixture(name), new Blob([bytes]).stream(), byteByByte()]) {
      expect(await joinedBlocks(await streamAudio(source))).toEqual(await readFixture(name));
    }
  });

  /** A source that has sent all but its end, and then stalls. */
  function stalled(): PassThrough {
    const source = new PassThrough();
    source.write(bytes.subarray(0, -50));
    return source;
  }

  test('yields sound before its source has ended, and leaving the loop closes that', async () => {
    const source = stalled();
    for await (const [samples] of await streamAudio(source)) {
      expect(samples.length).toBeGreaterThan(0);
      break;
    }
    expect(source.destroyed).toBe(true);
  });

  test('rejects on an abort while its source stalls', async () => {
    const source = stalled();
    const signal = AbortSignal.timeout(200);
    await expect(streamAudio(source, { signal }).then(joinedBlocks)).rejects.toMatchObject({
      name: 'TimeoutError',
    });
    expect(source.destroyed).toBe(true);
  });

  test("passes its source's error on", async () => {
    const source = stalled();
    const reading = joinedBlocks(await streamAudio(source));
    source.destroy(new Error('the line dropped'));
    await expect(reading).rejects.toThrow('the line dropped');
  });
});

test('a stream is read no further than its blocks are asked for', async () => {
  const source = inChunks(silentFlac(3600), 1000);
  let chunks = 0;
  const stream = await streamAudio(source.map((chunk) => chunks++ >= 0 && chunk));
  await new Promise((resolve) => setTimeout(resolve, 200));
  expect(chunks).toBeLessThan(10);
  await stream.close();
});

test('only an MP4 whose index comes last is held, and within maxMemory', async () => {
  const padded = (name: string, after: string) => {
    const [bytes, padding] = [audioBytes(name), Buffer.alloc(4e6)];
    padding.writeUInt32BE(padding.length);
    padding.write('free', 4);
    const at = after === 'mdat' ? bytes.lastIndexOf('moov') - 4 : bytes.length;
    return inChunks(Buffer.concat([bytes.subarray(0, at), padding, bytes.subarray(at)]), 1e5);
  };
  const read = (source: Readable, maxMemory: number) =>
    streamAudio(source, { maxMemory }).then(joinedBlocks);
  const same = await readFixture('same-s16.wav');
  expect(await read(padded('same-16-alac-plain.m4a', 'moov'), 1e6)).toEqual(same);
  expect(await read(padded('same-16-alac.m4a', 'mdat'), 5e6)).toEqual(same);
  await expect(read(padded('same-16-alac.m4a', 'mdat'), 1e6)).rejects.toMatchObject({
    code: 'ERR_MEMORY_LIMIT',
    message: expect.stringContaining('read it from a file'),
  });
});

test('a WAV whose format comes last, or that is cut short, is read as from memory', async () => {
  const plain = audioBytes('same-s16.wav');
  const formatLast = Buffer.concat([
    plain.subarray(0, 12),
    plain.subarray(36),
    plain.subarray(12, 36),
  ]);
  for (const bytes of [formatLast, plain.subarray(0, 1000)]) {
    expect(await joinedBlocks(await streamAudio(inChunks(bytes, 100)))).toEqual(
      await decodeAudio(bytes),
    );
  }
});

test('its blocks go into decomposeStream', async () => {
  async function* left() {
    for await (const [samples] of await streamAudio(audioFixture('stereo-alac.m4a'))) yield samples;
  }
  const stretchesOf = (chunks: AsyncIterable<Float64Array> | Float64Array[]) =>
    Readable.from(
      decomposeStream(chunks, { dictionaries: smallDictionaries, minMagnitude: 0.1 }),
    ).toArray();
  const [whole] = (await readFixture('stereo.wav')).channels;
  expect(await stretchesOf(left())).toEqual(await stretchesOf([whole]));
});

test('a server can still answer a request that it has refused', async () => {
  const server = createServer((upload, response) => {
    streamAudio(upload).catch((error) => response.writeHead(400).end(error.message));
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, 'listening');
  const upload = request({
    host: '127.0.0.1',
    port: (server.address() as AddressInfo).port,
    method: 'POST',
  });
  upload.on('error', () => {}).write(audioBytes('refused/sound.wma'));
  const [response] = await once(upload, 'response');
  expect(Buffer.concat(await response.toArray()).toString()).toMatch(/^WMA is not supported/);
});

test('what is no source of bytes is refused', async () => {
  await expect(streamAudio(Buffer.of(1) as never)).rejects.toThrow(/source to be a path/);
  await expect(streamAudio(Readable.from(['text']))).rejects.toThrow(/a chunk to be bytes/);
  await expect(streamAudio('nowhere.mp3')).rejects.toThrow('nowhere.mp3: no such file');
});
