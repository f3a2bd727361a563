// A job that local order divides into four territories, the fewest that keep two threads at work.
import type { Dictionary } from 'multigabor';

export const longLength = 1_050_001;

/** The least that local order divides. */
export const dividedLength = 525_001;

export const smallDictionaries: Dictionary[] = [
  { window: 'blackman', hop: 16, fftSize: 64 },
  { window: 'hann', hop: 64, fftSize: 256 },
];
