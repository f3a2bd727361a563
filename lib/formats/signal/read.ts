import { type Checks, properties } from '../../check';
import { controlChecks, settingChecks } from '../../options';
import { pathInput } from '../audio/io/input';
import { limitsOf } from '../audio/open';
import { allChannels } from '../audio/read';
import { naming } from '../errors';
import { choiceChecks, holdSignal } from './hold';
import type { ReadSignalOptions, Signal } from './types';

const checks: Checks<ReadSignalOptions> = {
  ...choiceChecks,
  maxMemory: settingChecks.maxMemory,
  signal: controlChecks.signal,
};

/**
 * Reads EDF, BDF, a text table, a .npy array, raw floats or audio, whichever the bytes turn out to
 * be, without holding up the event loop. Any error names the file.
 */
export async function readSignal(path: string, options: ReadSignalOptions = {}): Promise<Signal> {
  // `paths.map(readSignal)` passes an index.
  const given = typeof options === 'number' ? {} : options;
  const { maxMemory, signal, ...choices } = properties('options', given, checks);
  const limits = limitsOf({ maxMemory, signal });
  const read = async () => {
    const held = await holdSignal((budget) => pathInput(path, budget), choices, limits);
    return { ...(await allChannels(held)), labels: held.labels, units: held.units };
  };
  return naming(path, read, signal);
}
