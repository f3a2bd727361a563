import type { WavEncoding } from '../formats/audio/write';
import type { BookFile } from '../formats/book';
import { naming } from '../formats/errors';
import { summarize } from '../formats/summary';
import { synthesize } from '../index';
import type { Layers } from './arguments';
import { loadBook } from './books';
import { checkPaths, checkWavName, nameOf, save, wavOutput } from './files';
import { checkRoom } from './memory';
import { UsageError } from './terminal';

export interface SynthesizeFlags {
  output: string;
  only?: Layers;
  encoding?: WavEncoding;
  maxMemory?: number;
}

function dictionariesOf(layers: Layers, { channels, sampleRate }: BookFile): number[] {
  const lengths = summarize(channels[0], sampleRate).map(({ windowLength }) => windowLength);
  if (Array.isArray(layers)) {
    const missing = layers.find((index) => index >= lengths.length);
    if (missing === undefined) return layers;
    throw new UsageError(`--only ${missing}: its dictionaries are 0 to ${lengths.length - 1}`);
  }
  const shortest = Math.min(...lengths);
  if (shortest === Math.max(...lengths)) {
    throw new UsageError(`--only ${layers} needs windows of two lengths, and it has one`);
  }
  const wantsShortest = layers === 'transients';
  return [...lengths.keys()].filter((index) => (lengths[index] === shortest) === wantsShortest);
}

export async function synthesizeFile(input: string, flags: SynthesizeFlags): Promise<void> {
  checkWavName(flags.output);
  await checkPaths([flags.output], [input]);
  const file = await loadBook(input, { maxMemory: flags.maxMemory });
  const channels = await naming(nameOf(input), () => {
    checkRoom(file, flags.maxMemory);
    const only = flags.only && dictionariesOf(flags.only, file);
    return file.channels.map((book) => synthesize(book, { only }));
  });
  await save([wavOutput(flags.output, { sampleRate: file.sampleRate, channels }, flags.encoding)]);
}
