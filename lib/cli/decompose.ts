import { basename } from 'node:path';
import { discardSamples } from '../formats/audio/io/channel-buffer';
import type { WavEncoding } from '../formats/audio/write';
import { type BookFile, checkBookFormat } from '../formats/book';
import { naming } from '../formats/errors';
import type { Output } from '../formats/output';
import { type Decomposed, decomposeJointly, type JointOutcome } from '../formats/signal/joint';
import type { HeldSignal } from '../formats/signal/reading';
import { meanWarning, settingsFor } from '../formats/signal/settings';
import type { ChannelName, RawLayout } from '../formats/signal/types';
import { rounded } from '../formats/text';
import { decompose } from '../index';
import type { Book, Options, Settings } from '../types';
import { bookFormatOf, bookOutput } from './books';
import { checkPaths, checkWavName, loadSignal, nameOf, print, save, wavOutput } from './files';
import { pictureFormatOf, pictureOutput, subtract } from './plot';
import { ProgressBar } from './progress';
import { assumedLine, bookLines, buildLine, channelsJson, shortfall, soundLine } from './report';
import { type PursuitFlags, settingsOf, windowFiles } from './settings';
import { note, UsageError, warn } from './terminal';

export interface DecomposeFlags extends PursuitFlags {
  input?: string;
  channels?: ChannelName[];
  rate?: number;
  raw?: RawLayout;
  joint?: boolean;
  output?: string;
  residual?: string;
  book?: string[];
  plot?: string[];
  encoding?: WavEncoding;
  json?: boolean;
  verbose?: boolean;
}

/** Checks the outputs' names and returns them. */
function outputPaths({ output, residual, book = [], plot = [], json }: DecomposeFlags): string[] {
  const sounds = [output, residual].filter((path) => path !== undefined);
  sounds.forEach(checkWavName);
  book.forEach(bookFormatOf);
  plot.forEach(pictureFormatOf);
  const paths = [...sounds, ...book, ...plot];
  if (json && paths.includes('-')) throw new UsageError('--json needs standard output for itself');
  return paths;
}

function channelName(name: string, channel: number, { labels }: HeldSignal): string {
  return labels.length > 1 ? `${name}, channel ${labels[channel] || channel}` : name;
}

/** A channel's book, and those of its sounds that some output needs. */
interface Result {
  book: Book;
  approximation?: Float64Array;
  residual?: Float64Array;
  warning?: string;
}

async function resultOf(
  [samples, { approximation, ...book }]: Decomposed,
  options: Options,
  flags: DecomposeFlags,
): Promise<Result> {
  const result: Result = { book, warning: await meanWarning(samples, options) };
  const needsResidual = flags.residual !== undefined || flags.plot !== undefined;
  if (needsResidual) result.residual = subtract(samples, approximation);
  else discardSamples(samples);
  if (flags.output !== undefined) result.approximation = approximation;
  else discardSamples(approximation);
  return result;
}

async function decomposeChannels(
  name: string,
  recording: HeldSignal,
  settings: Settings,
  flags: DecomposeFlags,
): Promise<{ results: Result[]; joint?: JointOutcome }> {
  const bar = new ProgressBar(flags.joint ? 1 : recording.channelCount);
  const results: Result[] = [];
  try {
    if (flags.joint) {
      const options = { ...settings, onProgress: bar.listener(0) };
      const { channels, outcome } = await naming(name, () => decomposeJointly(recording, options));
      for (const channel of channels) results.push(await resultOf(channel, options, flags));
      return { results, joint: outcome };
    }
    for (let channel = 0; channel < recording.channelCount; channel++) {
      const options = { ...settings, onProgress: bar.listener(channel) };
      const run = async () => {
        const samples = await recording.take(channel);
        return resultOf([samples, await decompose(samples, options)], options, flags);
      };
      results.push(await naming(channelName(name, channel, recording), run));
    }
  } finally {
    bar.clear();
  }
  return { results };
}

