// The paper's second experiment: the true error by iteration, beside MPTK's exact pursuit.

import { DgtRealMp, Parbuf, type Settings } from 'multigabor';
import { type LinePanel, lineChart, type Point } from '../charts/lines';
import { palette } from '../charts/page';
import { mptkDecay } from '../peers';
import { attempt, type Missing } from '../race';
import type { Suite } from '../report';
import { greatest } from '../statistics';
import { decibels, table, whole } from '../tables';
import { blackman, type Job, noise, piano, Sound } from '../work';

const dictionaries = blackman([512, 1024, 2048], 4);

const variants = (['auto', 'never'] as const).flatMap((reset) =>
  [
    { kernelThreshold: 1e-4, colour: palette.blue },
    { kernelThreshold: 1e-3, colour: palette.green },
    { kernelThreshold: 5e-3, colour: palette.red },
  ].map(({ kernelThreshold, colour }) => ({
    name: `${kernelThreshold.toExponential()}, ${reset === 'auto' ? 'resets' : 'no resets'}`,
    settings: { kernelThreshold, reset },
    colour,
    dashed: reset === 'never',
  })),
);

interface Curve {
  points: Point[];
  resets: number;
  status: string;
}

export interface Convergence {
  label: string;
  length: number;
  exact: Point[] | Missing;
  /** One for each variant. */
  curves: Curve[];
}

/** MPTK lays no atom across an end of the signal. With silence there, both solve one problem. */
function framed({ name, samples }: Sound): Sound {
  const margin = Math.max(...dictionaries.map(({ fftSize }) => fftSize));
  const padded = new Float64Array(samples.length + 2 * margin);
  padded.set(samples, margin);
  return new Sound(name, padded);
}

/** Three decades up to `last`, evenly spaced on a logarithmic axis. */
function checkpoints(last: number): number[] {
  const counts = Array.from({ length: 61 }, (_, index) => Math.ceil(last / 10 ** (3 - index / 20)));
  return [...new Set(counts)];
}

function follow({ sound, task }: Job, settings: Settings, counts: number[]): Curve {
  const plan = new DgtRealMp(new Parbuf().set({ ...task, ...settings }), sound.samples.length);
  plan.reset(sound.samples);
  const curve: Curve = { points: [], resets: 0, status: 'running' };
  for (const count of counts) {
    curve.status = plan.step(count - (curve.points.at(-1)?.[0] ?? 0));
    const { iterations, errorDb, resets } = plan.result();
    curve.points.push([iterations, errorDb]);
    curve.resets = resets;
    if (curve.status !== 'running') break;
  }
  plan.done();
  return curve;
}

export async function* measureConvergence(
  length: number,
  maxIterations = length,
): AsyncIterable<Convergence> {
  const counts = checkpoints(maxIterations);
  for (const sound of [piano(length), noise(length)].map(framed)) {
    const job = { label: sound.name, sound, task: { dictionaries, maxIterations, errorDb: -200 } };
    const curves = variants.map(({ settings }) => follow(job, settings, counts));
    const decay = await attempt(mptkDecay, job);
    const exact =
      'missing' in decay
        ? decay
        : counts
            .filter((count) => count < decay.length)
            .map((count): Point => [count, decay[count]]);
    yield { label: sound.name, length, exact, curves };
  }
}

/** How far the error lies above the exact pursuit's. A run that has ended keeps its last error. */
export function gaps(points: Point[], exact: Convergence['exact']): Point[] {
  if ('missing' in exact) return [];
  const errorAt = (count: number) => points.findLast(([reached]) => reached <= count)?.[1] ?? 0;
  return exact.map(([count, errorDb]) => [count, errorAt(count) - errorDb]);
}

function widestGap(points: Point[], exact: Convergence['exact']): number {
  return greatest(gaps(points, exact).map(([, gap]) => Math.abs(gap)));
}

const hasResets = (variant: number) => variants[variant].settings.reset === 'auto';

function curveTable({ label, length, exact, curves }: Convergence): string {
  const last = (points: Point[]) => points.at(-1) ?? [Number.NaN, Number.NaN];
  const rows = curves.map((curve, index) => ({ ...curve, name: variants[index].name }));
  const own = table(`${label}, ${whole(length)} samples`, rows, [
    ['kernel threshold', ({ name }) => name],
    ['iterations', ({ points }) => whole(last(points)[0])],
    ['resets', ({ resets }) => whole(resets)],
    ['ended as', ({ status }) => status],
    ['error', ({ points }) => decibels(last(points)[1])],
    ['widest gap to MPTK', ({ points }) => decibels(widestGap(points, exact))],
  ]);
  if ('missing' in exact) return `${own}\n\nMPTK, ${exact.missing}: ${exact.reason}.`;
  const [iterations, errorDb] = last(exact);
  return `${own}\n\nMPTK reaches ${decibels(errorDb)} in ${whole(iterations)} iterations.`;
}

function errorPanel({ label, length, exact, curves }: Convergence): LinePanel {
  const note = 'missing' in exact ? ` (MPTK: ${exact.missing})` : '';
  return {
    title: `Error: ${label}, ${whole(length)} samples${note}`,
    curves: ['missing' in exact ? [] : exact, ...curves.map(({ points }) => points)],
  };
}

function gapPanels({ label, exact, curves }: Convergence): LinePanel[] {
  if ('missing' in exact) return [];
  const own = curves.map(({ points }, index) => (hasResets(index) ? gaps(points, exact) : []));
  return [{ title: `Above MPTK, with resets: ${label}`, curves: [gaps(exact, exact), ...own] }];
}

export const convergence: Suite<Convergence> = {
  name: 'convergence',
  tables: (results) => results.map(curveTable),
  chart: (results) =>
    lineChart(
      'True error by kernel threshold. A ring marks where a run without resets ends.',
      [{ name: 'MPTK, exact', colour: palette.grey }, ...variants],
      [results.map(errorPanel), results.flatMap(gapPanels)].filter((row) => row.length > 0),
    ),
};
