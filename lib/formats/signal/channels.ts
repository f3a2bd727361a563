// Which channels are read, and at what rate.

import { type Check, integerFrom } from '../../check';
import { outOfRange, withCode, wrongType } from '../../errors';
import { nearest } from '../../suggest';
import { invalidSignal } from '../errors';
import { counted, hertz, listed, quoted } from '../text';
import type { Reading } from './reading';
import type { ChannelName } from './types';

export const channelName: Check<ChannelName> = (name, value) => {
  if (typeof value === 'number') return integerFrom(0)(name, value);
  if (typeof value !== 'string') throw wrongType(name, 'a label or an index', value);
  return value;
};

function refusal(message: string): RangeError {
  return withCode(new RangeError(message), 'ERR_OUT_OF_RANGE');
}

export function channelIndex(name: ChannelName, labels: readonly string[]): number {
  const named = labels.filter(Boolean);
  const choice = () =>
    `it has ${counted(labels.length, 'channel')}, counted from 0` +
    (named.length > 0 ? `: ${listed(named.map(quoted))}` : ' and without labels');
  if (typeof name === 'number') {
    if (name < labels.length) return name;
    throw refusal(`there is no channel ${name}; ${choice()}`);
  }
  const matching = (plain: (label: string) => string) =>
    [...labels.keys()].filter((at) => labels[at] && plain(labels[at]) === plain(name));
  const exact = matching(String);
  const found = exact.length > 0 ? exact : matching((label) => label.trim().toLowerCase());
  if (found.length === 1) return found[0];
  if (found.length > 1) {
    throw refusal(`channels ${listed(found)} are all labelled ${quoted(name)}; pick one by index`);
  }
  // As in "EEG C3-REF" for "C3".
  const meant = named.find((label) => label.split(/\W+/).includes(name)) ?? nearest(name, named);
  const hint = meant ? `did you mean ${quoted(meant)}?` : choice();
  throw refusal(`no channel is labelled ${quoted(name)}; ${hint}`);
}

/** The indices of the named channels, in the order given. Without names, those of all. */
export function pickChannels(labels: readonly string[], { channels, warnings }: Reading): number[] {
  if (!channels) return [...labels.keys()];
  if (channels.length === 0) throw outOfRange('channels', 'at least one channel', channels);
  const picked = channels.map((name) => channelIndex(name, labels));
  const twice = picked.find((index, at) => picked.indexOf(index) < at);
  if (twice !== undefined) throw refusal(`channel ${twice} is picked twice`);
  for (const name of channels) {
    if (typeof name !== 'number' || labels[name] === String(name)) continue;
    if (!labels.includes(String(name))) continue;
    const label = quoted(labels[name]);
    warnings.push(`${name} is an index, so it picks the channel ${label}, not "${name}"`);
  }
  return picked;
}

/** The caller's rate, or else the file's `own`. `lack` words what a file without one lacks. */
export function rateOf(reading: Reading, own: number | undefined, lack = 'no rate'): number {
  const { sampleRate = own, warnings } = reading;
  if (sampleRate === undefined) {
    throw invalidSignal(`it has ${lack}; give its sample rate with --rate or sampleRate`);
  }
  if (own !== undefined && Math.abs(sampleRate / own - 1) > 1e-9) {
    warnings.push(`its own rate is ${hertz(own)}, but it is read at ${hertz(sampleRate)}`);
  }
  return sampleRate;
}
