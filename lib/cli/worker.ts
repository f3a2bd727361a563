import type { Worker } from 'bullmq';
import { messageOf } from '../formats/errors';
import { asUsage, complain, note, UsageError, warn } from './terminal';

interface WorkerFlags {
  redis: string;
  root: string;
  queue: string;
  concurrency: number;
  maxMemory?: number;
  grace: number;
  lock: number;
}

/** Seconds. A timer cannot wait much beyond a few weeks. */
const longestWait = 86_400;

/** Milliseconds for handing jobs back, which takes for ever if Redis is gone. */
const partingTime = 3000;

function checkFlags({ redis, concurrency, grace, lock }: WorkerFlags): void {
  // The URL is not repeated: it may hold a password.
  if (!/^rediss?:\/\/./.test(redis) || !URL.canParse(redis)) {
    throw new UsageError('--redis: expected a URL such as redis://localhost:6379');
  }
  if (concurrency < 1) throw new UsageError('--concurrency: expected at least 1');
  if (!(grace >= 0 && grace <= longestWait)) {
    throw new UsageError(`--grace: expected 0 to ${longestWait} seconds`);
  }
  if (!(lock >= 1 && lock <= longestWait)) {
    throw new UsageError(`--lock: expected 1 to ${longestWait} seconds`);
  }
}

function checkPeers(): void {
  try {
    for (const name of ['bullmq', 'ioredis']) require.resolve(name);
  } catch (cause) {
    throw new Error('the worker needs two more packages: npm install bullmq ioredis', { cause });
  }
}

/** Redis's answers to a wrong or missing password, user or database. Waiting cures none of them. */
const refusal = /^(WRONGPASS|NOAUTH|NOPERM|ERR invalid password|ERR DB index)/;

function exitIfRefused(worker: Worker): void {
  worker.on('error', ({ message }) => {
    if (!refusal.test(message)) return;
    complain(`Redis refuses this worker; check the URL in --redis: ${message}`);
    // Closing would wait for a connection that never comes.
    process.exit(1);
  });
}

function logEvents(worker: Worker): void {
  let lastWarning = '';
  worker.on('ready', () => {
    lastWarning = '';
    note(`Taking jobs from the queue ${worker.name}`);
  });
  worker.on('active', ({ id }) => note(`Job ${id} started`));
  worker.on('completed', ({ id }) => note(`Job ${id} done`));
  worker.on('failed', (job, error) => note(`Job ${job?.id} failed: ${error.message}`));
  // A connection that is down fails the same way again and again.
  worker.on('error', (error: NodeJS.ErrnoException) => {
    const warning = messageOf(error) || String(error.code);
    if (warning !== lastWarning) warn(warning);
    lastWarning = warning;
  });
}

/** Closes the worker at the first signal. A second one cuts the grace short. */
function closeOnSignal(worker: Worker, handBack: AbortController, grace: number): Promise<void> {
  handBack.signal.addEventListener('abort', () => {
    const giveUp = () => {
      complain('Redis does not answer; other workers will take over any job in hand');
      process.exit(1);
    };
    setTimeout(giveUp, partingTime).unref();
  });
  return new Promise((resolve) => {
    const stop = () => {
      if (worker.closing) return handBack.abort();
      note('Stopping');
      setTimeout(() => handBack.abort(), 1000 * grace).unref();
      resolve(worker.close());
    };
    process.on('SIGTERM', stop).on('SIGINT', stop);
  });
}

export async function work(flags: WorkerFlags): Promise<void> {
  checkFlags(flags);
  checkPeers();
  const { Worker } = await import('bullmq');
  const { createProcessor } = await import('../bullmq/index.js');

  const { root, maxMemory, concurrency } = flags;
  const handBack = new AbortController();
  const processor = asUsage(() => createProcessor({ root, maxMemory, signal: handBack.signal }));
  const lockDuration = Math.round(1000 * flags.lock);
  const worker = new Worker(flags.queue, processor, {
    connection: { url: flags.redis },
    concurrency,
    lockDuration,
    stalledInterval: lockDuration,
    // The processor counts dead workers against each job's own attempts.
    maxStalledCount: Number.MAX_SAFE_INTEGER,
  });
  exitIfRefused(worker);
  logEvents(worker);
  // The job is another worker's by now.
  worker.on('lockRenewalFailed', (ids) => {
    for (const id of ids) worker.cancelJob(id);
  });
  await closeOnSignal(worker, handBack, flags.grace);
}
