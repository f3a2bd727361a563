// Who takes part in a race, and what each is called in tables and charts.

import { type Pen, palette } from './charts/page';
import type { Contestant, Race } from './race';

/** By the contestants' names, which `--only` takes. */
const pens: Record<string, Pen> = {
  local: { name: 'local order', colour: palette.blue },
  avx2: { name: 'local order, AVX2', colour: palette.sky },
  global: { name: 'global order', colour: palette.green },
  against: { name: 'other build', colour: palette.purple },
  'against-global': { name: 'other build, global order', colour: palette.grey },
  ltfat: { name: 'LTFAT', colour: palette.orange },
  'ltfat-cyclic': { name: 'LTFAT cyclic', colour: palette.orange },
  'ltfat-selfProjected': { name: 'LTFAT selfProjected', colour: palette.orange },
  mptk: { name: 'MPTK', colour: palette.red },
  'against-tenfold': { name: 'other build, tenfold', colour: palette.purple },
  sparse1: { name: 'sparse, effort 1', colour: palette.green },
  sparse2: { name: 'sparse, effort 2', colour: palette.green },
  sparse3: { name: 'sparse, effort 3', colour: palette.green },
};

export interface Entrant extends Pen {
  /** The contestant's name. */
  id: string;
}

export function entrantsOf([first]: Race[]): Entrant[] {
  return Object.keys(first.outcomes).map((id) => ({
    id,
    ...(pens[id] ?? { name: id, colour: palette.blue }),
  }));
}

/** What the command line says about a race. */
export interface Lineup {
  only: string[];
  repeats: number;
  threads: number;
  /** The folder of another build of multigabor. */
  against?: string;
  ltfatRepeats?: number;
  mptkRepeats?: number;
}

/** The contestants that were asked for, the peers with their own numbers of rounds. */
export function lineUp(contestants: Contestant[], lineup: Lineup): Contestant[] {
  const peerRepeats: Record<string, number | undefined> = {
    ltfat: lineup.ltfatRepeats,
    mptk: lineup.mptkRepeats,
  };
  const chosen = contestants
    .filter(({ name }) => lineup.only.includes(name))
    .map((one) => ({ ...one, repeats: one.repeats ?? peerRepeats[one.name.split('-')[0]] }));
  if (chosen.length === 0) throw new Error('Nobody is left to run. Is --against missing?');
  return chosen;
}
