import { unlessAborted } from './abort';
import { arrayOf, properties } from './check';
import { Engine } from './engine';
import { withCode } from './errors';
import { complete, controlChecks, settingChecks } from './options';
import { samplesOf, toFloat64 } from './samples';
import type { Decomposition, JointDecomposition, Options, RunControls, Samples } from './types';

type Job = [Engine, Float64Array[], RunControls];

function prepare(channels: Samples[], nameOf: (c: number) => string, options: Options): Job {
  const checks = { ...settingChecks, ...controlChecks };
  const { signal, onProgress, ...settings } = properties<Options>('options', options, checks);
  const length = channels[0]?.length ?? 0;
  const engine = new Engine(complete({ order: 'local', ...settings }), length, channels.length);
  return [engine, channels.map((each, c) => toFloat64(nameOf(c), each)), { signal, onProgress }];
}

function prepareOne(samples: Samples, options: Options): Job {
  return prepare([samplesOf('samples', samples)], () => 'samples', options);
}

function prepareChannels(given: readonly Samples[], options: Options): Job {
  const channels = arrayOf(samplesOf)('channels', given);
  const odd = channels.findIndex(({ length }) => length !== channels[0].length);
  if (odd >= 0) {
    const message =
      `Expected channels of one length, but channels[0] has ${channels[0].length} samples ` +
      `and channels[${odd}] has ${channels[odd].length}`;
    throw withCode(new RangeError(message), 'ERR_OUT_OF_RANGE');
  }
  return prepare(channels, (c) => `channels[${c}]`, options);
}

function run([engine, channels, controls]: Job): Promise<JointDecomposition> {
  // Nobody else has the engine or its output, so an abort need not wait for the threads to stop.
  const running = engine.executeChannels(channels, controls).finally(() => engine.done());
  return unlessAborted(running, controls.signal);
}

function runSync([engine, channels, { signal, onProgress }]: Job): JointDecomposition {
  try {
    signal?.throwIfAborted();
    const result = engine.executeChannelsSync(channels);
    onProgress?.({ iterations: result.iterations, errorDb: result.errorDb, fraction: 1 });
    return result;
  } finally {
    engine.done();
  }
}

/** Writes `samples` as a short sum of Gabor atoms, off the event loop. */
export async function decompose(samples: Samples, options: Options = {}): Promise<Decomposition> {
  return (await run(prepareOne(samples, options))).channels[0];
}

/** The same on the calling thread. So `signal` counts only at the start, and progress at the end. */
export function decomposeSync(samples: Samples, options: Options = {}): Decomposition {
  return runSync(prepareOne(samples, options)).channels[0];
}

/**
 * Gives all channels the same atoms, each with its own coefficients. A step picks the atom whose
 * score, summed over the channels, is the highest. The stopping rules count the channels together.
 */
export async function decomposeChannels(
  channels: readonly Samples[],
  options: Options = {},
): Promise<JointDecomposition> {
  return run(prepareChannels(channels, options));
}

/** The same on the calling thread. */
export function decomposeChannelsSync(
  channels: readonly Samples[],
  options: Options = {},
): JointDecomposition {
  return runSync(prepareChannels(channels, options));
}
