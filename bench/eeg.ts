// Seeded epochs like those of a sleep EEG, in microvolts.

import { seededRandom } from './signal';

export const eegRate = 128;
export const epochLength = 20 * eegRate;

type Range = [least: number, most: number];

/** How many an epoch has, and their hertz, their width at half the peak, and their amplitude. */
const events: { count: number; hertz: Range; seconds: Range; amplitude: Range }[] = [
  // Spindles, slow waves, runs of alpha, and sharp waves.
  { count: 2, hertz: [11, 15], seconds: [0.5, 1.5], amplitude: [20, 50] },
  { count: 2, hertz: [0.7, 2], seconds: [0.6, 2], amplitude: [40, 90] },
  { count: 1, hertz: [8, 11], seconds: [2, 5], amplitude: [10, 20] },
  { count: 1, hertz: [4, 9], seconds: [0.08, 0.2], amplitude: [40, 80] },
];

/** Noise whose power falls as 1/f from 0.5 to 32 Hz, and faster above: a low-pass for each octave. */
function addBackground(samples: Float64Array, random: () => number): void {
  for (let corner = 0.5; corner <= 32; corner *= 2) {
    const memory = Math.exp((-2 * Math.PI * corner) / eegRate);
    let state = 0;
    for (let at = -eegRate; at < samples.length; at++) {
      state = memory * state + Math.sqrt(1 - memory ** 2) * (2 * random() - 1);
      if (at >= 0) samples[at] += 8 * state;
    }
  }
}

export function epoch(seed: number): Float64Array {
  const random = seededRandom(Math.imul(seed + 1, 0x9e3779b9));
  const within = ([least, most]: Range) => least + (most - least) * random();
  const samples = new Float64Array(epochLength);
  addBackground(samples, random);
  for (const event of events.flatMap((kind) => Array<typeof kind>(kind.count).fill(kind))) {
    const [hertz, width, amplitude] = [event.hertz, event.seconds, event.amplitude].map(within);
    const [time, phase] = [within([0, epochLength / eegRate]), within([0, 2 * Math.PI])];
    for (let at = 0; at < epochLength; at++) {
      const offset = at / eegRate - time;
      const envelope = amplitude * 2 ** -(((2 * offset) / width) ** 2);
      samples[at] += envelope * Math.cos(2 * Math.PI * hertz * offset + phase);
    }
  }
  return samples;
}
