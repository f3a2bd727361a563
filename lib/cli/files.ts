// The command's input and output: files, or the standard streams where a name is "-".

import { extname } from 'node:path';
import { type Opener, pathInput } from '../formats/audio/io/input';
import { streamInput } from '../formats/audio/io/stream-input';
import { limitsOf } from '../formats/audio/open';
import type { Audio } from '../formats/audio/types';
import { type WavEncoding, wavContent } from '../formats/audio/write';
import { naming } from '../formats/errors';
import { checkOutputs, type Output, writeOutputs } from '../formats/output';
import { holdSignal } from '../formats/signal/hold';
import type { HeldSignal } from '../formats/signal/reading';
import type { SignalChoices } from '../formats/signal/types';
import { UsageError, warn } from './terminal';

export function nameOf(input: string): string {
  return input === '-' ? 'standard input' : input;
}

export function standardInput(): typeof process.stdin {
  if (process.stdin.isTTY) throw new UsageError('"-" reads a pipe or a file, not the keyboard');
  return process.stdin;
}

/** Reads a recording, for work on one channel at a time. */
export function loadSignal(
  input: string,
  choices: SignalChoices,
  maxMemory?: number,
): Promise<HeldSignal> {
  const stream = input === '-' && standardInput();
  const opener: Opener = (budget) =>
    stream ? streamInput(stream, budget) : pathInput(input, budget);
  return naming(nameOf(input), () => holdSignal(opener, choices, limitsOf({ maxMemory })));
}

/** Any name will do for a WAV, but for one that promises something else. */
export function checkWavName(path: string): void {
  if (/^\.(aif[fc]?|flac|mp3|m4a|og[ga]|opus|json|arrow|csv|xml|png|svg)$/i.test(extname(path))) {
    throw new UsageError(`${path}: sound is written as WAV, so give it a name that ends in .wav`);
  }
  if (/^\.([eb]df|npy|txt|tsv|f32|f64|raw|bin|html)$/i.test(extname(path))) {
    warn(`${path}: samples are written as WAV, whatever the name`);
  }
}

export async function checkPaths(outputs: string[], inputs: string[]): Promise<void> {
  if ([...outputs, ...inputs].includes('')) throw new UsageError("a file's name is empty");
  const files = outputs.filter((path) => path !== '-');
  if (outputs.length > files.length + 1) {
    throw new UsageError('only one output can go to standard output');
  }
  if (outputs.length > files.length && process.stdout.isTTY) {
    throw new UsageError('"-" writes to a pipe or a file, not to the terminal');
  }
  const sources = inputs.map((path) => (path === '-' ? '/dev/stdin' : path));
  await checkOutputs(files, sources).catch((error) => {
    throw error.code === 'ERR_OUTPUT_CLASH' ? new UsageError(error.message) : error;
  });
}

export function wavOutput(path: string, audio: Audio, encoding?: WavEncoding): Output {
  const name = path === '-' ? 'standard output' : path;
  const onClip = (message: string) => warn(`${name}: ${message}; --encoding float64 never clips`);
  const onRound = (message: string) => warn(`${name}: ${message}`);
  return { path, content: wavContent(audio, { encoding, onClip, onRound }) };
}

function toStandardOutput(content: Output['content']): Promise<void> {
  return naming('standard output', async () => {
    for (const piece of content) {
      await new Promise<void>((resolve, reject) => {
        process.stdout.write(piece, (error) => (error ? reject(error) : resolve()));
      });
    }
  });
}

export function print(lines: readonly string[]): Promise<void> {
  return toStandardOutput([`${lines.join('\n')}\n`]);
}

/** Lets `work` clean up, by an abort, before a signal ends the process. */
async function interruptible(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const names = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  const controller = new AbortController();
  const interrupt = (name: string) => {
    controller.abort();
    // Dying of the signal, unlike an exit code, also stops a shell's loop.
    process.kill(process.pid, name);
  };
  for (const name of names) process.once(name, interrupt);
  try {
    await work(controller.signal);
  } finally {
    for (const name of names) process.off(name, interrupt);
  }
}

export async function save(outputs: readonly Output[]): Promise<void> {
  const files = outputs.filter(({ path }) => path !== '-');
  await interruptible((signal) => writeOutputs(files, { signal }));
  const piped = outputs.find(({ path }) => path === '-');
  if (piped) await toStandardOutput(piped.content);
}
