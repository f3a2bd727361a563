import type { BookFile } from '../formats/book';
import { dictionaryName, summarize } from '../formats/summary';
import { buildInfo, defaultDictionaries, windowNames } from '../index';
import { loadBook } from './books';
import { nameOf, print } from './files';
import { bookLines, buildLine, channelsJson } from './report';

function installationLines(): string[] {
  return [
    buildLine(),
    `Default dictionaries: ${defaultDictionaries.map(dictionaryName).join(':')}`,
    `Windows: ${windowNames().join(', ')}`,
  ];
}

function bookJson(file: BookFile) {
  const { sampleRate, channels } = file;
  const [{ length, phase, edges, dictionaries }] = channels;
  return {
    sampleRate,
    length,
    phase,
    edges,
    dictionaries: dictionaries.map(dictionaryName),
    channels: channelsJson(file).map((channel, at) => ({
      ...channel,
      atomsByDictionary: summarize(channels[at], sampleRate).map(({ atoms }) => atoms),
    })),
  };
}

export interface InfoFlags {
  json?: boolean;
  maxMemory?: number;
}

export async function info(input: string | undefined, { json, maxMemory }: InfoFlags) {
  if (input === undefined) return print(json ? [JSON.stringify(buildInfo())] : installationLines());
  const file = await loadBook(input, { maxMemory });
  return print(json ? [JSON.stringify(bookJson(file))] : bookLines(nameOf(input), file));
}
