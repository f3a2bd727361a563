// A job that local order divides into two segments.
import type { Dictionary } from 'multigabor';

export const longLength = 1_050_001;

/** One segment, of many blocks. */
export const dividedLength = 200_001;

export const smallDictionaries: Dictionary[] = [
  { window: 'blackman', hop: 16, fftSize: 64 },
  { window: 'hann', hop: 64, fftSize: 256 },
];
