// MPTK's window on MPTK's grid, as a dictionary of ours with exactly the same atoms.

import type { Dictionary } from '../../types';
import type { Budget } from '../budget';
import { grouped } from '../text';
import type { Grid } from './blocks';
import { samplesOf, type Window } from './windows';

export interface Placement extends Grid {
  window: Window;
}

/** A length costs a file nothing. This is 256 times the longest window among MPTK's examples. */
const mostWindowSamples = 2 ** 22;
/** MPTK's samples, ours, and the two copies by which the core checks them. */
const bytesPerSample = 4 * 8;

/**
 * Adds nothing to a sound, but `edges: 'inside'` keeps it in the signal. So it stands for a zero at
 * a window's end, which MPTK keeps there too, and ahead of a window it bars the frames before
 * MPTK's offset.
 */
export const trace = 1e-100;

/** The samples of the whole hops before the offset. */
function leadOf({ offset, hop }: Placement): number {
  return offset - (offset % hop);
}

/** The sample near the window's middle that falls on our frames, which are the multiples of the hop. */
export function centreOf({ window: { length }, offset, hop }: Placement): number {
  const start = offset % hop;
  const nearest = hop * Math.round((start + length / 2) / hop) - start;
  // Past the window's end, the last atom's centre could lie outside the signal.
  return nearest < length ? nearest : nearest - hop;
}

/** Of our window, which is padded to reach equally far to both sides of its centre. */
function paddedSize(placement: Placement): number {
  const centre = centreOf(placement);
  const ends = [-leadOf(placement), placement.window.length - 1];
  return 2 * Math.max(...ends.map((end) => Math.abs(end - centre))) + 1;
}

/** Call it before `dictionaryOf`. Returns the bytes that the windows will take. */
export function checkWindowSizes(placements: Placement[], budget: Budget): number {
  const samples = placements.reduce((sum, one) => sum + paddedSize(one), 0);
  if (!(samples <= mostWindowSamples)) {
    throw new Error(
      `its windows, shifts and offsets come to ${grouped(samples)} samples, and at most ` +
        `${grouped(mostWindowSamples)} are read`,
    );
  }
  budget.need(bytesPerSample * samples, 'making its windows');
  return bytesPerSample * samples;
}

export function dictionaryOf(placement: Placement): Dictionary {
  const samples = samplesOf(placement.window);
  const [centre, size] = [centreOf(placement), paddedSize(placement)];
  const window = new Float64Array(size);
  const placeOf = (t: number) => (t - centre + size) % size;
  for (let t = 0; t < samples.length; t++) window[placeOf(t)] = samples[t];
  for (const t of [-leadOf(placement), 0, samples.length - 1]) window[placeOf(t)] ||= trace;
  return { window, hop: placement.hop, fftSize: placement.fftSize };
}
