import { onAbort } from './abort';
import { dictionary } from './dictionaries';
import { invalidState } from './errors';
import { canLend } from './lending';
import { type NativePlan, type NativeSettings, native } from './native';
import { allocateSamples, copyOf } from './samples';
import type {
  Atoms,
  Decomposition,
  JointDecomposition,
  Progress,
  RunControls,
  Status,
} from './types';

/** A rough guess, which serves only to tell short jobs from long ones. */
function expectedSeconds(settings: NativeSettings, length: number): number {
  const { dictionaries, errorDb = -40, algorithm = 'mp', effort = 1 } = settings;
  const products = dictionaries.reduce(
    (sum, { hop, fftSize }) => sum + (Math.max(length, fftSize) * fftSize) / hop / 2,
    0,
  );
  const depth = Math.min(Math.max(errorDb / -40, 1), 2) ** 3;
  const care = algorithm === 'sparse' ? 2.5 ** effort : algorithm === 'mp' ? 1 : 8;
  return 3e-9 * products * depth * care;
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

/** For each channel, the caller's array for its approximation, if there is one. */
type Targets = readonly (Float64Array | undefined)[];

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
    channels = 1,
  ) {
    this.#plan = new native.Plan({ ...settings, channels }, length);
  }

  init(): void {
    this.#idle().init();
  }

  executeSync(samples: Float64Array, into?: Float64Array): Decomposition {
    return this.executeChannelsSync([samples], [into]).channels[0];
  }

  async execute(
    samples: Float64Array,
    controls: RunControls,
    into?: Float64Array,
  ): Promise<Decomposition> {
    return (await this.executeChannels([samples], controls, [into])).channels[0];
  }

  executeChannelsSync(channels: Float64Array[], into: Targets = []): JointDecomposition {
    const plan = this.#idle();
    const outputs = channels.map((_, c) => into[c] ?? new Float64Array(this.length));
    plan.execute(channels, outputs);
    return this.#collect(outputs);
  }

  async executeChannels(
    channels: Float64Array[],
    { signal, onProgress }: RunControls,
    into: Targets = [],
  ): Promise<JointDecomposition> {
    const plan = this.#idle();
    signal?.throwIfAborted();
    const inputs = channels.map((samples) => (canLend(samples) ? samples : copyOf(samples)));
    const outputs = channels.map((_, c) => {
      const target = into[c];
      return target && canLend(target) ? target : new Float64Array(this.length);
    });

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
      const seconds = channels.length * expectedSeconds(this.settings, this.length);
      await plan.executeAsync(inputs, outputs, seconds, onProgress && report);
    } catch (error) {
      failures.push(error);
    }
    this.#fail = undefined;
    stopListening();
    if (this.#disposed) plan.done();
    if (failures.length > 0) throw failures[0];

    const result = this.#collect(outputs.map((output, c) => this.#deliver(output, into[c])));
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
    return this.#collect([approximation]).channels[0];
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

  #deliver(output: Float64Array, into = output): Float64Array {
    if (into.length !== this.length)
      throw invalidState('into was detached or resized during the run');
    if (into !== output) into.set(output);
    return into;
  }

  #collect(approximations: Float64Array[]): JointDecomposition {
    const { count, errorDbAtResets, ...figures } = this.#plan.summary();
    const { threads = 1, phase = 'timeinv', edges = 'periodic', detrend = 'none' } = this.settings;
    this.errorDbAtResets = errorDbAtResets;
    // A run by hand that could go on has had all the iterations it was given.
    const status = figures.status === 'running' ? 'maxIterations' : figures.status;
    const channels = approximations.map((approximation, c): Decomposition => {
      const atoms = allocateAtoms(count);
      const { errorDb, ...trend } = this.#plan.readChannel(c, atoms, threads);
      return {
        atoms,
        approximation,
        ...figures,
        errorDb,
        status,
        length: this.length,
        dictionaries: this.settings.dictionaries.map((each) => dictionary('dictionary', each)),
        phase,
        ...(edges !== 'periodic' && { edges }),
        ...(detrend !== 'none' && { trend }),
      };
    });
    return { channels, errorDb: figures.errorDb, iterations: figures.iterations, status };
  }
}
