import { type Job, UnrecoverableError, WaitingError } from 'bullmq';
import { onAbort } from '../abort';
import { type Checks, properties } from '../check';
import { decompose } from '../decompose';
import { checkOutputs, FormatError, writeBook } from '../formats';
import { discardSamples } from '../formats/audio/io/channel-buffer';
import { pathInput } from '../formats/audio/io/input';
import { limitsOf } from '../formats/audio/open';
import { bookFormats, checkBookFormat } from '../formats/book';
import { naming } from '../formats/errors';
import { formatByExtension } from '../formats/output';
import { pacer } from '../formats/pace';
import { holdSignal } from '../formats/signal/hold';
import { type Decomposed, decomposeJointly } from '../formats/signal/joint';
import { meanWarning, settingsFor } from '../formats/signal/settings';
import { controlChecks, settingChecks } from '../options';
import type { Book, Options, Settings } from '../types';
import { checkJob, type DecompositionJob, type JobResult } from './job';
import { Root } from './root';

export interface ProcessorOptions extends Pick<Settings, 'threads' | 'maxMemory'> {
  /** Jobs can read and write only under this folder. */
  root: string;
  /** Hands the jobs in hand back to the queue, at no cost in attempts. Close the worker first. */
  signal?: AbortSignal;
}

type QueuedJob = Job<DecompositionJob, JobResult>;

const checks: Checks<ProcessorOptions> = {
  root: (_, value) => value as string,
  threads: settingChecks.threads,
  maxMemory: settingChecks.maxMemory,
  signal: controlChecks.signal,
};

/** Milliseconds between two reports of progress, each of which is a write to Redis. */
const reportInterval = 250;

const badPathCodes = ['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG'];

/** Whether the job would fail again. A full disk or a failed allocation may pass. */
function isBadInput(error: unknown): error is Error {
  if (!(error instanceof Error)) return false;
  const { code } = error as NodeJS.ErrnoException;
  if (code === undefined || code === 'ERR_OUT_OF_MEMORY') return false;
  const refusals = [FormatError, TypeError, RangeError];
  return refusals.some((kind) => error instanceof kind) || badPathCodes.includes(code);
}

/** Reports whole percents, and stops short of 100: the book is still to be written. */
function reporter(job: QueuedJob): (fraction: number) => void {
  let due = 0;
  return (fraction) => {
    if (performance.now() < due) return;
    due = performance.now() + reportInterval;
    // The work is worth more than the report. The worker tells of a lost connection.
    job.updateProgress(Math.min(Math.floor(100 * fraction), 99)).catch(() => {});
  };
}

/**
 * A worker's death costs the job an attempt, as a failure does, so that a job that kills its
 * workers cannot go round for ever. As in BullMQ, any job outlives one.
 */
function checkDeaths({ stalledCounter = 0, attemptsMade, opts }: QueuedJob): void {
  if (stalledCounter < 2 || attemptsMade + stalledCounter < (opts.attempts ?? 1)) return;
  throw new UnrecoverableError(`${stalledCounter} workers died or lost their lock during the job`);
}

/** JSON has no −Infinity. */
const finite = (errorDb: number) => (Number.isFinite(errorDb) ? errorDb : null);

async function run(job: QueuedJob, root: Root, own: Options): Promise<JobResult> {
  const { input, book, joint, options, ...choices } = checkJob(job.data);
  const inputPath = await root.input(input);
  const bookPath = await root.output(book);
  await checkOutputs([bookPath], [inputPath]);

  const limits = limitsOf({ maxMemory: own.maxMemory, signal: own.signal });
  const recording = await naming(input, () =>
    holdSignal((budget) => pathInput(inputPath, budget), choices, limits),
  );
  const { sampleRate, channelCount, labels, units, warnings, take } = recording;
  const { settings, assumed } = settingsFor(recording, options);
  await naming(book, () =>
    checkBookFormat(formatByExtension(book, bookFormats), sampleRate, settings),
  );
  const report = reporter(job);
  const books: Book[] = [];
  const pursuit: Options = {
    ...settings,
    ...own,
    onProgress: ({ fraction }) =>
      report(joint ? fraction : (books.length + fraction) / channelCount),
  };
  const alone = async (): Promise<Decomposed> => {
    const samples = await take(books.length);
    return [samples, await decompose(samples, pursuit)];
  };
  const together = joint
    ? await naming(input, () => decomposeJointly(recording, pursuit))
    : undefined;
  while (books.length < channelCount) {
    const [samples, { approximation, ...channelBook }] =
      together?.channels[books.length] ?? (await naming(input, alone));
    const warning = await meanWarning(samples, settings, pacer(own.signal));
    if (warning) warnings.push(`channel ${labels[books.length] || books.length}: ${warning}`);
    books.push(channelBook);
    [samples, approximation].forEach(discardSamples);
  }
  await writeBook(bookPath, { sampleRate, labels, units, channels: books }, { signal: own.signal });
  await job.updateProgress(100);

  const summaries = books.map(({ atoms, iterations, errorDb, status }, channel) => ({
    ...(labels[channel] && { label: labels[channel] }),
    ...(units[channel] && { unit: units[channel] }),
    atoms: atoms.count,
    iterations,
    errorDb: finite(errorDb),
    status,
  }));
  return {
    sampleRate,
    channels: summaries,
    ...(together && { joint: { ...together.outcome, errorDb: finite(together.outcome.errorDb) } }),
    warnings,
    ...(Object.keys(assumed).length > 0 && { assumed }),
  };
}

/** A processor for a BullMQ `Worker`. Running a job twice writes the same book twice. */
export function createProcessor(
  options: ProcessorOptions,
): (job: QueuedJob, token?: string, cancelled?: AbortSignal) => Promise<JobResult> {
  const { root: folder, signal: handBack, ...limits } = properties('options', options, checks);
  const root = new Root(folder as string);

  return async (job, token, cancelled) => {
    // AbortSignal.any would leave a trace of every job in the long-lived signal.
    const controller = new AbortController();
    const abort = () => controller.abort(new Error('The job was cancelled'));
    const listening = [handBack, cancelled].map((signal) => onAbort(signal, abort));
    try {
      handBack?.throwIfAborted();
      checkDeaths(job);
      return await run(job, root, { ...limits, signal: controller.signal });
    } catch (error) {
      if (isBadInput(error)) throw new UnrecoverableError(root.hiddenIn(error.message));
      if (!handBack?.aborted) throw error;
      await job.moveToWait(token);
      throw new WaitingError();
    } finally {
      for (const stop of listening) stop();
    }
  };
}
