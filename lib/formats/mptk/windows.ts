// MPTK's windows. Unlike ours they start at index 0, and most are symmetric about (length − 1) / 2.

import { suggestion } from '../../suggest';
import { quoted } from '../text';

export interface Window {
  type: string;
  /** MPTK's `windowopt`. */
  option: number;
  length: number;
}

/** A window's sample `t`, before it is scaled to unit energy. */
type Shape = (t: number) => number;

export const dirac: Window = { type: 'rectangle', option: 0, length: 1 };

/** Beyond this, MPTK's own Bessel function strays: by 1e-5 at 8, and altogether at 12. */
export const largestKbdOption = 6;

export function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-18 * sum; k++) {
    term *= (x / (2 * k)) ** 2;
    sum += term;
  }
  return sum;
}

/** Where on its arc, from 0 to 1, term `j` of a Kaiser-Bessel derived window lies. */
export function kaiserArc(j: number, length: number): number {
  return Math.sqrt(1 - ((4 * j) / length - 1) ** 2);
}

function kaiserBessel(length: number, option: number): Shape {
  const term = (j: number) => besselI0(Math.PI * option * kaiserArc(j, length));
  const sums = new Float64Array(length >> 1);
  for (let j = 0; j < sums.length; j++) sums[j] = (sums[j - 1] ?? 0) + term(j);
  return (t) => (2 * t === length - 1 ? term(t) : Math.sqrt(sums[Math.min(t, length - 1 - t)]));
}

function cosines(length: number, ...weights: number[]): Shape {
  const step = (2 * Math.PI) / (length - 1);
  return (t) => weights.reduce((sum, weight, k) => sum + weight * Math.cos(k * step * t), 0);
}

/** The option packs the filter's order, in hundredths if negative, and its damping as decimals. */
function gamma(option: number): Shape {
  const whole = Math.floor(Math.abs(option));
  const order = option === 0 ? 4 : option < 0 ? whole / 100 : whole;
  const damping = option === 0 ? 850 : 10000 * (Math.abs(option) - whole);
  return (t) => (t / 16000) ** (order - 1) * Math.exp((-damping * t) / 16000);
}

function formant(s: number): number {
  return 10 ** (-5 * s) * (s <= 1 / 4 ? Math.sin(2 * Math.PI * s) ** 2 : 1);
}

/** A shape that declares no `option` has none. */
const shapes: Record<string, (length: number, option: number) => Shape> = {
  rectangle: () => () => 1,
  triangle: (length) => (t) => Math.min(t, length - 1 - t),
  cosine: (length) => (t) => Math.sin((Math.PI * t) / (length - 1)),
  pbcosine: (length) => (t) => Math.sin((Math.PI * (t + 1 / 2)) / length),
  hanning: (length) => cosines(length, 1, -1),
  hamming: (length) => cosines(length, 0.54, -0.46),
  blackman: (length) => cosines(length, 0.42, -0.5, 0.08),
  flattop: (length) => cosines(length, 0.2156, -0.416, 0.2781, -0.0836, 0.0069),
  fof: (length) => (t) => formant((t + 1) / (length + 1)),
  hamgen: (length, option) => cosines(length, option, option - 1),
  gauss: (length, option) => (t) =>
    Math.exp(-((t - (length - 1) / 2) ** 2) / (2 * (option || 0.02) * (length + 1) ** 2)),
  exponential: (length, option) => (t) => Math.exp((-(option || Math.log(1e4)) * t) / (length - 1)),
  kbd: kaiserBessel,
  gamma: (_, option) => gamma(option),
};

export const windowTypes = Object.keys(shapes);

export function checkWindowType(type: string): void {
  if (Object.hasOwn(shapes, type)) return;
  throw new Error(`MPTK has no window ${quoted(type)}. ${suggestion(type, windowTypes)}`);
}

export function takesOption(type: string): boolean {
  return shapes[type].length === 2;
}

export function shapeOf({ type, option, length }: Window): Shape {
  return shapes[type](length, option);
}

function windowName({ type, option, length }: Window): string {
  return `the ${type} window of length ${length}${takesOption(type) ? ` and option ${option}` : ''}`;
}

/** Why MPTK's window is not the one of its formula, which has that peak, if it is not. */
export function faultOf({ type, option }: Window, peak = 1): string | undefined {
  if (option < 0 && ['gauss', 'exponential', 'kbd'].includes(type)) return 'has a negative option';
  if (type === 'kbd' && option > largestKbdOption) {
    return `cannot be matched: MPTK follows its formula only for options from 0 to ${largestKbdOption}`;
  }
  // What is left of cosines that cancel is rounding. A gamma window fails once its squares do.
  if (peak < (type === 'gamma' ? 1e-150 : 1e-12)) return 'is all zeros';
  return peak < 1e150 ? undefined : 'is not finite';
}

/** The window at unit energy. */
export function samplesOf(window: Window): Float64Array {
  const check = (peak?: number) => {
    const fault = faultOf(window, peak);
    if (fault) throw new Error(`${windowName(window)} ${fault}`);
  };
  check();
  const shape = shapeOf(window);
  const samples = new Float64Array(window.length);
  let [peak, energy] = [0, 0];
  for (let t = 0; t < samples.length; t++) {
    samples[t] = shape(t);
    peak = Math.max(peak, Math.abs(samples[t]));
    energy += samples[t] ** 2;
  }
  check(peak);
  for (let t = 0; t < samples.length; t++) samples[t] /= Math.sqrt(energy);
  return samples;
}