async function outputsOf(
  name: string,
  file: BookFile,
  results: Result[],
  { output, residual, book = [], plot = [], encoding }: DecomposeFlags,
): Promise<Output[]> {
  const { sampleRate } = file;
  const approximations = results.flatMap((result) => result.approximation ?? []);
  const residuals = results.flatMap((result) => result.residual ?? []);
  const outputs: Output[] = [];
  const addSound = (path: string | undefined, channels: Float64Array[]) => {
    if (path !== undefined) outputs.push(wavOutput(path, { sampleRate, channels }, encoding));
  };
  addSound(output, approximations);
  addSound(residual, residuals);
  for (const path of book) outputs.push(await bookOutput(path, file));
  const picture = { title: basename(name), residuals };
  for (const path of plot) outputs.push(await pictureOutput(path, file, picture));
  return outputs;
}

/** Runs a step, tells its time if asked to, and returns its result and its seconds. */
async function timed<T>(step: string, verbose: boolean, work: () => Promise<T>) {
  const start = performance.now();
  const result = await work();
  const seconds = (performance.now() - start) / 1000;
  if (verbose) note(`${step} took ${rounded(seconds)} s`);
  return [result, seconds] as const;
}

/** All of the subcommand but finding the input, which `load` provides. */
export async function decomposeInput(
  input: string,
  load: typeof loadSignal,
  flags: DecomposeFlags,
): Promise<void> {
  const { json = false, verbose = false } = flags;
  const name = nameOf(input);
  const paths = outputPaths(flags);
  const given = await settingsOf(flags);
  await checkPaths(paths, [input, ...windowFiles(flags)]);

  if (verbose) note(buildLine());
  const choices = { sampleRate: flags.rate, channels: flags.channels, raw: flags.raw };
  const [recording] = await timed('Reading', verbose, () => load(input, choices, flags.maxMemory));
  for (const warning of recording.warnings) warn(`${name}: ${warning}`);
  const { sampleRate, labels, units } = recording;
  const { settings, assumed } = settingsFor(recording, given);
  if (Object.keys(assumed).length > 0) note(assumedLine(name, assumed));
  if (verbose) note(soundLine(name, sampleRate, recording.length, recording.channelCount));
  for (const path of flags.book ?? []) {
    await naming(path, () => checkBookFormat(bookFormatOf(path), sampleRate, settings));
  }
  const [{ results, joint }, seconds] = await timed('Decomposing', verbose, () =>
    decomposeChannels(name, recording, settings, flags),
  );
  const file = { sampleRate, labels, units, channels: results.map(({ book }) => book) };
  await timed('Writing', verbose, async () => save(await outputsOf(name, file, results, flags)));

  const lines = json
    ? [JSON.stringify({ sampleRate, seconds, channels: channelsJson(file), joint })]
    : [...bookLines(name, file, joint), `Decomposed in ${rounded(seconds)} s`];
  if (paths.includes('-')) lines.forEach(note);
  else await print(lines);
  for (const [channel, { book, warning }] of results.entries()) {
    for (const reason of [warning, !joint && shortfall(book, -flags.snr, settings.reset)]) {
      if (reason) warn(`${channelName(name, channel, recording)}: ${reason}`);
    }
  }
  const reason = joint && shortfall({ ...results[0].book, ...joint }, -flags.snr, settings.reset);
  if (reason) warn(`${name}: ${reason}`);
}

export function decomposeFile(operand: string | undefined, flags: DecomposeFlags): Promise<void> {
  if (operand !== undefined && flags.input !== undefined) {
    throw new UsageError(`give one input, not both ${operand} and -i ${flags.input}`);
  }
  const input = operand ?? flags.input;
  if (!input) throw new UsageError('which recording? Try: multigabor decompose song.wav');
  return decomposeInput(input, loadSignal, flags);
}
