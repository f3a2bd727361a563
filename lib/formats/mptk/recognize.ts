// Which of MPTK's windows one of ours is. It is told from the samples, so it holds for named
// windows, for those of `readDictionaries`, and after either has been through a JSON book.

import { trace } from './placement';
import {
  besselI0,
  faultOf,
  kaiserArc,
  largestKbdOption,
  shapeOf,
  takesOption,
  type Window,
  windowTypes,
} from './windows';

export interface Recognized {
  window: Window;
  /** The sample of MPTK's window at which ours has its centre. */
  centre: number;
}

/** Of the peak: what the rounding of a formula and of its option can come to. */
const tolerance = 1e-11;

function peakOf(samples: Float64Array): number {
  return samples.reduce((at, one, t) => (Math.abs(one) > Math.abs(samples[at]) ? t : at), 0);
}

/** The first and last samples whose logarithms can be trusted, or their neighbours if those are few. */
function bodyOf(samples: Float64Array): [first: number, last: number] {
  const floor = 1e-3 * samples[peakOf(samples)];
  const first = samples.findIndex((one) => one >= floor);
  const last = samples.findLastIndex((one) => one >= floor);
  if (last - first >= 2) return [first, last];
  return [Math.max(first - 1, 0), Math.min(last + 1, samples.length - 1)];
}

/** Each solves a window's formula for its option, from two or three samples. */
const solvers: Record<string, (samples: Float64Array) => number> = {
  hamgen(samples) {
    const middle = samples.length >> 1;
    const cosine = Math.cos((2 * Math.PI * middle) / (samples.length - 1));
    const [edge, inner] = [samples[0], samples[middle]];
    return (inner - edge * cosine) / (2 * inner - edge * (1 + cosine));
  },
  gauss(samples) {
    const { length } = samples;
    const [[outer], inner] = [bodyOf(samples), length >> 1];
    const square = (t: number) => (t - (length - 1) / 2) ** 2;
    const fall = Math.log(samples[inner] / samples[outer]);
    return (square(outer) - square(inner)) / (2 * (length + 1) ** 2 * fall);
  },
  exponential(samples) {
    const [first, last] = bodyOf(samples);
    return ((samples.length - 1) * Math.log(samples[first] / samples[last])) / (last - first);
  },
  kbd(samples) {
    // The squares add up the terms, of which the first is 1.
    const j = samples.length >> 2;
    const term = (samples[j] ** 2 - samples[j - 1] ** 2) / samples[0] ** 2;
    let option = 0;
    for (let step = largestKbdOption / 2; step > 1e-16; step /= 2) {
      const tried = Math.PI * (option + step) * kaiserArc(j, samples.length);
      if (besselI0(tried) <= term) option += step;
    }
    return option;
  },
  gamma(samples) {
    // ln w(t) = power · ln t − rate · t + a constant.
    const [start, last] = bodyOf(samples);
    const first = Math.max(start, 1);
    const middle = (first + last) >> 1;
    const rise = (t: number) => Math.log(samples[t] / samples[first]) / (t - first);
    const bend = (t: number) => Math.log(t / first) / (t - first);
    const power = (rise(last) - rise(middle)) / (bend(last) - bend(middle));
    const hundredths = Math.round(100 * (power + 1));
    const decimals = 1.6 * ((hundredths / 100 - 1) * bend(last) - rise(last));
    return hundredths % 100 === 0 ? hundredths / 100 + decimals : -(hundredths + decimals);
  },
};

/** The options worth trying, of which the shortest is what someone will have typed. */
function optionsFor(type: string, samples: Float64Array): number[] {
  if (!takesOption(type)) return [0];
  const solved = solvers[type](samples);
  if (!Number.isFinite(solved)) return [];
  return [6, 10, 17].map((digits) => Number(solved.toPrecision(digits)));
}

function matches(samples: Float64Array, peak: number, window: Window): boolean {
  const shape = shapeOf(window);
  if (faultOf(window, Math.abs(shape(peak)))) return false;
  const scale = samples[peak] / shape(peak);
  const allowed = tolerance * Math.abs(samples[peak]);
  return scale > 0 && samples.every((one, t) => Math.abs(one - scale * shape(t)) <= allowed);
}

/** Where in `line` MPTK's window may lie. */
function* spansOf(line: Float64Array): Iterable<[start: number, end: number]> {
  for (const floor of [0, 2 * trace]) {
    const first = line.findIndex((one) => Math.abs(one) > floor);
    const end = line.findLastIndex((one) => Math.abs(one) > floor) + 1;
    yield [first, end];
    // Some of MPTK's windows count a zero at both ends, or at their start.
    yield [first - 1, end + 1];
    yield [first - 1, end];
  }
}

/** `ours` has its centre at index 0. */
export function recognize(ours: Float64Array): Recognized | undefined {
  const left = ours.length >> 1;
  // In the order of time, with room for a zero at each end.
  const line = new Float64Array(ours.length + 2);
  line.set(ours.subarray(ours.length - left), 1);
  line.set(ours.subarray(0, ours.length - left), 1 + left);
  for (const [start, end] of spansOf(line)) {
    const samples = line.subarray(start, end);
    const peak = peakOf(samples);
    for (const type of windowTypes) {
      const window = optionsFor(type, samples)
        .map((option) => ({ type, option, length: samples.length }))
        .find((candidate) => matches(samples, peak, candidate));
      if (window) return { window, centre: 1 + left - start };
    }
  }
  return undefined;
}
