// What the load benchmark measures. Each measure runs in a process of its own.
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { DgtRealMp, decompose, decomposeStream, type Options, Parbuf } from 'multigabor';
import { pianoSamples, pianoSignal, sampleRate, seededRandom } from './signal';

export interface Finding {
  what: string;
  value: number;
  unit: string;
}

const random = seededRandom(5);

function quantile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];
}

async function milliseconds(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Parts of the piece, of 80 to 120 % of `seconds`. */
function clips(count: number, seconds: number): Float64Array[] {
  const piece = pianoSamples();
  return Array.from({ length: count }, () => {
    const length = Math.round(seconds * sampleRate * (0.8 + 0.4 * random()));
    const start = Math.floor(random() * (piece.length - length));
    return piece.subarray(start, start + length);
  });
}

/** Decomposes them all, with so many calls in flight. */
async function serve(signals: Float64Array[], callers: number, options?: Options): Promise<void> {
  const queue = signals.values();
  const call = async () => {
    for (const signal of queue) await decompose(signal, options);
  };
  await Promise.all(Array.from({ length: callers }, call));
}

async function throughput(): Promise<Finding[]> {
  const signals = clips(60, 5);
  await serve(signals, 20);
  const rates: number[] = [];
  const ratios: number[] = [];
  for (let round = 0; round < 5; round++) {
    const alone = await milliseconds(() => serve(signals, 1, { threads: 1 }));
    const together = await milliseconds(() => serve(signals, 20));
    rates.push((1000 * signals.length) / together);
    ratios.push(alone / together);
  }
  return [
    { what: '5-second clips, 20 calls at once', value: quantile(rates, 0.5), unit: 'a second' },
    { what: '  against one thread', value: quantile(ratios, 0.5), unit: '×' },
  ];
}

async function overhead(): Promise<Finding[]> {
  const ratios: number[] = [];
  for (const signal of clips(40, 5)) {
    const plan = new DgtRealMp(new Parbuf().set({ order: 'local' }), signal.length);
    await plan.execute(signal);
    const warm = await milliseconds(() => plan.execute(signal));
    ratios.push((await milliseconds(() => decompose(signal))) / warm);
    plan.done();
  }
  const what = 'decompose of a new length, against a warm plan';
  return [{ what, value: quantile(ratios, 0.5), unit: '×' }];
}

async function responsiveness(): Promise<Finding[]> {
  const long = pianoSamples();
  const [short] = clips(1, 1);
  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  let busy = true;
  const load = serve(Array(8).fill(long), 4, { onProgress: () => {} }).finally(() => {
    busy = false;
  });
  const waits: number[] = [];
  for (; busy; await sleep(50)) waits.push(await milliseconds(() => decompose(short)));
  await load;
  const delay = delays.percentile(99) / 1e6;
  return [
    { what: 'event-loop delay under long jobs, p99', value: delay, unit: 'ms' },
    { what: '  a 1-second clip among them, median', value: quantile(waits, 0.5), unit: 'ms' },
  ];
}

/** A plan answers only once its threads have stopped, so it is the harder case. */
async function abort(): Promise<Finding[]> {
  const signal = pianoSamples();
  const waits: number[] = [];
  for (const order of ['local', 'global'] as const) {
    const plan = new DgtRealMp(new Parbuf().set({ order, errorDb: -30 }), signal.length);
    const whole = await milliseconds(() => plan.execute(signal));
    for (let round = 0; round < 12; round++) {
      const controller = new AbortController();
      const run = plan.execute(signal, { signal: controller.signal }).catch(() => 'aborted');
      await sleep(random() * whole);
      controller.abort();
      const wait = await milliseconds(() => run);
      if ((await run) === 'aborted') waits.push(wait);
    }
    plan.done();
  }
  const what = `answer to an abort, worst of ${waits.length}`;
  return [{ what, value: Math.max(...waits), unit: 'ms' }];
}

async function memory(): Promise<Finding[]> {
  const signals = clips(100, 0.25);
  const sizes: number[] = [];
  for (let round = 0; round < 100; round++) {
    await serve(signals, 8);
    sizes.push(process.memoryUsage.rss() / 1e6);
  }
  // The collector comes and goes, so peaks are compared. The first thousand calls fill the cache.
  const growth = Math.max(...sizes.slice(-30)) - Math.max(...sizes.slice(10, 40));
  return [{ what: 'growth of memory over 10,000 calls', value: growth, unit: 'MB' }];
}

/** The piece over and over, in blocks. */
function* blocksOf(piece: Int16Array, length: number): Generator<Float64Array> {
  const block = new Float64Array(4096);
  for (let at = 0; at < length; at += block.length) {
    for (let i = 0; i < block.length; i++) block[i] = piece[(at + i) % piece.length] / 32768;
    yield block.subarray(0, length - at);
  }
}

/** It gives about −40 dB on the piece. */
export const minMagnitude = 0.006;

async function streamMemory(): Promise<Finding[]> {
  const hour = 3600 * sampleRate;
  for await (const _ of decomposeStream(blocksOf(pianoSignal(), hour), { minMagnitude }));
  const peak = process.resourceUsage().maxRSS * 1.024e-3;
  return [{ what: 'peak memory for an hour streamed', value: peak, unit: 'MB' }];
}

async function streamAtoms(): Promise<Finding[]> {
  const signal = pianoSamples();
  let [atoms, errorDb] = [0, 0];
  const onProgress: Options['onProgress'] = (progress) => {
    errorDb = progress.errorDb;
  };
  for await (const stretch of decomposeStream([signal], { minMagnitude, onProgress })) {
    atoms += stretch.atoms.count;
  }
  const whole = await decompose(signal, { errorDb, order: 'global' });
  const what = `more atoms in a stream than in a whole run, at ${errorDb.toFixed(1)} dB`;
  return [{ what, value: 100 * (atoms / whole.atoms.count - 1), unit: '%' }];
}

export const measures: Record<string, () => Promise<Finding[]>> = {
  throughput,
  overhead,
  responsiveness,
  abort,
  memory,
  streamMemory,
  streamAtoms,
};
