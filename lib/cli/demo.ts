// What `npm start` runs: `multigabor decompose`, on a built-in signal unless a file is named.

import type { HeldSignal } from '../formats/signal/reading';
import { type DecomposeFlags, decomposeFile, decomposeInput } from './decompose';
import { demoAudio } from './demo-audio';
import { print } from './files';
import { decomposeCommand } from './program';
import { buildLine } from './report';
import { run } from './run';

async function loadDemo(): Promise<HeldSignal> {
  const { sampleRate, channels } = demoAudio();
  const shape = { channelCount: channels.length, length: channels[0].length };
  const words = { labels: channels.map(() => ''), units: channels.map(() => ''), warnings: [] };
  return {
    sampleRate,
    audioRate: sampleRate,
    ...shape,
    ...words,
    take: async (channel) => channels[channel],
  };
}

async function demonstrate(input: string | undefined, flags: DecomposeFlags): Promise<void> {
  // npm runs scripts in the package's folder, and notes where the user was.
  if (process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);
  if (input !== undefined || flags.input !== undefined) await decomposeFile(input, flags);
  else await decomposeInput('Tones and clicks', loadDemo, flags);
  if (!flags.json) await print([buildLine()]);
}

run(decomposeCommand().name('npm start --').action(demonstrate));
