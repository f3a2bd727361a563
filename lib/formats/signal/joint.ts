// How the command and the queue pursue a signal's channels jointly.

import { decomposeChannels } from '../../decompose';
import type { Decomposition, JointDecomposition, Options } from '../../types';
import { allChannels } from '../audio/read';
import type { HeldSignal } from './reading';

/** How the pursuit ended, for all channels together. */
export type JointOutcome = Omit<JointDecomposition, 'channels'>;

/** A channel's samples, and what has been made of them. */
export type Decomposed = [samples: Float64Array, decomposition: Decomposition];

export async function decomposeJointly(
  signal: HeldSignal,
  options: Options,
): Promise<{ outcome: JointOutcome; channels: Decomposed[] }> {
  const { channels: inputs } = await allChannels(signal);
  const { channels, ...outcome } = await decomposeChannels(inputs, options);
  return { outcome, channels: channels.map((one, channel) => [inputs[channel], one]) };
}
