import { Readable } from 'node:stream';
import {
  type Atoms,
  decompose,
  decomposeStream,
  decomposeSync,
  type Samples,
  type StreamOptions,
  type Stretch,
  synthesize,
} from 'multigabor';
import { describe, expect, test } from 'vitest';
import { smallDictionaries as dictionaries } from '../support/long';
import { byPlace, expectSameBits } from '../support/results';
import { click, noise, notes, tone, uniform } from '../support/signals';
import { errorDb } from '../support/textbook';

const options = { dictionaries, minMagnitude: 0.01 };
const samples = notes(70_001);

/** At least a window. */
const margin = 1024;

function concatenated<T extends Float64Array | Uint32Array | Uint8Array>(
  Kind: new (values: number[]) => T,
  parts: T[],
): T {
  return new Kind(parts.flatMap((part) => Array.from(part)));
}

async function gather(chunks: Parameters<typeof decomposeStream>[0], given: StreamOptions) {
  const stretches: Stretch[] = [];
  for await (const stretch of decomposeStream(chunks, given)) stretches.push(stretch);
  const column = <Key extends keyof Atoms>(key: Key) => stretches.map(({ atoms }) => atoms[key]);
  const re = concatenated(Float64Array, column('re'));
  const atoms: Atoms = {
    count: re.length,
    dictionary: concatenated(Uint8Array, column('dictionary')),
    frame: concatenated(Uint32Array, column('frame')),
    bin: concatenated(Uint32Array, column('bin')),
    re,
    im: concatenated(Float64Array, column('im')),
  };
  const parts = stretches.map(({ approximation }) => approximation);
  return { stretches, atoms, approximation: concatenated(Float64Array, parts) };
}

function* cut(signal: Float64Array, size: () => number): Generator<Float64Array> {
  for (let at = 0, end = size(); at < signal.length; at = end, end += size()) {
    yield signal.subarray(at, end);
  }
}

describe('the stretches of a stream', () => {
  test.each<Partial<StreamOptions>>([{}, { phase: 'freqinv' }, { algorithm: 'cyclic' }])(
    'follow each other, and hold the atoms of their approximation, with %j',
    async (extra) => {
      const { stretches, atoms, approximation } = await gather([samples], { ...options, ...extra });
      expect(stretches.length).toBeGreaterThan(3);
      expect(approximation).toHaveLength(samples.length);
      let offset = 0;
      for (const stretch of stretches) {
        expect(stretch.offset).toBe(offset);
        const { frame, dictionary } = stretch.atoms;
        expect(frame.every((n, i) => n * dictionaries[dictionary[i]].hop >= offset)).toBe(true);
        offset += stretch.approximation.length;
      }
      expect(byPlace(atoms).size).toBe(atoms.count);
      const phase = extra.phase ?? 'timeinv';
      const sum = synthesize({ atoms, dictionaries, phase, length: offset + margin });
      expect(errorDb(approximation, sum.subarray(0, offset))).toBeLessThan(-250);
    },
  );

  test.each([
    ['notes', samples, 0.01],
    ['noise', noise(40_000), 0.4],
    ['a tone 120 dB above it', tone(40_000), 1e-5],
  ])('leave no product above minMagnitude in %s', async (_, signal, minMagnitude) => {
    const { atoms } = await gather([signal], { dictionaries, minMagnitude });
    const length = signal.length + 4 * margin;
    const sum = synthesize({ atoms, dictionaries, phase: 'timeinv', length });
    // Atoms beyond the ends are not the stream's, so the residual fades out before those.
    const residual = signal.map((sample, at) => {
      const inside = Math.min(at, signal.length - at) / margin;
      return (sample - sum[at]) * Math.min(inside, 1);
    });
    // The first pick removes about twice the square of the largest product.
    const best = decomposeSync(residual, { dictionaries, maxIterations: 1, order: 'global' });
    const energy = best.approximation.reduce((total, sample) => total + sample ** 2, 0);
    expect(Math.sqrt(energy / 2)).toBeLessThan(1.02 * minMagnitude);
    expect(Math.sqrt(energy / 2)).toBeGreaterThan(0.9 * minMagnitude);
  });

  test('have at most 2 % more atoms than a whole run at the same error', async () => {
    const { atoms, approximation } = await gather([samples], options);
    const whole = await decompose(samples, {
      dictionaries,
      errorDb: errorDb(samples, approximation),
    });
    expect(atoms.count).toBeLessThanOrEqual(1.02 * whole.atoms.count);
  });

  test('do not depend on how the input is cut, or what carries it', async () => {
    const expected = await gather([samples], options);
    const random = uniform(3);
    const { latency } = decomposeStream([], options);
    for (const chunks of [
      cut(samples, () => Math.floor(3 * random() ** 2)),
      cut(samples, () => latency - margin),
      Readable.from(cut(samples, () => 4096)),
      Readable.toWeb(Readable.from(cut(samples, () => 999))),
      [Array.from(samples)],
    ]) {
      const { stretches, atoms, approximation } = await gather(chunks, options);
      expect(stretches).toHaveLength(expected.stretches.length);
      expectSameBits(atoms.re, expected.atoms.re);
      expectSameBits(approximation, expected.approximation);
    }
  });

  test.each([4096, 20_480, 50_000])('do not wrap around in %i samples', async (length) => {
    const first = await gather([click(length, 0)], options);
    const last = await gather([click(length, length - 1)], options);
    expect(first.approximation[0]).toBeGreaterThan(0.9);
    expect(first.approximation.subarray(margin).some(Boolean)).toBe(false);
    expect(last.approximation[length - 1]).toBeGreaterThan(0.9);
    expect(last.approximation.subarray(0, -margin).some(Boolean)).toBe(false);
  });

  test('are none for no samples, and empty for silence or a faint sound', async () => {
    expect((await gather([], options)).stretches).toEqual([]);
    for (const signal of [new Float64Array(30_000), noise(30_000).map((x) => x * 1e-4)]) {
      const { atoms, approximation } = await gather([signal], options);
      expect([atoms.count, approximation.length]).toEqual([0, 30_000]);
    }
  });
});

