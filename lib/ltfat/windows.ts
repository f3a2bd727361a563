// LTFAT's ways to name a window.
import { types } from 'node:util';
import { integerFrom } from '../check';
import { outOfRange, withCode, wrongType } from '../errors';
import { type Canonical, canonicalWindow, extended, periodFor, visiblePart } from '../gabor';
import { finiteSamples, keepsDefault, parse } from './arguments';
import { firName, firSyntax, sampleFir } from './fir';
import { scaled } from './norms';
import { periodicShapes, samplePeriodic } from './periodic';
import type { Window } from './types';

export interface Lattice {
  hop: number;
  fftSize: number;
  /** The padded length. Only windows that are as long as the signal need it. */
  period?: number;
}

/** A window of `length` samples, without some or all of the zeros at its ends. */
export interface Resolved {
  window: Float64Array;
  length: number;
}

/** Names that stand for a canonical window; alone, for that of the Gaussian. */
const canonical = new Map<string, Canonical>([
  ['tight', 'tight'],
  ['dual', 'dual'],
  ['dualgauss', 'dual'],
  ['gaussdual', 'dual'],
]);

const size = integerFrom(1);

function needPeriod({ period }: Lattice): number {
  if (period === undefined) {
    throw wrongType('L', 'given for a window that is as long as the signal', period);
  }
  return period;
}

/** As in LTFAT, a window's length is rounded up to a multiple of the FFT size. */
function roundedLength(name: string, length: number, { fftSize, period }: Lattice): number {
  if (period !== undefined && length > period) {
    const message = `The window ${name} is too long: it has ${length} samples, and the padded signal has ${period}`;
    throw withCode(new RangeError(message), 'ERR_INVALID_DICTIONARY');
  }
  return Math.ceil(length / fftSize) * fftSize;
}

function resolveNumeric(name: string, window: Float64Array, lattice: Lattice): Resolved {
  return { window: visiblePart(window), length: roundedLength(name, window.length, lattice) };
}

function resolveCanonical(kind: Canonical, from: Resolved, lattice: Lattice): Resolved {
  const { hop, fftSize } = lattice;
  const isShort = from.length <= fftSize;
  // The result for a short window is the same for every period.
  const period = isShort ? periodFor(1, hop, fftSize) : needPeriod(lattice);
  const window = canonicalWindow(kind, { window: from.window, hop, fftSize, period });
  return { window, length: isShort ? fftSize : period };
}

function resolveNamed(name: string, word: string, rest: unknown[], lattice: Lattice): Resolved {
  const kind = canonical.get(word.toLowerCase());
  if (kind) {
    if (rest.length > 1) throw outOfRange(name, `['${kind}', window]`, [word, ...rest]);
    return resolveCanonical(kind, resolve(`${name}[1]`, rest[0] ?? 'gauss', lattice), lattice);
  }
  const shape = periodicShapes.get(word.toLowerCase());
  if (shape) {
    const length = needPeriod(lattice);
    const matched = (lattice.hop * lattice.fftSize) / length;
    return { window: samplePeriodic[shape](rest, length, matched), length };
  }
  const fir = firName(word, [...periodicShapes.keys(), ...canonical.keys()]);
  const { gl = lattice.fftSize, norm = 'energy', ...form } = parse(rest, firSyntax);
  const length = roundedLength(name, gl, lattice);
  return { window: scaled(sampleFir(fir, gl, form), norm), length };
}

/** The result may share the memory of a numeric `g`. */
export function resolve(name: string, g: unknown, lattice: Lattice): Resolved {
  if (typeof g === 'string') return resolveNamed(name, g, [], lattice);
  if (!(Array.isArray(g) || types.isTypedArray(g)) || g.length === 0) {
    throw wrongType(name, "a window: a name, samples, or a list such as ['hann', 512]", g);
  }
  const [first] = g;
  if (typeof first === 'string') return resolveNamed(name, first, [...g].slice(1), lattice);
  return resolveNumeric(name, finiteSamples(name, g), lattice);
}

export function latticeOf(a: number, M: number, L?: unknown): Lattice {
  const lattice = { hop: size('a', a), fftSize: size('M', M) };
  if (keepsDefault(L)) return lattice;
  const period = size('L', L);
  if (period % a !== 0 || period % M !== 0) {
    throw outOfRange('L', `a multiple of both a = ${a} and M = ${M}`, L);
  }
  return { ...lattice, period };
}

/** The samples that `g` stands for. A named window has unit energy; a numeric one is not scaled. */
export function gabwin(g: Window, a: number, M: number, L?: number): Float64Array {
  const { window, length } = resolve('g', g, latticeOf(a, M, L));
  return extended(window, length);
}
