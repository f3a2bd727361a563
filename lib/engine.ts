import { onAbort } from './abort';
import { dictionary } from './dictionaries';
import { invalidState } from './errors';
import { canLend } from './lending';
import { type NativePlan, type NativeSettings, native } from './native';
import { allocateSamples, copyOf } from './samples';
import type { Atoms, Decomposition, Progress, RunControls, Status } from './types';

/** A rough guess, which serves only to tell short jobs from long ones. */
function expectedSeconds(settings: NativeSettings, length: number): number {
  const { dictionaries, errorDb = -40, algorithm = 'mp' } = settings;
  const products = dictionaries.reduce(
    (sum, { hop, fftSize }) => sum + (Math.max(length, fftSize) * fftSize) / hop / 2,
    0,
  );
  const depth = Math.min(Math.max(errorDb / -40, 1), 2) ** 3;
  return 6e-9 * products * depth * (algorithm === 'mp' ? 1 : 4);
}

export function allocateAtoms(count: number): Atoms {
  return {
    count,
    dictionary: new Uint8Array(count),
    frame: new Uint32Array(count),
    bin: new Uint32Array(count),
    re: new Float64Array(count),
    im: new Float64Array(count),
  };
}

/** A native plan, kept to one run at a time. Its arguments have been checked. */
export class Engine {
  /** As measured at each reset of the last result. */
  errorDbAtResets: readonly number[] = [];
  readonly #plan: NativePlan;
  #disposed = false;
  /** Ends the run in flight, if there is one, with this reason. */
  #fail?: (reason: unknown) => void;

  constructor(
    readonly settings: NativeSettings,
    readonly length: number,
  ) {
    this.#plan = new native.Plan(settings, length);
  }

  init(): void {
    this.#idle().init();
  }

  executeSync(samples: Float64Array, into?: Float64Array): Decomposition {
    const plan = this.#idle();
    const approximation = into ?? new Float64Array(this.length);
    plan.execute(samples, approximation);
    return this.#collect(approximation);
  }

  async execute(
    samples: Float64Array,
    { signal, onProgress }: RunControls,
    into?: Float64Array,
  ): Promise<Decomposition> {
    const plan = this.#idle();
    signal?.throwIfAborted();
    const input = canLend(samples) ? samples : copyOf(samples);
    const output = into && canLend(into) ? into : new Float64Array(this.length);

    const failures: unknown[] = [];
    const fail = (reason: unknown): void => {
      failures.push(reason);
      plan.cancel();
    };
    const report = (progress: Progress): void => {
      try {
        if (failures.length === 0) onProgress?.(progress);
      } catch (error) {
        fail(error);
      }
    };
    this.#fail = fail;
    const stopListening = onAbort(signal, () => fail(signal?.reason));
    try {
      const seconds = expectedSeconds(this.settings, this.length);
      await plan.executeAsync(input, output, seconds, onProgress && report);
    } catch (error) {
      failures.push(error);
    }
    this.#fail = undefined;
    stopListening();
    if (this.#disposed) plan.done();
    if (failures.length > 0) throw failures[0];

    if (into && into.length !== this.length) {
      throw invalidState('into was detached or resized during the run');
    }
    if (into && into !== output) into.set(output);
    const result = this.#collect(into ?? output);
    onProgress?.({ iterations: result.iterations, errorDb: result.errorDb, fraction: 1 });
    return result;
  }

  reset(samples: Float64Array): void {
    this.#idle().reset(samples);
  }

  step(iterations: number): Status | 'running' {
    return this.#idle().step(iterations);
  }

  result(): Decomposition {
    const plan = this.#idle();
    const approximation = allocateSamples(this.length);
    plan.readApproximation(approximation);
    return this.#collect(approximation);
  }

  done(): void {
    if (this.#disposed) return;
    this.#disposed = true;
    if (this.#fail) this.#fail(invalidState('done() was called on the plan during its run'));
    else this.#plan.done();
  }

  #idle(): NativePlan {
    if (this.#disposed) throw invalidState('The plan cannot be used after done()');
    if (this.#fail) {
      throw invalidState('The plan is already running: await that run, or make a second plan');
    }
    return this.#plan;
  }

  #collect(approximation: Float64Array): Decomposition {
    const { count, status, errorDbAtResets, ...figures } = this.#plan.summary();
    this.errorDbAtResets = errorDbAtResets;
    const atoms = allocateAtoms(count);
    this.#plan.readAtoms(atoms, this.settings.threads ?? 1);
    return {
      atoms,
      approximation,
      ...figures,
      // A run by hand that could go on has had all the iterations it was given.
      status: status === 'running' ? 'maxIterations' : status,
      length: this.length,
      dictionaries: this.settings.dictionaries.map((each) => dictionary('dictionary', each)),
      phase: this.settings.phase ?? 'timeinv',
    };
  }
}
