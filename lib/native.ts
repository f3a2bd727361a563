// Finds the addon, and says what it exports.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { capacity } from './capacity';
import type { NativeGabor } from './native-gabor';
import type { Atoms, BuildInfo, Progress, Settings, Status, Trend } from './types';

/** Settings whose types are checked, with their dictionaries spelled out. */
export interface NativeSettings extends Settings {
  dictionaries: NonNullable<Settings['dictionaries']>;
  /** For a block of a stream: where the run stops, and the samples on which atoms may be centred. */
  minMagnitude?: number;
  span?: { start: number; end: number };
  /** Whether `toleranceDb` counts from the first product after each reset, as in LTFAT. */
  toleranceRestarts?: boolean;
}

export interface Summary {
  count: number;
  errorDb: number;
  iterations: number;
  resets: number;
  errorDbAtResets: number[];
  status: Status | 'running';
  paddedLength: number;
}

export interface NativePlan {
  /** Computes kernels of its own now. Otherwise the plan borrows them from the cache, until `done`. */
  init(): void;
  execute(channels: Float64Array[], approximations: Float64Array[]): void;
  executeAsync(
    channels: Float64Array[],
    approximations: Float64Array[],
    expectedSeconds: number,
    onProgress?: (progress: Progress) => void,
  ): Promise<void>;
  cancel(): void;
  reset(samples: Float64Array): void;
  step(iterations: number): Status | 'running';
  summary(): Summary;
  readChannel(index: number, into: Atoms, threads: number): Trend & { errorDb: number };
  readApproximation(into: Float64Array): void;
  done(): void;
}

interface Addon {
  /** Comes first. Sizes the threads and the cache, unless another thread has done so. */
  join(cores: number, bytes: number): void;
  /** Throws for a job that is past a limit. */
  Plan: new (
    settings: NativeSettings & { channels: number },
    length: number,
  ) => NativePlan;
  gabor: NativeGabor;
  checkSettings(settings: NativeSettings): void;
  paddedLength(settings: NativeSettings, length: number): number;
  /** The first dictionary's window. */
  window(settings: NativeSettings, allocate: (length: number) => Float64Array): Float64Array;
  /** Replaces each point by the named shape's value there. */
  windowAt(name: string, points: Float64Array): void;
  /** Without `mask` and `into`, it only checks the atoms. */
  synthesize(
    settings: NativeSettings,
    length: number,
    atoms: Atoms,
    mask?: Int32Array,
    into?: Float64Array,
  ): void;
  /** Asks for huge pages under an array that has not been written yet. */
  prepareSamples(samples: Float64Array): void;
  simdName(): BuildInfo['simd'];
  fftName: BuildInfo['fft'];
  windowNames: readonly string[];
  /** Whether a run in flight has a share in the memory of its arrays. */
  leasesAreSecure: boolean;
}

/** A bundler moves this code out of its package, and away from the addon. */
function isBundled(): boolean {
  try {
    return (
      JSON.parse(readFileSync(resolve(__dirname, '../package.json'), 'utf8')).name !== 'multigabor'
    );
  } catch {
    return true;
  }
}

function advice(): string {
  if (process.env.MULTIGABOR_ADDON) return 'MULTIGABOR_ADDON names that file.';
  if (isBundled()) {
    return (
      "It seems to have been bundled. Leave 'multigabor' external, and install it beside the bundle: " +
      "esbuild's --external:multigabor, webpack's externals, or serverExternalPackages in Next.js."
    );
  }
  return (
    "'npm rebuild multigabor' compiles it, once its install script is allowed: " +
    "from npm 12 on, run 'npm approve-scripts multigabor' first. " +
    "With pnpm 10 or later, run 'pnpm approve-builds'."
  );
}

/** A build from source comes before a prebuilt binary. */
function load(): Addon {
  const path = process.env.MULTIGABOR_ADDON;
  try {
    // File tracers, such as that of Next.js, find the binary by this very call of node-gyp-build.
    const addon: Addon = path
      ? require(resolve(path))
      : require('node-gyp-build')(resolve(__dirname, '..'));
    if (!('leasesAreSecure' in addon)) throw new Error("Another package's addon was found");
    return addon;
  } catch (cause) {
    const reason = (cause as Error).message.split('\n')[0].replace(/\.?\s*$/, '');
    throw new Error(`multigabor could not load its native code: ${reason}. ${advice()}`, { cause });
  }
}

export const native: Addon = load();
native.join(capacity.cores, capacity.bytes);
