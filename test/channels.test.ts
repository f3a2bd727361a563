import fc from 'fast-check';
import {
  decomposeChannels,
  decomposeChannelsSync,
  decomposeSync,
  type JointDecomposition,
  type Options,
  synthesize,
} from 'multigabor';
import { describe, expect, test, vi } from 'vitest';
import { check, jobs, unfold } from './support/arbitraries';
import { onEachInstructionSet } from './support/instruction-sets';
import { smallDictionaries as dictionaries, longLength } from './support/long';
import { expectIdentical, expectSameBits, expectTrueError, ways } from './support/results';
import { noise, notes } from './support/signals';
import { difference, energy, peak, Textbook } from './support/textbook';

vi.hoisted(() => {
  process.env.MULTIGABOR_THREADS = '8';
});

const jointWays = ways.filter(({ algorithm }) => algorithm === 'mp' || algorithm === 'sparse');

/** Two sources, each panned to one side. */
function stereo(length: number, spacing = 500): Float64Array[] {
  const [a, b] = [notes(length, 1, spacing), notes(length, 2, spacing)];
  return [a.map((each, at) => each + 0.3 * b[at]), a.map((each, at) => 0.2 * each - b[at])];
}

const sum = (values: number[]) => values.reduce((total, value) => total + value);

function expectSound(channels: Float64Array[], joint: JointDecomposition): void {
  joint.channels.forEach((book, c) => {
    for (const column of ['dictionary', 'frame', 'bin'] as const) {
      expectSameBits(book.atoms[column], joint.channels[0].atoms[column]);
    }
    expectSameBits(synthesize(book), book.approximation);
    if (peak(channels[c]) > 0) expectTrueError(channels[c], book);
  });
  const left = channels.map((each, c) => energy(difference(each, joint.channels[c].approximation)));
  expect(joint.errorDb).toBeCloseTo(10 * Math.log10(sum(left) / sum(channels.map(energy))), 6);
}

test.each(ways)(
  'one channel gives what decompose does: $algorithm in $order order',
  async (way) => {
    const samples = notes(20_000);
    const options = { ...way, dictionaries, errorDb: -20 };
    const alone = decomposeSync(samples, options);
    const { channels, ...figures } = await decomposeChannels([samples], options);
    expectIdentical(channels[0], alone);
    expect(alone).toMatchObject(figures);
  },
);

onEachInstructionSet(() => {
  test('global order is textbook pursuit on the summed scores', () => {
    const channels = [noise(256, 1), noise(256, 2).map((each) => 3 * each), notes(256, 3, 60)];
    const textbook = new Textbook({ dictionaries, length: 256, phase: 'timeinv' });
    const residuals = channels.map((each) => each.slice());
    for (let step = 0; step < 12; step++) textbook.step(residuals, [...textbook.places()]);
    const options = {
      dictionaries,
      order: 'global',
      kernelThreshold: 1e-7,
      maxIterations: 12,
    } as const;
    decomposeChannelsSync(channels, options).channels.forEach(({ approximation }, c) => {
      expect(peak(difference(difference(channels[c], approximation), residuals[c]))).toBeLessThan(
        1e-5,
      );
    });
  });
});

describe.each(jointWays)('$algorithm in $order order', (way) => {
  const channels = stereo(30_000);
  const run = (options: Options, given = channels) =>
    decomposeChannelsSync(given, { ...way, dictionaries, errorDb: -20, ...options });

  test('lands on the target of all channels together, on any threads', () => {
    const long = stereo(longLength, 8000);
    const joint = run({ threads: 1 }, long);
    expectSound(long, joint);
    expect(joint.status).toBe('targetReached');
    expect(joint.errorDb).toBeLessThanOrEqual(-20);
    expect(joint.errorDb).toBeGreaterThan(-20.03);
    run({ threads: 3 }, long).channels.forEach((book, c) => {
      expectIdentical(book, joint.channels[c]);
    });
  });

  test('counts an atom once for all channels', () => {
    expect(run({ maxIterations: 101 })).toMatchObject({ status: 'maxIterations', iterations: 101 });
    const { status, channels: books } = run({ maxAtoms: 101 });
    expect([status, ...books.map(({ atoms }) => atoms.count)]).toEqual(['maxAtoms', 101, 101]);
  });

  test('gives a silent channel the same atoms, with zeros', () => {
    const given = [new Float64Array(30_000), channels[0]];
    const joint = run({ maxAtoms: 50 }, given);
    expectSound(given, joint);
    expect(joint.channels[0]).toMatchObject({ errorDb: -Infinity, atoms: { count: 50 } });
    expect(peak(joint.channels[0].approximation)).toBe(0);
    expect(run({}, [given[0], given[0]]).status).toBe('silent');
  });

  test('takes 256 channels', () => {
    const many = Array.from({ length: 256 }, (_, c) =>
      notes(600, c % 7, 200).map((x) => x * (c + 1)),
    );
    const joint = run({}, many);
    expect(joint.status).toBe('targetReached');
    expectSound(many, joint);
  });

  test('gives each channel its own trend', () => {
    const shifted = channels.map((each, c) => each.map((sample) => sample + 100 * (c + 1)));
    const joint = run({ detrend: 'mean', edges: 'zeros' }, shifted);
    expect(joint.channels.map(({ trend }) => Math.round(trend?.offset ?? 0))).toEqual([100, 200]);
    expect(joint.channels[0].atoms.count).toBeGreaterThan(100);
  });
});

