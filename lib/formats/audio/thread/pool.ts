// The threads that decode. Each takes turns between any number of recordings.
import { Worker } from 'node:worker_threads';
import { capacity } from '../../../capacity';
import type { Job } from './messages';

/** One thread decodes hundreds of times faster than sound plays. */
const mostThreads = Math.min(capacity.cores, 4);
/** Milliseconds after its last recording at which a thread ends, and gives its memory back. */
const idleTime = 5000;

interface Thread {
  worker: Worker;
  /** For each recording in hand, what to call if the thread dies. */
  jobs: Set<(error: unknown) => void>;
  timer?: NodeJS.Timeout;
}

const threads = new Set<Thread>();

function startThread(): Thread {
  // `require.resolve` shows the file to tools that trace dependencies.
  const worker = new Worker(require.resolve('./main'), {
    // The process's flags are meant for its own entry point, and some fail a thread.
    execArgv: [],
    stdout: true,
    stderr: true,
    resourceLimits: { maxYoungGenerationSizeMb: 4 },
  });
  const thread: Thread = { worker, jobs: new Set() };
  const fail = (error: unknown) => {
    threads.delete(thread);
    for (const onDeath of thread.jobs) onDeath(error);
  };
  worker.on('error', fail).on('exit', () => fail(new Error('the decoding thread has ended')));
  worker.unref();
  threads.add(thread);
  return thread;
}

/** Hands a job to the thread that has the fewest. Call the result when the job is over. */
export function assign(job: Job, onDeath: (error: unknown) => void): () => void {
  const [idlest] = [...threads].sort((one, other) => one.jobs.size - other.jobs.size);
  const isEnough = idlest && (idlest.jobs.size === 0 || threads.size >= mostThreads);
  const thread = isEnough ? idlest : startThread();
  clearTimeout(thread.timer);
  thread.jobs.add(onDeath);
  thread.worker.postMessage(job, [job.port]);
  const retire = () => {
    threads.delete(thread);
    thread.worker.terminate();
  };
  return () => {
    if (thread.jobs.delete(onDeath) && thread.jobs.size === 0) {
      thread.timer = setTimeout(retire, idleTime).unref();
    }
  };
}
