// LTFAT's multigabormpd and MPTK's mpd, each timed by its own clock.

import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { type Dictionary, synthesize } from 'multigabor';
import { readBook } from 'multigabor/formats';
import { type Finished, runProcess, scratchPath } from './process';
import type { Contestant, Missing, Run } from './race';
import type { Job } from './work';

/** The numbers that follow each occurrence of `label`, of which there must be `count`. */
function numbersAfter(label: RegExp, count: number, output: string): number[] {
  const pattern = new RegExp(`${label.source}\\s*(\\S+?)(?=[\\s,\\]]|$)`, 'gm');
  const numbers = [...output.matchAll(pattern)].map((match) => Number(match[1]));
  if (numbers.length === count && numbers.every(Number.isFinite)) return numbers;
  throw new Error(`expected ${count} of /${label.source}/ with a number, but got [${numbers}]`);
}

/** The output for a file with the same signal in two channels: a cold run, then a warm one. */
export function parseLtfat(output: string): Run {
  const [init] = numbersAfter(/^INIT DURATION:/, 1, output);
  const pursuit = numbersAfter(/^DURATION:/, 2, output);
  const synthesis = numbersAfter(/^SYN DURATION:/, 2, output);
  return {
    coldMs: init + pursuit[0] + synthesis[0],
    warmMs: pursuit[1] + synthesis[1],
    snrDb: numbersAfter(/SNR=/, 2, output)[0],
    iterations: numbersAfter(/iters=/, 2, output)[0],
    atoms: numbersAfter(/atoms=/, 2, output)[0],
  };
}

export function parseMptk(output: string): Run {
  return {
    coldMs: 1000 * numbersAfter(/^MP DURATION/, 1, output)[0],
    snrDb: numbersAfter(/The SNR is now \[/, 1, output)[0],
    iterations: numbersAfter(/Result - \[/, 1, output)[0],
  };
}

function absence(variable: string): Missing | undefined {
  const path = process.env[variable];
  if (path && existsSync(path)) return undefined;
  return { missing: 'absent', reason: `${variable} ${path ? 'names no file' : 'is not set'}` };
}

function excess(bytes: number): Missing | undefined {
  const usable = 0.85 * Math.min(totalmem(), process.constrainedMemory() || Infinity);
  if (bytes <= usable) return undefined;
  const [needed, there] = [bytes, usable].map((amount) => (amount / 1e9).toFixed(1));
  return { missing: 'too large', reason: `would need about ${needed} GB of ${there} GB` };
}

// Both estimates are fitted to the peaks on the seven rows of Table 1. They only decide whether to start.

function ltfatBytes({ sound, task }: Job): number {
  const redundancy = task.dictionaries.reduce((sum, { hop, fftSize }) => sum + fftSize / hop, 0);
  return sound.samples.length * (35 + 25 * redundancy);
}

function mptkIterations({ sound, task }: Job): number {
  return task.maxIterations ?? sound.samples.length;
}

function mptkBytes(job: Job): number {
  const { samples, channels } = job.sound;
  const longest = Math.max(...job.task.dictionaries.map(({ fftSize }) => fftSize));
  return 8 * channels.length * (samples.length + longest * mptkIterations(job));
}

const ltfatAlgorithms = { mp: 'mp', cyclic: 'cyclicmp', selfProjected: 'selfprojmp' };

/** As `-d` takes them. */
function dictionariesText(dictionaries: readonly Dictionary[]): string {
  return dictionaries
    .map(({ window, hop, fftSize, windowLength }) =>
      [window, hop, fftSize, ...(windowLength ? [windowLength] : [])].join(),
    )
    .join(':');
}

export const ltfat: Contestant = {
  name: 'ltfat',
  excuse: (job) => absence('LTFAT_MPD') ?? excess(ltfatBytes(job)),
  async run({ sound, task: { dictionaries, errorDb, maxIterations, algorithm } }) {
    const { output, peakBytes } = await runProcess([
      `${process.env.LTFAT_MPD}`,
      ...['-i', sound.file(2), '-d', dictionariesText(dictionaries), '-s', `${-errorDb}`],
      ...(maxIterations ? ['--maxit', `${maxIterations}`] : []),
      ...(algorithm ? ['--alg', ltfatAlgorithms[algorithm]] : []),
    ]);
    return { ...parseLtfat(output), peakBytes };
  },
};

function mptkBlock({ window, hop, fftSize, windowLength = fftSize }: Dictionary): string {
  const parameters = Object.entries({
    type: 'gabor',
    windowtype: window === 'hann' ? 'hanning' : window,
    windowopt: 0,
    windowLen: windowLength,
    windowShift: hop,
    fftSize,
    blockOffset: 0,
  }).map(([name, value]) => `<param name="${name}" value="${value}"/>`);
  return `<block>${parameters.join('')}</block>`;
}

/** Writes MPTK's nearest to named dictionaries, and returns the file's path. */
export function mptkDictionary(dictionaries: readonly Dictionary[]): string {
  const path = scratchPath('dictionary.xml');
  const blocks = dictionaries.map(mptkBlock).join('\n');
  const declaration = '<?xml version="1.0" encoding="ISO-8859-1"?>';
  writeFileSync(path, `${declaration}\n<dict><libVersion>0.2</libVersion>${blocks}</dict>\n`);
  return path;
}

function runMptk(job: Job, ...flags: string[]): Promise<Finished> {
  const dictionary = job.task.dictionaryFile ?? mptkDictionary(job.task.dictionaries);
  return runProcess([
    `${process.env.MPTK_MPD}`,
    ...['-d', dictionary, '-q', `--nIter=${mptkIterations(job)}`, '-s', `${-job.task.errorDb}`],
    ...[...flags, job.sound.file(), scratchPath('book.bin'), scratchPath('residual.wav')],
  ]);
}

export const mptk: Contestant = {
  name: 'mptk',
  excuse: (job) => absence('MPTK_MPD') ?? absence('MPTK_CONFIG_FILENAME') ?? excess(mptkBytes(job)),
  async run(job) {
    const { output, peakBytes } = await runMptk(job);
    return { ...parseMptk(output), peakBytes };
  },
};

/** MPTK, with its atoms counted and its error measured as ours are: from the sound of its book. */
export const mptkMeasured: Contestant = {
  ...mptk,
  async run(job, sofar) {
    const run = await mptk.run(job, sofar);
    const { channels: books } = await readBook(scratchPath('book.bin'));
    let [energy, error] = [0, 0];
    for (const [channel, samples] of job.sound.channels.entries()) {
      const approximation = synthesize(books[channel]);
      for (let at = 0; at < samples.length; at++) {
        // What the contestants read is in single precision.
        const sample = Math.fround(samples[at]);
        energy += sample ** 2;
        error += (sample - approximation[at]) ** 2;
      }
    }
    return { ...run, snrDb: 10 * Math.log10(energy / error), atoms: books[0].atoms.count };
  },
};

/** MPTK's error in dB after 0, 1, 2 … iterations. */
export const mptkDecay: Contestant<Float64Array> = {
  ...mptk,
  async run(job) {
    const path = scratchPath('decay.bin');
    await runMptk(job, '-E', path);
    const energies = new Float64Array(new Uint8Array(readFileSync(path)).buffer);
    return energies.map((energy) => 10 * Math.log10(energy / energies[0]));
  },
};
