// Every way to take a buffer's memory away, against every call that lends it to another thread.
// prebuild/majors.ts runs this on each major of Node.
import { describe, test } from 'vitest';
import { inChild, type Scenario } from '../server/child';

/** What TypeScript's library lacks at our target. */
interface Movable extends ArrayBuffer {
  transfer(bytes?: number): unknown;
  transferToFixedLength(bytes?: number): unknown;
  resize(bytes: number): void;
}

const scenario: Scenario = async ({ lib, load, assert, noise }) => {
  const { multidgtrealmpAsync }: typeof import('multigabor/ltfat') = load('multigabor/ltfat');
  const { WebAssembly: wasm } = globalThis as unknown as {
    WebAssembly: { Memory: new (size: object) => { buffer: ArrayBuffer; grow(by: number): void } };
  };
  const samples = noise(32_768);
  const { length, byteLength } = samples;
  const resizable = () =>
    Reflect.construct(ArrayBuffer, [byteLength, { maxByteLength: 2 * byteLength }]);
  const way = (take: (buffer: Movable) => unknown, make = () => new ArrayBuffer(byteLength)) => {
    return (): [ArrayBuffer, () => unknown] => {
      const buffer = make();
      return [buffer, () => take(buffer as Movable)];
    };
  };
  const ways: Record<string, () => [ArrayBuffer, () => unknown]> = {
    'transfer()': way((buffer) => buffer.transfer()),
    'transfer(more)': way((buffer) => buffer.transfer(64 * byteLength)),
    'transfer(less)': way((buffer) => buffer.transfer(8)),
    'transfer(0)': way((buffer) => buffer.transfer(0)),
    'transferToFixedLength()': way((buffer) => buffer.transferToFixedLength()),
    'transferToFixedLength(more)': way((buffer) => buffer.transferToFixedLength(64 * byteLength)),
    'transferToFixedLength(less)': way((buffer) => buffer.transferToFixedLength(8)),
    structuredClone: way((buffer) => structuredClone(buffer, { transfer: [buffer] })),
    postMessage: way((buffer) => {
      const { port1 } = new MessageChannel();
      port1.postMessage(buffer, [buffer]);
      port1.close();
    }),
    'a BYOB read': way((buffer) => {
      const stream = new ReadableStream({ type: 'bytes', pull: (source) => source.close() });
      const reader = stream.getReader({ mode: 'byob' });
      reader.read(new Uint8Array(buffer));
      return reader.cancel();
    }),
    'a byte stream': way((buffer) => {
      const bytes = new Uint8Array(buffer);
      return new ReadableStream({ type: 'bytes', start: (sink) => sink.enqueue(bytes) }).cancel();
    }),
    'resize(0)': way((buffer) => buffer.resize(0), resizable),
    'transfer(less) of a resizable buffer': way((buffer) => buffer.transfer(8), resizable),
    'growing a WebAssembly memory': () => {
      const memory = new wasm.Memory({ initial: byteLength / 65_536 });
      return [memory.buffer, () => memory.grow(64)];
    },
  };

  const dictionaries = [{ window: 'hann', hop: 64, fftSize: 256 } as const];
  const settings = { dictionaries, errorDb: -1 };
  const plan = new lib.DgtRealMp(new lib.Parbuf().set(settings), length);
  const readers: ((input: Float64Array) => Promise<unknown>)[] = [
    (input) => lib.decompose(input, settings),
    (input) => plan.execute(input),
    (input) => multidgtrealmpAsync(input, ['hann', 64, 256], -1).then(([, frec]) => frec),
  ];
  const expected = await Promise.all(readers.map((read) => read(samples)));
  const whole = plan.result();
  const stream = async (chunks: Iterable<Float64Array>) => {
    const stretches = [];
    const options = { dictionaries, minMagnitude: 0.6 };
    for await (const stretch of lib.decomposeStream(chunks, options)) stretches.push(stretch);
    return stretches;
  };
  const streamed = await stream([samples, samples]);

  for (const [name, prepare] of Object.entries(ways)) {
    if (/^transfer/.test(name) && !('transfer' in ArrayBuffer.prototype)) continue;
    /** Gives what `use` comes to if its array is taken away as soon as the call has returned. */
    const without = async <T>(use: (array: Float64Array) => Promise<T> | T): Promise<T> => {
      const [buffer, take] = prepare();
      const array = new Float64Array(buffer);
      array.set(samples);
      const outcome = use(array);
      const taken = Promise.resolve(take()).then(() => {});
      globalThis.gc?.();
      const [result] = await Promise.all([outcome, taken]);
      assert.ok(array.length === 0, name);
      return result;
    };
    for (const [at, read] of readers.entries()) assert.deepEqual(await without(read), expected[at]);
    const refusal = { code: 'ERR_INVALID_STATE', message: /into was detached/ };
    await without((into) => assert.rejects(plan.execute(samples, { into }), refusal));
    await without((into) => assert.rejects(plan.execute(into, { into }), refusal));

    // A plan that is asked later must not look at the arrays of its run again.
    await without((into) => plan.executeSync(samples, { into }).status);
    assert.deepEqual(plan.result(), whole);
    await without((input) => plan.executeSync(input).status);
    assert.equal(plan.step(), 'targetReached');
    assert.deepEqual(plan.result(), whole);

    // A stream has taken a chunk in by the time that it asks for the next.
    const takenInTurn = function* () {
      const [buffer, take] = prepare();
      const chunk = new Float64Array(buffer);
      chunk.set(samples);
      yield chunk;
      take();
      yield samples;
    };
    assert.deepEqual(await stream(takenInTurn()), streamed);
  }
};

