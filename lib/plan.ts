/// <reference lib="esnext.disposable" preserve="true" />
import { type Check, float64Array, integerFrom, limitFrom, properties } from './check';
import { Engine } from './engine';
import { complete, controlChecks } from './options';
import { type Parbuf, settingsOf } from './parbuf';
import { toFloat64, withLength } from './samples';
import type { Decomposition, RunControls, Samples, Status } from './types';

export interface ExecuteOptions extends RunControls {
  /** Receives the approximation, in place. It may be the input itself. */
  into?: Float64Array;
}

/** Kernels, FFT plans and memory for any number of signals of one length, one run at a time. */
export class DgtRealMp implements Disposable {
  readonly #engine: Engine;

  /** Later changes to `parbuf` do not reach the plan. */
  constructor(parbuf: Parbuf, length: number) {
    this.#engine = new Engine(complete(settingsOf(parbuf)), integerFrom(1)('length', length));
    this.#engine.init();
  }

  get length(): number {
    return this.#engine.length;
  }

  /** The error that was measured at each reset of the last result. */
  get errorDbAtResets(): readonly number[] {
    return this.#engine.errorDbAtResets;
  }

  /** Decomposes off the event loop. */
  async execute(samples: Samples, options: ExecuteOptions = {}): Promise<Decomposition> {
    const checks = { ...controlChecks, into: this.#into };
    const { into, ...controls } = properties<ExecuteOptions>('options', options, checks);
    return this.#engine.execute(this.#signal(samples), controls, into);
  }

  executeSync(samples: Samples, options: Pick<ExecuteOptions, 'into'> = {}): Decomposition {
    const { into } = properties<typeof options>('options', options, { into: this.#into });
    return this.#engine.executeSync(this.#signal(samples), into);
  }

  /** Begins a run by hand, in global order, on a copy of `samples`. */
  reset(samples: Samples): void {
    this.#engine.reset(this.#signal(samples));
  }

  /** Takes up to so many more steps, and tells whether the run has ended. */
  step(iterations = 1): Status | 'running' {
    return this.#engine.step(limitFrom(0)('iterations', iterations));
  }

  /** The run so far. Asking does not change how it goes on. */
  result(): Decomposition {
    return this.#engine.result();
  }

  /** Frees the plan's memory. A run in flight is ended, and rejects. */
  done(): void {
    this.#engine.done();
  }

  [Symbol.dispose](): void {
    this.done();
  }

  #signal(samples: Samples): Float64Array {
    return withLength('samples', toFloat64('samples', samples), this.length);
  }

  readonly #into: Check<Float64Array> = (name, value) =>
    withLength(name, float64Array(name, value), this.length);
}
