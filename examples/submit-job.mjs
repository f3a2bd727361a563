// Queues a recording for `multigabor worker`, and fails at once if Redis is down.
//   node examples/submit-job.mjs redis://localhost:6379 uploads/song.flac books/song.arrow
import { Queue } from 'bullmq';
import { submit } from 'multigabor/bullmq';

const [url, input, book] = process.argv.slice(2);

const queue = new Queue('multigabor', {
  connection: {
    url,
    // Without this, a job waits in memory for a lost connection to come back.
    enableOfflineQueue: false,
    // Without this, it waits for the first connection.
    retryStrategy: () => null,
  },
});
// `submit` reports the same failure.
queue.on('error', () => {});

try {
  const job = await submit(queue, { input, book, options: { errorDb: -30 } });
  console.log(`Job ${job.id} is queued`);
} catch (error) {
  console.error(`The job is not queued: ${error.message || error.code}`);
  process.exitCode = 1;
} finally {
  await queue.close();
}