describe('a stream', () => {
  test('reads no more than its latency ahead, and closes its source when it is left', async () => {
    let [read, closed] = [0, false];
    async function* endless() {
      try {
        for (;;) {
          read += 256;
          yield tone(256);
        }
      } finally {
        closed = true;
      }
    }
    const stream = decomposeStream(endless(), options);
    for await (const { offset } of stream) {
      await new Promise((resolve) => setTimeout(resolve, 5));
      expect(read - offset).toBeLessThanOrEqual(stream.latency);
      if (offset > 40_000) break;
    }
    expect(closed).toBe(true);
  });

  test('reports its measured error', async () => {
    const reports: { errorDb: number; fraction: number }[] = [];
    const onProgress = (progress: (typeof reports)[number]) => reports.push(progress);
    const { approximation } = await gather([samples], { ...options, onProgress });
    expect(reports.map(({ fraction }) => fraction).join('')).toMatch(/^0+1$/);
    expect(reports.at(-1)?.errorDb).toBeCloseTo(errorDb(samples, approximation), 6);
  });

  test('answers an abort while its source stalls', async () => {
    const stalled = new Readable({ objectMode: true, read() {} });
    const signal = AbortSignal.timeout(20);
    await expect(gather(stalled, { ...options, signal })).rejects.toSatisfy(
      (reason) => reason === signal.reason,
    );
    expect(stalled.destroyed).toBe(true);
  });

  test('passes on the failure of its source', async () => {
    async function* failing() {
      yield samples;
      throw new Error('the line went dead');
    }
    await expect(gather(failing(), options)).rejects.toThrow('the line went dead');
  });

  /** Calls `meddle` once the first stretch is out, when most of the chunk is still unread. */
  async function atomsDespite(chunks: Samples[], meddle: () => unknown): Promise<number> {
    let count = 0;
    for await (const { offset, atoms } of decomposeStream(chunks, options)) {
      if (offset === 0) meddle();
      count += atoms.count;
    }
    return count;
  }

  test.each([0, 1])('tells if chunk %i is transferred before it is all read', async (index) => {
    const chunks = [samples.slice(), samples.slice(0, 100)];
    const { buffer } = chunks[index];
    await expect(
      atomsDespite(chunks, () => structuredClone(buffer, { transfer: [buffer] })),
    ).rejects.toMatchObject({
      code: 'ERR_INVALID_STATE',
      message: expect.stringMatching(/chunk was transferred/),
    });
  });

  test('tells if an array of numbers is emptied before it is all read', async () => {
    const chunk = Array.from(samples);
    await expect(atomsDespite([chunk], () => chunk.splice(0))).rejects.toThrow(/shortened/);
  });

  test('has its own copy of a chunk whose buffer shrinks and grows again', async () => {
    const { byteLength } = samples;
    const buffer = Reflect.construct(ArrayBuffer, [byteLength, { maxByteLength: byteLength }]);
    const chunk = new Float64Array(buffer);
    chunk.set(samples);
    const wipe = () => [0, byteLength].map((size) => buffer.resize(size));
    expect(await atomsDespite([chunk], wipe)).toBe(await atomsDespite([samples], () => {}));
  });

  test('gives up on a minMagnitude that it cannot reach', async () => {
    const hopeless = { dictionaries: dictionaries.slice(0, 1), minMagnitude: 1e-300 };
    await expect(gather([noise(3000)], hopeless)).rejects.toThrow(/minMagnitude to be large/);
  });

  test('refuses bad input', async () => {
    const start = (given: object) => () => decomposeStream([], given as StreamOptions);
    expect(start({})).toThrow(/minMagnitude to be a number/);
    expect(start({ minMagnitude: 0 })).toThrow(/above 0/);
    expect(start({ ...options, errorDb: -40 })).toThrow(/Unknown option 'errorDb'/);
    expect(start({ ...options, maxMemory: 1000 })).toThrow(/maxMemory/);
    expect(() => decomposeStream(samples as never, options)).toThrow(/blocks of samples/);
    const bytes = Buffer.alloc(8) as unknown as Samples;
    await expect(gather([bytes], options)).rejects.toThrow(/received a Buffer/);
    await expect(gather([new Uint8Array(8)], options)).rejects.toThrow(/not bytes/);
    await expect(gather([samples, [0, NaN]], options)).rejects.toThrow(/index 70002 is NaN/);
  });
});
