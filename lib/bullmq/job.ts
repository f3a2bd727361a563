// What goes through Redis. It is JSON, and the worker trusts none of it.
import { boolean, type Check, type Checks, oneOf, properties } from '../check';
import { wrongType } from '../errors';
import { bookFormats } from '../formats/book';
import { formatByExtension } from '../formats/output';
import { choiceChecks } from '../formats/signal/hold';
import type { AssumedSettings, FileSettings } from '../formats/signal/settings';
import type { SignalChoices } from '../formats/signal/types';
import { native } from '../native';
import { complete, settingChecks } from '../options';
import type { Settings, Status } from '../types';

/** Threads and memory are for the worker to decide. */
export type JobSettings = Omit<Settings, 'threads' | 'maxMemory'>;

/** A job can leave its dictionaries to `auto`, since only the worker sees the file. */
export type JobOptions = Omit<FileSettings, 'threads' | 'maxMemory'>;

/** By default its options suit `decompose` too. `DecompositionJob<JobOptions>` allows `auto`. */
export interface DecompositionJob<Options extends JobOptions = JobSettings> extends SignalChoices {
  /** Any file that `readSignal` reads, relative to the worker's root. */
  input: string;
  /** The book to write, relative to the root: .json, .arrow, .csv, .xml or .bin. Its folder is created. */
  book: string;
  /** Whether all channels get the same atoms, as from `decomposeChannels`. Default: false. */
  joint?: boolean;
  options?: Options;
}

export interface JobResult {
  sampleRate: number;
  /** `errorDb` is null where nothing is left, since JSON has no −Infinity. */
  channels: {
    label?: string;
    unit?: string;
    atoms: number;
    iterations: number;
    errorDb: number | null;
    status: Status;
  }[];
  /** Of a joint job: the error of all channels together. */
  joint?: { errorDb: number | null; iterations: number; status: Status };
  /** What was wrong with the input without making it unreadable. */
  warnings: string[];
  /** The options that the job left open, and that its input has decided by not being audio. */
  assumed?: AssumedSettings;
}

const path: Check<string> = (name, value) => {
  if (typeof value !== 'string' || value === '' || value.includes('\0')) {
    throw wrongType(name, 'a path', value);
  }
  return value;
};

const { threads, maxMemory, ...sharedChecks } = settingChecks;
const jobSettingChecks: Checks<JobOptions> = {
  ...sharedChecks,
  dictionaries: (name, value) =>
    typeof value === 'string' ? oneOf('auto')(name, value) : sharedChecks.dictionaries(name, value),
};

const checks: Checks<DecompositionJob<JobOptions>> = {
  ...choiceChecks,
  input: path,
  book: path,
  joint: boolean,
  options: (name, value) => properties<JobOptions>(name, value, jobSettingChecks),
};

/** Checks all that can be checked without the files. */
export function checkJob(data: unknown): DecompositionJob<JobOptions> & { options: JobOptions } {
  const { input, book, options = {}, ...choices } = properties('job', data, checks);
  const job = {
    input: path('job.input', input),
    book: path('job.book', book),
    options,
    ...choices,
  };
  formatByExtension(job.book, bookFormats);
  const { dictionaries, ...rest } = options;
  native.checkSettings(complete(Array.isArray(dictionaries) ? { ...rest, dictionaries } : rest));
  return job;
}

/** The same job in values that survive JSON. */
export function portable(job: DecompositionJob<JobOptions>): DecompositionJob {
  const text = JSON.stringify(job, (_, value: unknown) => {
    if (value instanceof Float64Array) return Array.from(value);
    if (value === Infinity || value === -Infinity) return Math.sign(value) * Number.MAX_VALUE;
    return value;
  });
  return JSON.parse(text);
}
