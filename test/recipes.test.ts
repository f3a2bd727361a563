// docs/recipes.md as it is printed, on sounds whose parts are known.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decomposeSync, describeAtoms, filterAtoms, synthesize } from 'multigabor';
import { readAudio, readBook, writeWav } from 'multigabor/formats';
import { expect, test } from 'vitest';
import { blocksOf, codeOf, root, runCommands, runProgram, userFolder } from './support/manual';
import { noise, notes, uniform } from './support/signals';

const [opening, ...recipes] = readFileSync(join(root, 'docs/recipes.md'), 'utf8').split(/^## /m);
const python = process.env.MULTIGABOR_PYTHON ?? 'python3';
/** In CI, a missing pandas is a failure. */
const hasNoPandas =
  !process.env.CI && spawnSync(python, ['-c', 'import pandas, pyarrow']).status !== 0;

const sampleRate = 44100;
const length = 3 * sampleRate;

/** Follows a recipe on one input. Gives its folder, and a reader of the sounds in it. */
async function follow(title: string, input: string, channels: Float64Array[]) {
  const recipe = recipes.find((text) => text.startsWith(title)) as string;
  const folder = userFolder();
  await writeWav(join(folder, input), { sampleRate, channels }, { encoding: 'float64' });
  for (const { language, code } of blocksOf(recipe)) {
    if (language === 'sh') runCommands(folder, code);
    if (language === 'python') execFileSync(python, ['-c', code], { cwd: folder });
  }
  if (codeOf(recipe, 'js').length > 0) runProgram(folder, codeOf(opening + recipe, 'js').join(''));
  return { folder, read: async (name: string) => (await readAudio(join(folder, name))).channels };
}

const energyOf = (samples: Float64Array) => samples.reduce((sum, x) => sum + x * x, 0);
const scaled = (samples: Float64Array, gain: number) => samples.map((x) => gain * x);
const sumOf = (...parts: Float64Array[]) =>
  parts.reduce((sum, part) => sum.map((x, at) => x + part[at]));

/** Over all channels. */
function errorDb(actual: Float64Array[], expected: Float64Array[]): number {
  let [error, energy] = [0, 0];
  for (const [channel, samples] of expected.entries()) {
    for (let at = 0; at < length; at++) error += (actual[channel][at] - samples[at]) ** 2;
    energy += energyOf(samples);
  }
  return 10 * Math.log10(error / energy);
}

/** Overlapping notes of three partials, between 220 and 880 Hz, after half a second of silence. */
function melody(seed: number): Float64Array {
  const random = uniform(seed);
  const samples = new Float64Array(length);
  for (let start = 0.5; start < 2.4; start += 0.25 + 0.05 * random()) {
    const angle = (2 * Math.PI * 440 * 2 ** random()) / sampleRate;
    const note = samples.subarray(Math.round(start * sampleRate)).subarray(0, 60_000);
    for (let at = 0; at < note.length; at++) {
      const envelope = (1 - Math.exp(-at / 1500)) * Math.exp(-at / 6000);
      for (const k of [1, 2, 3]) note[at] += (envelope / k) * Math.sin(k * angle * at);
    }
  }
  return scaled(samples, 0.05 * Math.sqrt(length / energyOf(samples)));
}

const clicks = new Float64Array(length);
for (let at = 30_000; at < length; at += 17_000) {
  clicks.set(scaled(noise(64, at), 0.5), at);
}
const tones = melody(0);
const song = sumOf(tones, clicks);

test('removing noise gains about 10 dB', async () => {
  const hiss = noise(length);
  const noisy = sumOf(song, scaled(hiss, Math.sqrt(energyOf(song) / energyOf(hiss) / 10)));
  const { read } = await follow('Remove noise', 'noisy.wav', [noisy]);
  expect(errorDb(await read('clean.wav'), [song])).toBeLessThan(errorDb([noisy], [song]) - 9);
});

test('the attacks are the clicks, and the tones are the notes', async () => {
  const { read } = await follow('Split attacks', 'song.wav', [song]);
  expect(errorDb(await read('attacks.wav'), [clicks])).toBeLessThan(-18);
  expect(errorDb(await read('tones.wav'), [tones])).toBeLessThan(-28);
});

test('the strongest 1,000 atoms are kept, and 1,000 that are fitted leave less error', async () => {
  const samples = notes(length, 0, 2000);
  const { read } = await follow('Keep the strongest', 'song.wav', [samples]);
  const [strongest, best] = await Promise.all(['strongest.wav', 'best.wav'].map(read));
  const book = decomposeSync(samples);
  expect(book.atoms.count).toBeGreaterThan(2000);
  const least = describeAtoms(book, sampleRate).energy.sort()[book.atoms.count - 1000];
  const expected = filterAtoms(book, sampleRate, ({ energy }) => energy >= least);
  expect(errorDb(strongest, [synthesize(expected)])).toBeLessThan(-120);
  expect(errorDb(best, [samples])).toBeLessThan(errorDb(strongest, [samples]));
});

test.skipIf(hasNoPandas)('pandas makes the attacks twice as loud', async () => {
  const { folder, read } = await follow('Edit a book in pandas', 'song.wav', [song]);
  const [book] = (await readBook(join(folder, 'song.arrow'))).channels;
  const expected = sumOf(synthesize(book), synthesize(book, { only: [0] }));
  expect(errorDb(await read('edited.wav'), [expected])).toBeLessThan(-120);
});

// The hardest and the easiest of four random mixes.
test.each([
  ['often', [15, 45, 75], -7],
  ['seldom', [7, 8, 9], -20],
])('panned melodies whose partials %s meet are separated', async (_, seeds, boundDb) => {
  const sources = Object.entries({ left: 15, middle: 45, right: 75 }).map(([name, degrees], at) => {
    const [samples, angle] = [melody(seeds[at]), (degrees * Math.PI) / 180];
    return { name, pair: [Math.cos(angle), Math.sin(angle)].map((gain) => scaled(samples, gain)) };
  });
  const mix = [0, 1].map((channel) => sumOf(...sources.map(({ pair }) => pair[channel])));
  const { read } = await follow('Separate sources', 'mix.wav', mix);
  for (const { name, pair } of sources) {
    expect(errorDb(mix, pair)).toBeCloseTo(3, 0);
    expect(errorDb(await read(`${name}.wav`), pair), name).toBeLessThan(boundDb);
  }
});
