// The rate that a column of times gives. They are rounded, so they are even only within a margin.

import type { Pace } from '../../pace';
import { rounded } from '../../text';

const sliceLength = 2 ** 15;

async function eachOf(count: number, pace: Pace, visit: (at: number) => void): Promise<void> {
  for (let first = 0; first < count; first += sliceLength) {
    for (let at = first; at < Math.min(count, first + sliceLength); at++) visit(at);
    await pace();
  }
}

/** The last decimal place that any of the times uses. */
async function precisionOf(times: Float64Array, pace: Pace): Promise<number> {
  let scale = 1;
  await eachOf(times.length, pace, (at) => {
    while (scale < 1e15 && Math.abs(times[at] * scale - Math.round(times[at] * scale)) > 1e-3) {
      scale *= 10;
    }
  });
  return 1 / scale;
}

/** The plainest rate that is within a share of `rate`: whole, or else short, or with a short step. */
function plainRate(rate: number, share: number): number {
  const candidates = [Math.round(rate)];
  for (let digits = 1; digits < 16; digits++) {
    candidates.push(Number(rate.toPrecision(digits)), 1 / Number((1 / rate).toPrecision(digits)));
  }
  return candidates.find((candidate) => Math.abs(candidate / rate - 1) <= share) ?? rate;
}

export type Spacing = { rate: number } | { row: number; cause: string };

/** The rate in hertz, or the first row that is out of step. `seconds` are those of their unit. */
export async function spacingOf(
  times: Float64Array,
  seconds: number,
  pace: Pace,
): Promise<Spacing> {
  const { length } = times;
  const span = times[length - 1] - times[0];
  const mean = span / (length - 1);
  const steps = times.slice(1, 1024).map((time, at) => time - times[at]);
  const median = steps.sort()[steps.length >> 1];
  // The mean is the better guess, unless the times jump.
  const step = Math.abs(mean - median) <= 0.51 * mean ? mean : median;
  const precision = await precisionOf(times, pace);

  let [broken, worst, stray, widest] = [0, 0, 0, 0];
  await eachOf(length, pace, (at) => {
    if (at === 0 || broken) return;
    if (!(step > 0 && Math.abs((times[at] - times[at - 1]) / step - 1) < 0.5)) broken = at;
    const miss = Math.abs(times[at] - times[0] - at * mean);
    // Programs also round to six digits, or to single precision.
    const margin = Math.min(step / 2, precision + 1e-5 * Math.abs(times[at])) + step / 50;
    if (miss > margin && miss > worst) [worst, stray] = [miss, at];
    widest = Math.max(widest, miss);
  });
  if (broken) {
    const taken = rounded(times[broken] - times[broken - 1], 4);
    const usually = step > 0 ? `, and elsewhere by ${rounded(median || step, 4)}` : '';
    return { row: broken, cause: `they go on by ${taken} here${usually}` };
  }
  if (stray) {
    return { row: stray, cause: `this one is ${rounded(worst / step, 2)} of a step out of line` };
  }
  const noise = 4 * Number.EPSILON * Math.max(Math.abs(times[0]), Math.abs(times[length - 1]));
  return { rate: plainRate(1 / (mean * seconds), (2 * widest + noise) / span) };
}
