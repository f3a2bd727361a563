// A synthetic sleep EEG, in microvolts.

import { uniform } from './signals';

export const eegRate = 128;

export interface Burst {
  /** Seconds. */
  time: number;
  /** Seconds for which its envelope is above half its peak. */
  width: number;
  frequency: number;
  amplitude: number;
}

/** Adds a sinusoid under a Gaussian. */
export function addBurst(samples: Float64Array, burst: Burst, phase = 0): Float64Array {
  const { time, width, frequency, amplitude } = burst;
  for (let at = 0; at < samples.length; at++) {
    const offset = at / eegRate - time;
    const envelope = amplitude * 2 ** -(((2 * offset) / width) ** 2);
    samples[at] += envelope * Math.cos(2 * Math.PI * frequency * offset + phase);
  }
  return samples;
}

/** Noise whose power falls as 1/f from 0.5 Hz on, at a root mean square of `size`. */
export function background(length: number, size: number, seed = 0): Float64Array {
  const random = uniform(seed);
  const samples = new Float64Array(length);
  // Each octave's low-pass filter adds the same power.
  for (let corner = 0.5; corner < eegRate / 2; corner *= 2) {
    const memory = Math.exp((-2 * Math.PI * corner) / eegRate);
    let state = random();
    for (let at = 0; at < length; at++) {
      state = memory * state + Math.sqrt(1 - memory ** 2) * random();
      samples[at] += state;
    }
  }
  const power = samples.reduce((sum, sample) => sum + sample ** 2, 0) / length;
  return samples.map((sample) => (sample * size) / Math.sqrt(power));
}
