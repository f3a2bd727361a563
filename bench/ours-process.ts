// Times a cold and a warm run of one build of multigabor, and prints them as one line of JSON.

import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Book, Settings } from 'multigabor';
import { atomEnergy } from './energy';
import type { Run } from './race';

export type Call =
  /** One plan for both runs. */
  | { kind: 'execute' }
  /** `once` leaves out the warm run, and `weigh` adds the atoms' energy. */
  | { kind: 'decompose'; once?: boolean; weigh?: boolean }
  /** All channels of the file, with one set of atoms. */
  | { kind: 'joint' }
  | { kind: 'stream'; minMagnitude: number }
  /** The signal is a row of clips of these lengths, and so many calls are in flight. */
  | { kind: 'clips'; lengths: number[]; callers: number };

export interface Entry {
  /** The package to load. */
  folder: string;
  path: string;
  dictionaryFile?: string;
  call: Call;
  settings: Settings;
}

interface Result {
  errorDb: number;
  iterations: number;
  atoms: number;
  book?: Book;
}

const { folder, path, dictionaryFile, call, settings }: Entry = JSON.parse(process.argv[2]);
const load = createRequire(join(folder, 'package.json'));
const library: typeof import('multigabor') = load('multigabor');
const formats: typeof import('multigabor/formats') = load('multigabor/formats');

function resultOf(book: Book): Result {
  return { errorDb: book.errorDb, iterations: book.iterations, atoms: book.atoms.count, book };
}

function executor(samples: Float64Array): () => Promise<Result> {
  let plan: InstanceType<typeof library.DgtRealMp> | undefined;
  let into: Float64Array | undefined;
  return async () => {
    plan ??= new library.DgtRealMp(new library.Parbuf().set(settings), samples.length);
    const decomposition = await plan.execute(samples, { into });
    into = decomposition.approximation;
    return resultOf(decomposition);
  };
}

async function stream(samples: Float64Array, minMagnitude: number): Promise<Result> {
  const size = 4096;
  const chunks = Array.from({ length: Math.ceil(samples.length / size) }, (_, index) =>
    samples.subarray(index * size, (index + 1) * size),
  );
  const result = { errorDb: 0, iterations: 0, atoms: 0 };
  const stretches = library.decomposeStream(chunks, {
    dictionaries: settings.dictionaries,
    threads: settings.threads,
    minMagnitude,
    onProgress: ({ errorDb, iterations }) => Object.assign(result, { errorDb, iterations }),
  });
  for await (const { atoms } of stretches) result.atoms += atoms.count;
  return result;
}

/** The error is that of the worst clip. */
async function serve(samples: Float64Array, lengths: number[], callers: number): Promise<Result> {
  const total = { errorDb: -Infinity, iterations: 0, atoms: 0 };
  const queue = lengths.values();
  let end = 0;
  const caller = async () => {
    for (const length of queue) {
      end += length;
      const book = await library.decompose(samples.subarray(end - length, end), settings);
      total.errorDb = Math.max(total.errorDb, book.errorDb);
      total.iterations += book.iterations;
      total.atoms += book.atoms.count;
    }
  };
  await Promise.all(Array.from({ length: callers }, caller));
  return total;
}

async function jointly(channels: Float64Array[]): Promise<Result> {
  const {
    errorDb,
    iterations,
    channels: books,
  } = await library.decomposeChannels(channels, settings);
  return { errorDb, iterations, atoms: books[0].atoms.count };
}

function workOn(channels: Float64Array[]): () => Promise<Result> {
  const [samples] = channels;
  switch (call.kind) {
    case 'execute':
      return executor(samples);
    case 'decompose':
      return () => library.decompose(samples, settings).then(resultOf);
    case 'joint':
      return () => jointly(channels);
    case 'stream':
      return () => stream(samples, call.minMagnitude);
    case 'clips':
      return () => serve(samples, call.lengths, call.callers);
  }
}

async function timed(work: () => Promise<Result>): Promise<[number, Result]> {
  const start = performance.now();
  const result = await work();
  return [performance.now() - start, result];
}

async function measure(): Promise<Run> {
  const { channels } = await formats.readAudio(path);
  const [samples] = channels;
  if (dictionaryFile) settings.dictionaries = await formats.readDictionaries(dictionaryFile);
  const work = workOn(channels);
  const { once = false, weigh = false } = call.kind === 'decompose' ? call : {};
  const [coldMs, { errorDb, iterations, atoms, book }] = await timed(work);
  const run: Run = { coldMs, snrDb: -errorDb, iterations, atoms };
  if (!once) {
    const [warmMs, warm] = await timed(work);
    if (errorDb !== warm.errorDb || iterations !== warm.iterations) {
      throw new Error('the cold and the warm run gave different results');
    }
    run.warmMs = warmMs;
  }
  if (weigh && book) {
    run.atomEnergy = atomEnergy(library, book) / samples.reduce((sum, one) => sum + one * one, 0);
  }
  return run;
}

measure().then(
  (run) => console.log(JSON.stringify(run)),
  (error: Error) => {
    console.error(error.message);
    process.exitCode = 1;
  },
);
