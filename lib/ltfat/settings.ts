// multidgtrealmp's optional arguments, as settings of the main API.
import { type Check, number, oneOf } from '../check';
import type { Phase, Settings } from '../types';
import { flagsFor, numberThatIs, parse, type Syntax } from './arguments';

const algorithms = { mp: 'mp', selfprojmp: 'selfProjected', cyclicmp: 'cyclic' } as const;
const algorithmNames = Object.keys(algorithms) as (keyof typeof algorithms)[];

interface Values {
  errdb: number;
  maxit: number;
  kernthr: number;
  resetit: number;
  reseterrdb: number;
  algorithm: keyof typeof algorithms;
  phase: Phase;
  search: 'plainsearch' | 'pedanticsearch';
  reset: 'noreset' | 'reset' | 'quickreset';
}

export type PursuitSettings = Settings & Required<Pick<Settings, 'errorDb' | 'phase' | 'reset'>>;

/** How far the best product may fall below the first since the last reset. */
export const TOLERANCE_DB = 80;

/** Scripts compute counts such as `L / 5`, so a fraction is dropped. */
const count: Check<number> = (name, value) =>
  Math.floor(numberThatIs('at least 0', (given) => given >= 0)(name, value));

const syntax: Syntax<Values> = {
  positional: ['errdb', 'maxit'],
  keys: {
    errdb: numberThatIs('at most 0 dB, such as -40', (errdb) => errdb <= 0),
    maxit: count,
    kernthr: numberThatIs('above 0 and at most 1', (kernthr) => kernthr > 0 && kernthr <= 1),
    resetit: count,
    reseterrdb: number,
    algorithm: oneOf(...algorithmNames),
  },
  flags: {
    ...flagsFor('phase', 'freqinv', 'timeinv'),
    ...flagsFor('search', 'plainsearch', 'pedanticsearch'),
    ...flagsFor('algorithm', ...algorithmNames),
    ...flagsFor('reset', 'noreset', 'reset', 'quickreset'),
    fast: {},
  },
};

/** A scheduled run always measures near its target, so `reset` does all that `quickreset` does. */
function resetOf(values: Partial<Values>, kernthr: number): PursuitSettings['reset'] {
  const { reset = 'noreset', resetit, reseterrdb } = values;
  if (reset === 'noreset') return 'never';
  // To LTFAT, 0 is a value that was not given.
  if (resetit || reseterrdb) {
    return { iterations: resetit || undefined, errorDb: reseterrdb || undefined };
  }
  // From a threshold of 1/1.1 on, the formula gives no fall at all.
  const errorDb = Math.min(10 * Math.log10(1.1 * kernthr), -0.1);
  return { iterations: Math.round(1000 / Math.sqrt(kernthr)), errorDb };
}

export function settingsFrom(args: readonly unknown[]): PursuitSettings {
  const values = parse(args, syntax);
  const { errdb = -40, maxit, kernthr = 1e-4, algorithm = 'mp', phase = 'freqinv' } = values;
  return {
    errorDb: errdb,
    maxIterations: maxit,
    toleranceDb: TOLERANCE_DB,
    algorithm: algorithms[algorithm],
    pedantic: values.search === 'pedanticsearch',
    phase,
    kernelThreshold: kernthr,
    reset: resetOf(values, kernthr),
    order: 'global',
  };
}