test('local order takes about the atoms of global order, and sparse fewer', () => {
  const [local, global, sparse] = [
    { order: 'local' },
    { order: 'global' },
    { algorithm: 'sparse' },
  ].map(
    (options) =>
      decomposeChannelsSync(stereo(100_000), {
        dictionaries,
        errorDb: -30,
        ...(options as Options),
      }).channels[0].atoms.count,
  );
  expect(local).toBeLessThan(1.02 * global);
  expect(sparse).toBeLessThan(0.9 * global);
});

test('in any dictionaries, the errors are true', () => {
  const edges = fc.constantFrom<Options['edges']>('periodic', 'zeros', 'inside');
  check(
    60,
    fc.property(
      jobs(200, 800),
      fc.constantFrom(...jointWays),
      edges,
      fc.nat(3),
      (job, way, edges, more) => {
        const { samples, options } = unfold(job);
        const others = Array.from({ length: 1 + more }, (_, c) =>
          noise(job.length, c).map((x) => x / 10 ** c),
        );
        const channels = [samples, ...others];
        const joint = decomposeChannelsSync(channels, {
          ...options,
          ...way,
          edges,
          errorDb: -15,
          maxIterations: 150,
        });
        expectSound(channels, joint);
        expect(joint.status === 'targetReached').toBe(joint.errorDb <= -15);
      },
    ),
  );
});

test('a channel far below the others still reports its own error', () => {
  const channels = [noise(500, 1), noise(500, 2).map((sample) => 1e-200 * sample)];
  const { channels: books } = decomposeChannelsSync(channels, { dictionaries, errorDb: -10 });
  expectTrueError(channels[1], books[1]);
});

test('an abort ends the run, and progress is reported', async () => {
  const controller = new AbortController();
  const run = decomposeChannels([noise(longLength, 1), noise(longLength, 2)], {
    signal: controller.signal,
    onProgress: ({ fraction }) => fraction > 0 && controller.abort(new Error('enough')),
  });
  await expect(run).rejects.toThrow('enough');
});

test('a run so long that it frees its picks still gives all its atoms', () => {
  const channels = Array(256).fill(noise(16_384));
  const options = { dictionaries: dictionaries.slice(0, 1), maxIterations: 8300 };
  const joint = decomposeChannelsSync(channels, options);
  const last = joint.channels[255];
  expect(joint.iterations * channels.length).toBeGreaterThan(2 ** 21);
  expectTrueError(channels[255], last);
  expectSameBits(synthesize(last), last.approximation);
});

test.each<[string, unknown, Options, RegExp]>([
  ['no channel', [], {}, /1 to 256 channels, but received 0/],
  ['257 channels', Array(257).fill([1, 2]), {}, /1 to 256 channels, but received 257/],
  ['bare samples', noise(9), {}, /channels to be an array/],
  ['numbers for channels', [1, 2], {}, /channels\[0\] to be/],
  [
    'unequal lengths',
    [noise(9), noise(9), noise(8)],
    {},
    /channels\[0\] has 9 samples and channels\[2\] has 8/,
  ],
  ['a NaN', [noise(3), [0, NaN, 0]], {}, /index 1 of channel 1 is NaN/],
  ['cyclic pursuit', [noise(9), noise(9)], { algorithm: 'cyclic' }, /take one channel/],
  [
    'too little memory',
    Array(64).fill(noise(100_000)),
    { maxMemory: 100e6 },
    /maxMemory is 100 MB/,
  ],
])('%s is refused', async (_, channels, options, message) => {
  await expect(decomposeChannels(channels as Float64Array[], options)).rejects.toThrow(message);
});
