import { Engine } from '../engine';
import { outOfRange, wrongType } from '../errors';
import { extended } from '../gabor';
import { complete } from '../options';
import type { Book, Decomposition, Samples } from '../types';
import { toSignal } from './arguments';
import { checkCoefficients, toDense } from './coefficients';
import { idgtreal } from './dgtreal';
import { type Dict, resolveDicts } from './dicts';
import { type PursuitSettings, settingsFrom } from './settings';
import { endingOf } from './status';
import type { Argument, Dicts, Info, Result } from './types';

interface Job {
  signal: Float64Array;
  dictionaries: Dict[];
  settings: PursuitSettings;
  engine: Engine;
}

function prepare(f: Samples, dicts: Dicts, args: Argument[]): Job {
  const signal = toSignal(f);
  const dictionaries = resolveDicts(dicts, signal.length);
  const settings = settingsFrom(args);
  const plain = dictionaries.map(({ window, hop, fftSize }) => ({ window, hop, fftSize }));
  const engine = new Engine(
    { ...complete({ ...settings, dictionaries: plain }), toleranceRestarts: true },
    signal.length,
  );
  return { signal, dictionaries, settings, engine };
}

function synthesizer(dicts: Dict[], { length, paddedLength, phase }: Book): Info['synthetize'] {
  return (c) => {
    if (!Array.isArray(c) || c.length !== dicts.length) {
      throw wrongType('c', `an array of ${dicts.length} matrices, one for each dictionary`, c);
    }
    return dicts.map(({ window, hop, fftSize }, w) => {
      const matrix = checkCoefficients(`c[${w}]`, c[w], fftSize);
      if (matrix.columns * hop !== paddedLength) {
        throw outOfRange(`c[${w}].columns`, `${paddedLength / hop}`, matrix.columns);
      }
      return idgtreal(matrix, window, hop, fftSize, length, phase);
    });
  };
}

function toRelres(errorDb: number): number {
  return 10 ** (errorDb / 20);
}

function resultOf({ dictionaries, settings, engine }: Job, found: Decomposition): Result {
  const info: Info = {
    iter: found.iterations,
    atoms: found.atoms.count,
    relres: toRelres(found.errorDb),
    relresAtResets: engine.errorDbAtResets.map(toRelres),
    resets: found.resets,
    ...endingOf(found, settings),
    g: dictionaries.map(({ window, length }) => extended(window, length)),
    a: dictionaries.map(({ hop }) => hop),
    M: dictionaries.map(({ fftSize }) => fftSize),
    synthetize: synthesizer(dictionaries, found),
  };
  return [toDense(found), found.approximation, info];
}

/**
 * Matching pursuit over the union of the Gabor dictionaries in `dicts`. `args` are `errdb` (−40) and
 * `maxit` (the padded length), then flags and key-value pairs.
 */
export function multidgtrealmp(f: Samples, dicts: Dicts, ...args: Argument[]): Result {
  const job = prepare(f, dicts, args);
  try {
    return resultOf(job, job.engine.executeSync(job.signal));
  } finally {
    job.engine.done();
  }
}

/** The same, with the pursuit off the event loop. */
export async function multidgtrealmpAsync(
  f: Samples,
  dicts: Dicts,
  ...args: Argument[]
): Promise<Result> {
  const job = prepare(f, dicts, args);
  try {
    return resultOf(job, await job.engine.execute(job.signal, {}));
  } finally {
    job.engine.done();
  }
}
