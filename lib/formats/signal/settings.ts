// How the command and the queue fit their settings to the signal in hand.

import { dictionariesFor } from '../../dictionaries';
import type { Settings } from '../../types';
import type { Pace } from '../pace';
import { rounded } from '../text';
import type { HeldSignal } from './reading';

export interface FileSettings extends Omit<Settings, 'dictionaries'> {
  /** `auto` stands for `dictionariesFor` the signal. */
  dictionaries?: Settings['dictionaries'] | 'auto';
}

/** Measured signals have any rate, start and end anywhere, and sit on an offset that drifts. */
const measuredDefaults = { dictionaries: 'auto', edges: 'zeros', detrend: 'linear' } as const;

export type AssumedSettings = Partial<typeof measuredDefaults>;

/** The settings for a signal, and those of them that its kind has decided. */
export function settingsFor(signal: HeldSignal, given: FileSettings) {
  const open = Object.entries(signal.audioRate ? {} : measuredDefaults).filter(
    ([name]) => given[name as keyof AssumedSettings] === undefined,
  );
  const assumed: AssumedSettings = Object.fromEntries(open);
  const { dictionaries, ...rest } = { ...given, ...assumed };
  const { sampleRate, length } = signal;
  const settings: Settings = {
    ...rest,
    dictionaries: dictionaries === 'auto' ? dictionariesFor({ sampleRate, length }) : dictionaries,
  };
  return { settings, assumed };
}

const sliceLength = 2 ** 18;

/** A warning, if the mean holds most of the energy and so would meet much of the target alone. */
export async function meanWarning(samples: Float64Array, { detrend }: Settings, pace?: Pace) {
  if (detrend !== undefined && detrend !== 'none') return undefined;
  let [sum, energy] = [0, 0];
  for (let first = 0; first < samples.length; first += sliceLength) {
    const [part, partEnergy] = sumsOf(samples.subarray(first, first + sliceLength));
    sum += part;
    energy += partEnergy;
    await pace?.();
  }
  const mean = sum / samples.length;
  const share = (mean * sum) / energy;
  if (!(share > 0.5) || samples.length < 2) return undefined;
  return (
    `its mean of ${rounded(mean)} holds ${rounded(100 * share, 4)} % of its energy, and the atoms ` +
    'go to that first; take it out with --detrend mean or --detrend linear'
  );
}

function sumsOf(samples: Float64Array): [sum: number, energy: number] {
  let sum = 0;
  let energy = 0;
  for (let at = 0; at < samples.length; at++) {
    sum += samples[at];
    energy += samples[at] * samples[at];
  }
  return [sum, energy];
}
