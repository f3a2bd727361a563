import type { Output } from '../formats/output';
import { bookFormatOf, bookOutput, loadBook } from './books';
import { checkPaths, save } from './files';
import { UsageError } from './terminal';

export interface ConvertFlags {
  output: string[];
  like?: string;
  maxMemory?: number;
}

export async function convert(input: string, { output, like, maxMemory }: ConvertFlags) {
  output.forEach(bookFormatOf);
  if (input === '-' && like === '-') {
    throw new UsageError('only one book can come from standard input');
  }
  await checkPaths(output, like === undefined ? [input] : [input, like]);
  const model = like === undefined ? undefined : await loadBook(like, { maxMemory });
  const file = await loadBook(input, { like: model, maxMemory });
  const outputs: Output[] = [];
  for (const path of output) outputs.push(await bookOutput(path, file, maxMemory));
  await save(outputs);
}
