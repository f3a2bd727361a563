// Markdown. A dash stands for a figure that was not measured.

import { entrantsOf } from './lineup';
import { byGroup, entered, figure, missingOf, type Race, type Run, ratio, valuesOf } from './race';
import { geometricMean, median, spread } from './statistics';

export type Format = (value: number) => string;

function format(decimals: (value: number) => number, unit = '', scale = 1): Format {
  return (value) => {
    if (Number.isNaN(value)) return '–';
    const digits = decimals(value * scale);
    const options = { minimumFractionDigits: digits, maximumFractionDigits: digits };
    return (value * scale).toLocaleString('en-US', options) + unit;
  };
}

export const whole = format(() => 0);
export const milliseconds = format((value) => (value < 100 ? 1 : 0));
export const times = format((value) => (value < 10 ? 2 : value < 100 ? 1 : 0), '×');
export const decibels = format(() => 3, ' dB');
export const perSecond = format(() => 1);
export const share = format(() => 3);
const percent = format(() => 2, ' %', 100);
/** A ratio as its distance from 1. */
export const change: Format = (value) => (value > 1 ? '+' : '') + percent(value - 1);
export const megabytes = format(() => 0, ' MB', 1e-6);

export type Column<Item> = [heading: string, cell: (item: Item) => string];

export function table<Item>(title: string, items: Item[], columns: Column<Item>[]): string {
  const lines = [
    columns.map(([heading]) => heading),
    columns.map((_, index) => (index === 0 ? '---' : '--:')),
    ...items.map((item) => columns.map(([, cell]) => cell(item).replaceAll('|', '\\|'))),
  ];
  return `**${title}**\n\n${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`;
}

/** A contestant's median, or why there is none. */
function cell(of: Race, name: string, key: keyof Run, show: Format): string {
  return missingOf(of, name)?.missing ?? show(figure(of, name, key));
}

function timeCell(of: Race, name: string, key: 'coldMs' | 'warmMs'): string {
  const values = valuesOf(of, name, key);
  const range = spread(values);
  if (!Number.isFinite(range)) return cell(of, name, key, milliseconds);
  return `${milliseconds(median(values))} ±${whole(100 * range)} %`;
}

/** One line for each reason why someone has no figures. */
export function missingNotes(races: Race[]): string {
  const labels = new Map<string, Set<string>>();
  for (const race of races) {
    for (const [name, outcome] of Object.entries(race.outcomes)) {
      if (!('missing' in outcome)) continue;
      const note = `${name}, ${outcome.missing}: ${outcome.reason}`;
      labels.set(note, (labels.get(note) ?? new Set()).add(race.label));
    }
  }
  return [...labels].map(([note, where]) => `- ${note} (${[...where].join('; ')})`).join('\n');
}

const formats = {
  snrDb: decibels,
  iterations: whole,
  atoms: whole,
  peakBytes: megabytes,
  atomEnergy: share,
};

/** One figure, with a column for each contestant. It is empty if nobody has that figure. */
export function figureTable(title: string, races: Race[], key: keyof Run): string {
  const isTime = key === 'coldMs' || key === 'warmMs';
  const columns = entrantsOf(races)
    .filter(({ id }) => races.some((of) => missingOf(of, id) || !Number.isNaN(figure(of, id, key))))
    .map(
      ({ id, name }): Column<Race> => [
        name,
        (of) => (isTime ? timeCell(of, id, key) : cell(of, id, key, formats[key])),
      ],
    );
  return columns.length > 0 ? table(title, races, [['', ({ label }) => label], ...columns]) : '';
}

export interface Ratio {
  heading: string;
  /** The contestants that it needs. */
  between: string[];
  measure(of: Race): number;
  /** Default: `times`. */
  show?: Format;
  /** Which races its mean takes in. Default: all, so that one gap leaves no mean. */
  counts?(of: Race): boolean;
}

export function ratioOf(heading: string, over: string, under: string, key: keyof Run): Ratio {
  return { heading, between: [over, under], measure: (of) => ratio(of, over, under, key) };
}

/** The ratios whose contestants were entered, with a geometric mean under each group. */
export function ratioTable(title: string, races: Race[], ratios: Ratio[]): string {
  type Line = [label: string, value: (of: Ratio) => number];
  const lines = byGroup(races).flatMap(([group, members]): Line[] => {
    const own = members.map((of): Line => [of.label, ({ measure }) => measure(of)]);
    const mean = ({ measure, counts = () => true }: Ratio) =>
      geometricMean(members.filter(counts).map(measure));
    return own.length > 1 ? [...own, [`**geometric mean of ${own.length} ${group}**`, mean]] : own;
  });
  const columns = ratios
    .filter(({ between }) => entered(races, ...between))
    .map((one): Column<Line> => [one.heading, ([, value]) => (one.show ?? times)(value(one))]);
  return columns.length > 0 ? table(title, lines, [['', ([label]) => label], ...columns]) : '';
}

/** Every figure of races between calls of `decompose`. */
export function callTables(races: Race[]): string[] {
  return [
    figureTable('Second call, ms', races, 'warmMs'),
    figureTable('First call, ms', races, 'coldMs'),
    figureTable('Atoms', races, 'atoms'),
    figureTable('SNR', races, 'snrDb'),
    figureTable('Peak memory', races, 'peakBytes'),
    missingNotes(races),
  ];
}
