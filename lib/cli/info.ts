import type { BookFile } from '../formats/book';
import { dictionaryName, summarize } from '../formats/summary';
import { buildInfo, defaultDictionaries, windowNames } from '../index';
import { loadBook } from './books';
import { nameOf, print } from './files';
import { bookLines, buildLine, channelJson } from './report';

function installationLines(): string[] {
  return [
    buildLine(),
    `Default dictionaries: ${defaultDictionaries.map(dictionaryName).join(':')}`,
    `Windows: ${windowNames().join(', ')}`,
  ];
}

function bookJson({ sampleRate, channels }: BookFile) {
  const [{ length, phase, dictionaries }] = channels;
  return {
    sampleRate,
    length,
    phase,
    dictionaries: dictionaries.map(dictionaryName),
    channels: channels.map((book) => ({
      ...channelJson(book),
      atomsByDictionary: summarize(book, sampleRate).map(({ atoms }) => atoms),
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
