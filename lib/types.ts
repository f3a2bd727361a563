/** Real samples. A Float64Array is read in place; the others are converted first, unscaled. */
export type Samples =
  | Float64Array
  | Float32Array
  | Int8Array
  | Int16Array
  | Int32Array
  | Uint8Array
  | Uint8ClampedArray
  | Uint16Array
  | Uint32Array
  | readonly number[];

/** The names of `windowNames()`, and `truncgaussNN`: a Gaussian cut at NN percent of its peak. */
export type WindowName =
  | 'blackman'
  | 'blackman2'
  | 'hann'
  | 'hanning'
  | 'hamming'
  | 'nuttall'
  | `nuttall${'01' | '02' | '03' | '10' | '11' | '12' | '20' | '21' | '30'}`
  | 'sine'
  | 'cosine'
  | 'sqrthann'
  | 'itersine'
  | 'ogg'
  | 'triangular'
  | 'tria'
  | 'bartlett'
  | 'sqrttria'
  | 'rect'
  | 'square'
  | 'truncgauss'
  | `truncgauss${number}`
  | 'gauss'
  | 'gaussian'
  | 'sech';

/** One Gabor dictionary: a window, shifted by multiples of `hop`, at `fftSize` frequencies. */
export interface Dictionary {
  /** A name, or samples with the centre at index 0. Either is scaled to unit energy. */
  window: WindowName | Float64Array;
  hop: number;
  fftSize: number;
  /** Defaults to `fftSize`; for `gauss` and `sech`, to the length at which they vanish. */
  windowLength?: number;
}

/** Whether an atom's phase counts from its own centre (`timeinv`) or from sample 0 (`freqinv`). */
export type Phase = 'timeinv' | 'freqinv';

/**
 * What lies beyond the signal's ends: its other end (`periodic`), or silence (`zeros`). With
 * `inside`, only atoms that lie wholly inside the signal are picked.
 */
export type Edges = 'periodic' | 'zeros' | 'inside';

/** Sample `l` of the trend is `offset + slope * l`. */
export interface Trend {
  offset: number;
  slope: number;
}

export interface Progress {
  iterations: number;
  /** The running estimate. Only a result's `errorDb` is measured. */
  errorDb: number;
  /** From 0 to 1; never falls. */
  fraction: number;
}

/** What a plan is made from. */
export interface Settings {
  /** Default: Blackman 128/512, 512/2048 and 2048/8192. */
  dictionaries?: readonly Dictionary[];
  /** The error to reach, in dB relative to the signal. Default: −40. */
  errorDb?: number;
  /** Default: the padded length. */
  maxIterations?: number;
  /** The most distinct atoms. Default: no limit. */
  maxAtoms?: number;
  /** Stop once the best squared product is this many dB below the first. Default: off. */
  toleranceDb?: number;
  /** Default: `mp`. `sparse` needs about a quarter fewer atoms. */
  algorithm?: 'mp' | 'cyclic' | 'selfProjected' | 'sparse';
  /** Of `sparse`: the more, the fewer atoms, in more time. Default: 1. */
  effort?: 1 | 2 | 3;
  /** Default: `periodic`. */
  edges?: Edges;
  /** What is taken out before the pursuit; `errorDb` is relative to the rest. Default: `none`. */
  detrend?: 'none' | 'mean' | 'linear';
  /** Rank atoms by the energy they remove, not by their squared product. Default: false. */
  pedantic?: boolean;
  /** Default: `timeinv`. */
  phase?: Phase;
  /** Kernel entries below this share of the kernel's peak are dropped. Default: 1e-4. */
  kernelThreshold?: number;
  /** When to analyse the true residual again. Default: `auto`. */
  reset?: 'auto' | 'never' | { iterations?: number; errorDb?: number };
  /** Default: `local` in `decompose`, `global` in a `Parbuf` but for `sparse`. */
  order?: 'local' | 'global';
  /** The result never depends on it. Default: the cores that the process may use. */
  threads?: number;
  /**
   * Bytes. A job that needs more is refused before it starts, and one whose atoms outgrow the rest
   * is ended. Default: three quarters of what the process may use.
   */
  maxMemory?: number;
}

/** What watches or ends one run. */
export interface RunControls {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export interface Options extends Settings, RunControls {}

/** One entry per distinct atom, ordered by dictionary, frame and bin. */
export interface Atoms {
  count: number;
  dictionary: Uint8Array;
  frame: Uint32Array;
  bin: Uint32Array;
  re: Float64Array;
  im: Float64Array;
}

export type Status =
  'targetReached' | 'maxAtoms' | 'maxIterations' | 'belowTolerance' | 'stalled' | 'silent';

/** A decomposition without its approximation: plain data that survives `structuredClone`. */
export interface Book {
  atoms: Atoms;
  /** Measured on the synthesised signal; −Infinity where nothing is left, as for silence. */
  errorDb: number;
  iterations: number;
  resets: number;
  status: Status;
  /** Samples in the signal. */
  length: number;
  /**
   * The period of the atoms: `length` rounded up to a multiple of every hop and FFT size. With
   * `edges: 'zeros'`, twice the longest window is added first, and the last frames lie before the start.
   */
  paddedLength: number;
  dictionaries: Dictionary[];
  phase: Phase;
  /** Absent where they are periodic. */
  edges?: Exclude<Edges, 'periodic'>;
  /** What `detrend` took out. */
  trend?: Trend;
}

export interface Decomposition extends Book {
  /** The sum of the atoms and the trend, as long as the input. */
  approximation: Float64Array;
}

/** Channels with the same atoms, each with its own coefficients and its own `errorDb`. */
export interface JointDecomposition {
  channels: Decomposition[];
  /** Of all channels together. */
  errorDb: number;
  iterations: number;
  status: Status;
}

/** A part of a stream that is final. The stretches of a stream follow each other without a gap. */
export interface Stretch {
  /** The index in the stream of its first sample. */
  offset: number;
  /** Those that are centred in it. Their frames count from the start of the stream. */
  atoms: Atoms;
  /** The sum of all atoms that reach into it, its neighbours' too. */
  approximation: Float64Array;
}

export interface BuildInfo {
  version: string;
  fft: 'fftw' | 'builtin';
  simd: 'avx512' | 'avx2' | 'neon' | 'portable';
}
