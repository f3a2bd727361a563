import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Job, Queue, QueueEvents, Worker } from 'bullmq';
import { decompose, dictionariesFor } from 'multigabor';
import {
  createProcessor,
  type DecompositionJob,
  type DecompositionQueue,
  type JobSettings,
  submit,
} from 'multigabor/bullmq';
import { encodeBook, readAudio, readBook, readSignal, writeWav } from 'multigabor/formats';
import { afterAll, beforeAll, describe, expect, test as plainTest } from 'vitest';
import { longOpus } from '../formats/audio-helpers';
import { edfBytes } from '../formats/signal-helpers';
import { noise, notes } from '../support/signals';
import { eventually, freePort, Process, skipRedis, startRedis } from './processes';

describe.skipIf(skipRedis)('workers on Redis (skipped without redis-server)', () => {
  let [folder, root, url] = ['', '', ''];
  let redis: Process;
  let queues = 0;
  const endless: JobSettings = { errorDb: -Infinity, maxIterations: Infinity };

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'multigabor-'));
    root = join(folder, 'root');
    mkdirSync(root);
    [redis, url] = await startRedis(folder);
    const save = (path: string, ...channels: Float64Array[]) =>
      writeWav(join(folder, path), { sampleRate: 8000, channels }, { encoding: 'float64' });
    await save('root/short.wav', notes(4000, 1), new Float64Array(4000));
    await save('root/long.wav', noise(300_000));
    await save('root/sound.json', notes(100));
    await save('outside.wav', notes(100));
    await writeFile(join(root, 'ten-minutes.opus'), longOpus(600));
  }, 60_000);
  afterAll(async () => {
    await redis?.end('SIGKILL');
    rmSync(folder, { recursive: true });
  });

  /** Each test has a queue and workers of its own, so those that mostly wait can overlap. */
  const test = plainTest.extend<{
    queue: DecompositionQueue;
    startWorker: (...flags: string[]) => Process;
    reaches: (state: string, job: Job) => Promise<Job | undefined>;
  }>({
    // Vitest demands a pattern here.
    async queue({ task: _ }, use) {
      const queue: DecompositionQueue = new Queue(`queue-${queues++}`, { connection: { url } });
      await use(queue);
      await queue.close();
    },
    async startWorker({ queue }, use) {
      const workers: Process[] = [];
      const place = ['--redis', url, '--root', root, '--queue', queue.name];
      await use((...flags) => {
        const args = ['dist/cli/main.js', 'worker', ...place, ...flags];
        workers.push(new Process(process.execPath, args));
        return workers[workers.length - 1];
      });
      await Promise.all(workers.map((worker) => worker.end('SIGKILL')));
    },
    reaches: ({ queue }, use) =>
      use((state, { id = '' }) =>
        eventually(async () => {
          expect(await queue.getJobState(id)).toBe(state);
          return queue.getJob(id);
        }),
      ),
  });

  async function expectLocalResult({
    input,
    book,
    options,
  }: DecompositionJob & { options: JobSettings }) {
    const { sampleRate, channels } = await readAudio(join(root, input));
    const local = await Promise.all(channels.map((samples) => decompose(samples, options)));
    const expected = await encodeBook({ sampleRate, channels: local }, 'arrow');
    const written = await encodeBook(await readBook(join(root, book)), 'arrow');
    expect(Buffer.compare(written, expected), book).toBe(0);
  }

  test('two finish a batch though one is killed during a job', async ({
    queue,
    startWorker,
    reaches,
    onTestFinished,
  }) => {
    const victim = startWorker('--lock', '1');
    const survivor = startWorker('--lock', '1');
    const batch = Array.from({ length: 6 }, (_, i) => ({
      input: i === 0 ? 'long.wav' : 'short.wav',
      book: `batch/${i}.${i % 2 ? 'json' : 'arrow'}`,
      options: { errorDb: -40 + i },
    }));
    await Promise.all([victim, survivor].map((worker) => worker.says(/Taking jobs/)));
    const events = new QueueEvents(queue.name, { connection: { url }, lastEventId: '0' });
    onTestFinished(() => events.close());
    const reported = new Set<string>();
    events.on('progress', ({ jobId }) => reported.add(jobId));
    const jobs = await Promise.all(batch.map((job) => submit(queue, job)));
    // Wait for the pursuit: a job first probes its folder with a file, which a kill would leave.
    await eventually(() => expect(reported).toContain(jobs[0].id));
    const [killed] = await eventually(() => {
      const holders = [victim, survivor].filter(({ output }) =>
        output.includes(`Job ${jobs[0].id} started`),
      );
      expect(holders).toHaveLength(1);
      return holders;
    });
    await killed.end('SIGKILL');

    const [taken] = await Promise.all(jobs.map((job) => reaches('completed', job)));
    expect(taken).toMatchObject({ stalledCounter: 1, progress: 100 });
    expect(readdirSync(join(root, 'batch'))).toHaveLength(batch.length);
    for (const job of batch) await expectLocalResult(job);
  });

  test('a measured signal gets the defaults of the command, and the options of a job', async ({
    queue,
    startWorker,
    reaches,
  }) => {
    const samples = Int16Array.from(notes(1280, 1, 100), (sample) => 500 + 400 * sample);
    const channels = ['C3', 'C4'].map((label) => ({ label, unit: 'uV', samples }));
    await writeFile(join(root, 'night.edf'), edfBytes(channels, { records: 10 }));
    await writeFile(join(root, 'column.txt'), samples.join('\n'));
    const own = { dictionaries: 'auto', edges: 'inside', detrend: 'none', errorDb: -20 } as const;
    const sparse = { algorithm: 'sparse', effort: 2, errorDb: -15 } as const;
    const jobs = await Promise.all([
      submit(queue, { input: 'night.edf', book: 'night.json', channels: ['C4'], options: sparse }),
      submit(queue, { input: 'column.txt', book: 'column.json', sampleRate: 128, options: own }),
      submit(queue, { input: 'column.txt', book: 'no-rate.json' }),
    ]);
    startWorker();
    const assumed = { dictionaries: 'auto', edges: 'zeros', detrend: 'linear' } as const;
    expect((await reaches('completed', jobs[0]))?.returnvalue).toMatchObject({
      ...{ sampleRate: 128, assumed, warnings: [] },
      channels: [{ label: 'C4', unit: 'uV' }],
    });
    const dictionaries = dictionariesFor({ sampleRate: 128, length: 1280 });
    const signal = await readSignal(join(root, 'night.edf'));
    const local = await decompose(signal.channels[1], { ...assumed, ...sparse, dictionaries });
    expect(await readBook(join(root, 'night.json'))).toMatchObject({
      labels: ['C4'],
      channels: [{ atoms: local.atoms, trend: local.trend, edges: 'zeros' }],
    });
    const { warnings } = (await reaches('completed', jobs[1]))?.returnvalue ?? {};
    expect(warnings).toEqual([expect.stringMatching(/^channel 0: its mean/)]);
    expect((await readBook(join(root, 'column.json'))).channels[0].edges).toBe('inside');
    expect(await reaches('failed', jobs[2])).toMatchObject({
      attemptsMade: 1,
      failedReason: expect.stringContaining('sampleRate'),
    });
  });

  test('SIGTERM lets the job in hand finish', async ({ queue, startWorker }) => {
    const job = { input: 'long.wav', book: 'finished.arrow', options: { errorDb: -6 } };
    const queued = await submit(queue, job);
    const worker = startWorker('--grace', '600');
    await worker.says(/started/);
    expect(await worker.end('SIGTERM')).toBe(0);
    expect(await queued.getState()).toBe('completed');
  });

  test('SIGTERM hands a long job back, at no cost in attempts', async ({
    queue,
    startWorker,
    reaches,
  }) => {
    const job = await submit(queue, { input: 'long.wav', book: 'never.arrow', options: endless });
    const worker = startWorker('--grace', '0.1');
    await worker.says(/started/);
    expect(await worker.end('SIGTERM')).toBe(0);
    expect(await reaches('waiting', job)).toMatchObject({ attemptsMade: 0 });
    expect(existsSync(join(root, 'never.arrow'))).toBe(false);
  });

  test('SIGTERM hands a job back during its decoding', async ({ queue, startWorker, reaches }) => {
    const job = await submit(queue, { input: 'ten-minutes.opus', book: 'never.arrow' });
    const worker = startWorker('--lock', '2', '--grace', '0.1');
    await worker.says(/started/);
    expect(await worker.end('SIGTERM')).toBe(0);
    expect(await reaches('waiting', job)).toMatchObject({ attemptsMade: 0, progress: 0 });
  });

  test.concurrent('a short lock outlasts ten minutes of Opus', async ({
    queue,
    startWorker,
    reaches,
  }) => {
    const options = {
      dictionaries: [{ window: 'hann', hop: 1024, fftSize: 2048 }],
      maxAtoms: 10,
    } as const;
    const worker = startWorker('--lock', '2');
    await worker.says(/Taking jobs/);
    const job = await submit(queue, { input: 'ten-minutes.opus', book: 'opus.arrow', options });
    await worker.says(/done|failed|warning/);
    expect(worker.output).toMatch(/^Taking jobs.*\nJob 1 started\nJob 1 done\n$/);
    expect(await reaches('completed', job)).toMatchObject({ stalledCounter: 0 });
    expect((await readBook(join(root, 'opus.arrow'))).channels[0].length).toBeGreaterThan(
      599 * 48000,
    );
  });

  test.concurrent('dead workers cost a job its attempts, and no more than those', async ({
    queue,
    startWorker,
    reaches,
  }) => {
    const job = await submit(queue, { input: 'long.wav', book: 'fatal.arrow', options: endless });
    for (let attempt = 0; attempt < 3; attempt++) {
      const worker = startWorker('--lock', '1');
      await worker.says(/started/);
      await eventually(async () => {
        expect(worker.output).not.toMatch(/failed/);
        expect((await queue.getJob(job.id ?? ''))?.progress).not.toBe(-1);
      });
      await worker.end('SIGKILL');
      await job.updateProgress(-1);
    }
    startWorker('--lock', '1');
    expect((await reaches('failed', job))?.failedReason).toMatch(/^3 workers died/);
  });

  test.concurrent.for<[string, string, RegExp]>([
    ['a wrong password', ':guess@', /WRONGPASS/],
    ['no password', '', /NOAUTH/],
  ])(
    'with %s, the worker exits and says why',
    async ([, login, cause], { startWorker, onTestFinished }) => {
      const [locked, lockedUrl] = await startRedis(folder, '--requirepass', 'sesame');
      onTestFinished(async () => void (await locked.end('SIGKILL')));
      const worker = startWorker('--redis', lockedUrl.replace('//', `//${login}`));
      expect(await worker.exited).toBe(1);
      expect(worker.output).toMatch(/^multigabor: Redis refuses this worker.*\n$/);
      expect(worker.output).toMatch(cause);
      expect(worker.output).not.toContain('guess');
    },
  );

  test.concurrent('the example queues a job, and fails if Redis is down', async () => {
    const example = (where: string) =>
      new Process(process.execPath, ['examples/submit-job.mjs', where, 'a.wav', 'a.arrow']);
    const [up, down] = [example(url), example(`redis://127.0.0.1:${await freePort()}`)];
    expect([await up.exited, up.output]).toEqual([0, 'Job 1 is queued\n']);
    expect([await down.exited, down.output]).toEqual([
      1,
      expect.stringMatching(/^The job is not queued: .*ECONNREFUSED.*\n$/),
    ]);
  });

  async function withWorker(queue: DecompositionQueue, work: (worker: Worker) => Promise<void>) {
    const processor = createProcessor({ root, maxMemory: 15e6 });
    const worker = new Worker(queue.name, processor, { connection: { url } });
    await work(worker).finally(() => worker.close());
  }

  test('a processor reports progress, and returns a summary', ({ queue, reaches }) =>
    withWorker(queue, async (worker) => {
      const reports: unknown[] = [];
      worker.on('progress', (_, progress) => reports.push(progress));
      const window = Float64Array.of(1, 0.8, 0.3, 0, 0, 0, 0.3, 0.8);
      const options = { dictionaries: [{ window, hop: 2, fftSize: 8 }], maxAtoms: Infinity };
      const job = { input: 'short.wav', book: 'a/b/own.arrow', options };
      const done = await reaches('completed', await submit(queue, job));
      expect(done?.returnvalue).toMatchObject({
        sampleRate: 8000,
        channels: [{ status: expect.any(String) }, { atoms: 0, errorDb: null, status: 'silent' }],
      });
      expect([reports[0], reports.at(-1)]).toEqual([expect.toSatisfy((n) => n < 100), 100]);
      await expectLocalResult(job);
    }));

  test('bad input fails without retries, and nothing outside the root is reached', ({
    queue,
    reaches,
  }) =>
    withWorker(queue, async () => {
      await writeFile(join(root, 'text.wav'), 'not sound');
      await symlink(folder, join(root, 'way-out'));
      await symlink(join(folder, 'outside.wav'), join(root, 'link.wav'));
      await symlink(join(folder, 'planted.json'), join(root, 'link.json'));
      await symlink(join(folder, 'absent'), join(root, 'dangling'));
      const cases: [object, RegExp][] = [
        [{ input: 'missing.wav' }, /^missing.wav: no such file/],
        [{ input: 'text.wav' }, /^text.wav: it is not audio/],
        [{ input: '.' }, /not a regular file/],
        [{ input: 5 }, /job.input to be a path/],
        [{ input: 'long.wav' }, /maxMemory/],
        [{ input: 'ten-minutes.opus' }, /^ten-minutes.opus: its decoded sound needs/],
        [{ options: { errorDb: 3 } }, /at most 0 dB/],
        [{ options: { maxMemory: 1e12 } }, /Unknown option/],
        [{ book: 'book.txt' }, /must end in/],
        [{ input: 'sound.json', book: 'sound.json' }, /never overwrites/],
        [{ input: join(folder, 'outside.wav') }, /must be relative/],
        [{ input: '../outside.wav' }, /outside the root/],
        [{ input: 'link.wav' }, /outside the root/],
        [{ input: 'way-out/outside.wav' }, /outside the root/],
        [{ book: '../root-2/book.json' }, /outside the root/],
        [{ book: 'way-out/new/book.json' }, /outside the root/],
        [{ book: 'dangling/book.json' }, /outside the root/],
        [{ book: 'link.json' }, /not a regular file/],
      ];
      for (const [fault, reason] of cases) {
        const data = { input: 'short.wav', book: 'bad.json', ...fault };
        const failed = await reaches('failed', await queue.add('decompose', data, { attempts: 5 }));
        expect(failed).toMatchObject({
          attemptsMade: 1,
          failedReason: expect.stringMatching(reason),
        });
      }
      expect(readdirSync(folder).sort()).toEqual(['outside.wav', 'root']);
    }));

  test('submit refuses a bad job before it is queued', async ({ queue }) => {
    const job = { input: 'short.wav', book: 'b.json', options: { kernelThreshold: 2 } };
    await expect(submit(queue, job)).rejects.toThrow(/kernel threshold/);
    expect(await queue.count()).toBe(0);
  });

  test.for<[string[], RegExp]>([
    [['--root', 'no-such-folder'], /a folder that exists/],
    [['--redis', 'user:secret'], /^multigabor: --redis: expected a URL such as \S+\n$/],
  ])('the command refuses %j', async ([flags, message], { startWorker }) => {
    const worker = startWorker(...flags);
    expect(await worker.exited).toBe(2);
    expect(worker.output).toMatch(message);
  });
});