test('no way to detach or resize a buffer disturbs a run', () => inChild(scenario));

test.skipIf('transfer' in ArrayBuffer.prototype)('nor does the `transfer` behind a flag', () =>
  inChild(scenario, { flags: ['--harmony-rab-gsab-transfer'] }),
);

describe('an async call', () => {
  /** Expects the arrays that a call allocates at once to be so many times as long as the signal. */
  const countCopies: Scenario = async ({ lib, load, assert, collect }) => {
    const { provenMajors = [] } = process.env.NODE_MAJOR ? {} : load('./dist/lending');
    const isProven = provenMajors.includes(Number.parseInt(process.versions.node, 10));
    const length = 100_000;
    const plan = new lib.DgtRealMp(new lib.Parbuf(), length);
    const copies = async (samples: Float64Array | Float32Array, into: Float64Array) => {
      await collect();
      const before = process.memoryUsage().arrayBuffers;
      const run = plan.execute(samples, { into });
      const count = (process.memoryUsage().arrayBuffers - before) / into.byteLength;
      assert.equal((await run).approximation, into);
      return Math.round(count + 0.01);
    };
    const plain = () => new Float64Array(length);
    const shared = (...options: object[]) =>
      new Float64Array(Reflect.construct(SharedArrayBuffer, [8 * length, ...options]));
    const growable = () => shared({ maxByteLength: 16 * length });
    assert.equal(await copies(plain(), plain()), isProven ? 0 : 2);
    assert.equal(await copies(shared(), shared()), 0);
    assert.equal(await copies(growable(), growable()), 0);
    assert.equal(await copies(new Float32Array(length), shared()), 1);
  };

  test('copies only what this major of Node cannot keep alive', () => inChild(countCopies));

  test('copies all but shared memory on an unknown major', () =>
    inChild(countCopies, {
      env: { NODE_MAJOR: '99' },
      before: () => {
        Object.defineProperty(process.versions, 'node', { value: `${process.env.NODE_MAJOR}.0.0` });
      },
    }));

  test('goes on while a SharedArrayBuffer grows', () =>
    inChild(async ({ lib, assert, noise }) => {
      const samples = noise(50_000);
      const { byteLength } = samples;
      const options = { maxByteLength: 64 * byteLength };
      const buffer = Reflect.construct(SharedArrayBuffer, [byteLength, options]);
      const input = new Float64Array(buffer);
      input.set(samples);
      const run = lib.decompose(input, { errorDb: -1 });
      buffer.grow(options.maxByteLength);
      assert.deepEqual(await run, lib.decomposeSync(samples, { errorDb: -1 }));
    }));
});
