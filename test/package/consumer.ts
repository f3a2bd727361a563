// A user's program, on every entry point. It is compiled as ESM and as CommonJS, where installed.
import type { Job } from 'bullmq';
import { buildInfo, DgtRealMp, decompose, Parbuf, synthesize } from 'multigabor';
import { createProcessor, type DecompositionJob, type JobResult } from 'multigabor/bullmq';
import { drawPicture, readAudio, readBook, writeBook } from 'multigabor/formats';
import { multidgtrealmp } from 'multigabor/ltfat';

async function main(): Promise<void> {
  const { sampleRate, channels } = await readAudio('piano.wav');
  const [samples] = channels;
  const book = await decompose(samples, { errorDb: -20 });
  await writeBook('piano.arrow', { sampleRate, channels: [book] });
  const stored = await readBook('piano.arrow');

  const parbuf = new Parbuf().addFirwin('hann', 1024, 256, 1024).set({ errorDb: -20 });
  const plan = new DgtRealMp(parbuf, samples.length);
  const planned = plan.executeSync(samples);
  plan.done();

  const [, , info] = multidgtrealmp(samples, ['blackman', 512, 2048], -20);

  const data: DecompositionJob = { input: 'piano.wav', book: 'a.json', options: { errorDb: -20 } };
  const job = { data, updateProgress: async (_: unknown) => {} } as Job<typeof data, JobResult>;
  const worked = await createProcessor({ root: '.' })(job);

  const report = {
    fft: buildInfo().fft,
    errors: [
      book.errorDb,
      planned.errorDb,
      20 * Math.log10(info.relres),
      worked.channels[0].errorDb,
    ],
    restored: synthesize(stored.channels[0]).every((value, at) => value === book.approximation[at]),
    picture: String.fromCharCode(...(await drawPicture(stored, 'png')).subarray(1, 4)),
    flacChannels: (await readAudio('three.flac')).channels.length,
  };
  console.log(JSON.stringify(report));
}

main();
