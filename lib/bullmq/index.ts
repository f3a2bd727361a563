import type { Job, JobsOptions, Queue } from 'bullmq';
import { checkJob, type DecompositionJob, type JobOptions, type JobResult, portable } from './job';

export type { DecompositionJob, JobOptions, JobResult, JobSettings } from './job';
export { createProcessor, type ProcessorOptions } from './processor';

export type DecompositionQueue = Queue<DecompositionJob, JobResult>;

/** For what may pass, such as a full disk. Bad input is never tried again. */
const retries: JobsOptions = { attempts: 3, backoff: { type: 'exponential', delay: 1000 } };

/** Checks a job as far as that is possible without its files, and adds it to the queue. */
export async function submit(
  queue: DecompositionQueue,
  job: DecompositionJob<JobOptions>,
  options: JobsOptions = {},
): Promise<Job<DecompositionJob, JobResult>> {
  const data = portable(checkJob(job));
  return queue.add('decompose', data, { ...retries, ...queue.defaultJobOptions, ...options });
}
