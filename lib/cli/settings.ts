// From flags to the options of the API.

import type { FileSettings } from '../formats/signal/settings';
import { withFile } from '../formats/source';
import { decodeText } from '../formats/text';
import { Parbuf } from '../index';
import type { Dictionary, Settings, WindowName } from '../types';
import type { DictionaryArgument, DictionaryChoice } from './arguments';
import { asUsage, UsageError, warn } from './terminal';
import { parseWindow } from './window-file';

const algorithms = {
  mp: 'mp',
  cyclicmp: 'cyclic',
  selfprojmp: 'selfProjected',
  sparse: 'sparse',
} as const;

export interface PursuitFlags
  extends Pick<
    Settings,
    'effort' | 'phase' | 'edges' | 'detrend' | 'order' | 'threads' | 'maxMemory'
  > {
  dict?: DictionaryChoice;
  snr: number;
  maxit?: number;
  maxat?: number;
  atprodtol?: number;
  alg?: keyof typeof algorithms;
  pedanticsearch?: boolean;
  kernthr?: number;
  reset?: 'auto' | 'never';
  resetIterations?: number;
  resetDb?: number;
}

export function windowFiles({ dict = [] }: PursuitFlags): string[] {
  if (dict === 'auto') return [];
  if ('file' in dict) return [dict.file];
  return dict.filter(({ window }) => window.startsWith('@')).map(({ window }) => window.slice(1));
}

function readWindow(path: string): Promise<Float64Array> {
  return withFile(path, async (source) => {
    const window = parseWindow(decodeText(await source.read(0, source.size)));
    if (Math.abs(window[window.length >> 1]) > Math.abs(window[0])) {
      warn(`${path}: a window has its centre first, but this one is larger in the middle`);
    }
    return window;
  });
}

async function dictionaryOf({ window, ...sizes }: DictionaryArgument): Promise<Dictionary> {
  const isFile = window.startsWith('@');
  return { window: isFile ? await readWindow(window.slice(1)) : (window as WindowName), ...sizes };
}

async function dictionariesOf(dict: DictionaryChoice = 'auto'): Promise<Dictionary[] | undefined> {
  if (dict === 'auto') return undefined;
  if (Array.isArray(dict)) return Promise.all(dict.map(dictionaryOf));
  return (await import('../formats/mptk/dictionaries.js')).readDictionaries(dict.file);
}

function resetOf({ reset, resetIterations, resetDb }: PursuitFlags): Settings['reset'] {
  const isScheduled = resetIterations !== undefined || resetDb !== undefined;
  return isScheduled ? { iterations: resetIterations, errorDb: resetDb } : reset;
}

/** The settings, checked by the API before any audio is read. */
export async function settingsOf(flags: PursuitFlags): Promise<FileSettings> {
  const { dict } = flags;
  if (flags.effort !== undefined && flags.alg !== 'sparse') {
    throw new UsageError('--effort is for --alg sparse');
  }
  const byFlag: Record<string, Settings> = {
    '-d': { dictionaries: await dictionariesOf(dict) },
    '--edges': { edges: flags.edges },
    '--detrend': { detrend: flags.detrend },
    '-s': { errorDb: -flags.snr },
    // To multigabormpd, a count of 0 is no limit and a threshold of 0 cuts nothing off.
    '--maxit': { maxIterations: flags.maxit || undefined },
    '--maxat': { maxAtoms: flags.maxat || undefined },
    '--kernthr': { kernelThreshold: flags.kernthr === 0 ? Number.MIN_VALUE : flags.kernthr },
    '--atprodtol': { toleranceDb: flags.atprodtol },
    '--alg': { algorithm: flags.alg && algorithms[flags.alg] },
    '--effort': { effort: flags.effort },
    '--pedanticsearch': { pedantic: flags.pedanticsearch },
    '--phase': { phase: flags.phase },
    '--reset': { reset: resetOf(flags) },
    '--order': { order: flags.order },
    '--threads': { threads: flags.threads },
    '--max-memory': { maxMemory: flags.maxMemory },
  };
  const given = Object.entries(byFlag).filter(([, part]) => Object.values(part)[0] !== undefined);
  for (const [flag, part] of given) asUsage(() => new Parbuf().set(part), flag);
  return Object.assign(
    dict === 'auto' ? { dictionaries: dict } : {},
    ...given.map(([, part]) => part),
  );
}
