// The options that several suites share.

import { resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { type Dictionary, Parbuf } from 'multigabor';
import { syntax } from './internal';
import type { Lineup } from './lineup';
import { buildIn, describeBuild } from './ours';
import type { Row } from './work';

export function positive(text: string): number {
  const value = syntax.count(text);
  if (value === 0) throw new InvalidArgumentError('Expected at least 1.');
  return value;
}

/** npm runs a script in the package's folder, and says where it was called from. */
export function path(text: string): string {
  return resolve(process.env.INIT_CWD ?? '', text);
}

function ownRow(text: string): Row {
  const dictionaries = syntax.dictionaries(text) as Dictionary[];
  // Refuses impossible dictionaries before anyone starts.
  new Parbuf().set({ dictionaries });
  return { label: 'own', dictionaries };
}

const count = (flags: string, description: string, fallback: number) =>
  new Option(flags, description).argParser(positive).default(fallback);

export const repeats = (fallback: number) =>
  count('--repeats <count>', 'processes for each figure', fallback);

export const length = (fallback: number) =>
  count('--length <samples>', 'of the signals that the benchmark makes', fallback);

export const rows = () =>
  new Option('--row <names...>', 'rows of Table 1, such as 512/2048 or five/4');

export const dictionaries = () =>
  new Option(
    '-d, --dict <spec>',
    'your own dictionaries: blackman,512,2048:hann,128,512',
  ).argParser(ownRow);

/** Adds the options that make a `Lineup`. */
export function withLineup(
  command: Command,
  names: string[],
  { threads = 2, rounds = 3, only = names } = {},
): Command {
  command
    .option('--against <folder>', 'another build of multigabor, to run beside this one', path)
    .addOption(new Option('--only <names...>', 'contestants').choices(names).default(only))
    .addOption(count('--threads <count>', 'of multigabor', threads))
    .addOption(repeats(rounds));
  for (const peer of ['ltfat', 'mptk'].filter((name) => names.includes(name))) {
    const description = `the same for ${peer.toUpperCase()}, which is slow`;
    command.addOption(count(`--${peer}-repeats <count>`, description, 1));
  }
  return command;
}

/** What a report says of the lineup. Throws if the other build does not load. */
export function lineupNote({ threads, against }: Lineup): string {
  const note = `Threads: ${threads}.`;
  if (!against) return note;
  const build = describeBuild(buildIn(against));
  if (build) return `${note} The other build is ${build}, in ${against}.`;
  throw new Error(`No build of multigabor loads from ${against}. Run npm ci there first.`);
}
