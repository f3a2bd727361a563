// Real recordings. They belong to their authors, so none is part of the project.

import { existsSync, mkdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { readAudio, writeWav } from 'multigabor/formats';
import { root } from './signal';
import { pick, Sound, type Source } from './work';

interface Origin {
  /** Where its package installs it. */
  folder?: string;
  advice: string;
}

const drascula: Origin = {
  folder: '/usr/share/scummvm/drascula/audio',
  advice: "install Debian's drascula-music, or put its files in",
};
const singularity: Origin = {
  folder: '/usr/share/games/singularity/music',
  advice: "install Debian's singularity-music, or put its files in",
};
const ltfat: Origin = {
  advice: 'get the LTFAT toolbox, and put the WAV files that ship with it in',
};

const songs = [
  { name: 'track2', origin: drascula, startSeconds: 20 },
  { name: 'track26', origin: drascula, startSeconds: 20 },
  { name: 'Nebula', origin: singularity, startSeconds: 30 },
  { name: 'Inevitable', origin: singularity, startSeconds: 30 },
];
const songSeconds = 60;
/** A song's clip starts this far into its cut. */
const clipStartSeconds = 10;
const clipLength = 262_144;
const fadeLength = 2048;

/** The first channel. */
export async function readSound(path: string): Promise<Sound> {
  const { channels, sampleRate } = await readAudio(path);
  return new Sound(basename(path), channels[0], sampleRate);
}

/** All channels. */
export async function readChannels(path: string): Promise<Sound> {
  const { channels, sampleRate } = await readAudio(path);
  return new Sound(basename(path), channels[0], sampleRate, channels);
}

function cut(
  { name, samples, rate, channels }: Sound,
  startSeconds: number,
  length: number,
): Sound {
  const start = startSeconds * rate;
  if (start + length > samples.length)
    throw new Error(`${name} is too short to be the right file.`);
  const parts = channels.map((channel) => channel.subarray(start, start + length));
  return new Sound(name, parts[0], rate, parts);
}

/** A whole song starts and ends in silence. Atoms inside the signal could not reach a cut's ends. */
function faded({ name, rate, channels }: Sound): Sound {
  const gain = (at: number, length: number) =>
    Math.min(1, at / fadeLength, (length - 1 - at) / fadeLength);
  const parts = channels.map((samples) => samples.map((one, at) => one * gain(at, samples.length)));
  return new Sound(name, parts[0], rate, parts);
}

/** Decoding takes seconds, so the cut is kept under build/. */
async function readSong(path: string, startSeconds: number): Promise<Sound> {
  const key = [basename(path), statSync(path).size, startSeconds, songSeconds].join('-');
  const kept = join(root, 'build', 'signals', `${key}.wav`);
  if (!existsSync(kept)) {
    const whole = await readSound(path);
    const { samples, rate } = cut(whole, startSeconds, songSeconds * whole.rate);
    mkdirSync(dirname(kept), { recursive: true });
    await writeWav(kept, { sampleRate: rate, channels: [samples] }, { encoding: 'float32' });
  }
  const { samples, rate } = await readSound(kept);
  return new Sound(basename(path), samples, rate);
}

interface Recording extends Source {
  file: string;
  origin: Origin;
  isThere: boolean;
}

function recording(
  label: string,
  group: string,
  file: string,
  origin: Origin,
  read: (path: string) => Promise<Sound>,
): Recording {
  const path = [process.env.MULTIGABOR_RECORDINGS, origin.folder]
    .flatMap((folder) => (folder ? [resolve(process.env.INIT_CWD ?? '', folder, file)] : []))
    .find(existsSync);
  return { label, group, file, origin, isThere: Boolean(path), load: () => read(path ?? file) };
}

function catalogue(): Recording[] {
  return [
    ...songs.map(({ name, origin, startSeconds }) =>
      recording(name, 'songs', `${name}.ogg`, origin, (path) => readSong(path, startSeconds)),
    ),
    ...songs.map(({ name, origin, startSeconds }) =>
      recording(`${name}-clip`, 'clips', `${name}.ogg`, origin, async (path) =>
        cut(await readSong(path, startSeconds), clipStartSeconds, clipLength),
      ),
    ),
    ...songs.map(({ name, origin, startSeconds }) =>
      recording(`${name}-stereo`, 'stereo-clips', `${name}.ogg`, origin, async (path) =>
        faded(cut(await readChannels(path), startSeconds + clipStartSeconds, clipLength)),
      ),
    ),
    ...['gspi', 'cocktailparty'].map((name) =>
      recording(name, 'clips', `${name}.wav`, ltfat, readSound),
    ),
  ];
}

export interface Found {
  sources: Source[];
  /** For those that are not there: how to get them. */
  missing: string[];
}

/** The recordings that `words` name, by label or by group, and then the caller's own files. */
export function findRecordings(words: string[], files: string[] = [], read = readSound): Found {
  const absent = files.find((path) => !existsSync(path));
  if (absent) throw new Error(`There is no file ${absent}, and no suite of that name.`);
  const wanted = pick(catalogue(), words);
  const lacking = wanted.filter(({ isThere }) => !isThere);
  const missing = [...new Set(lacking.map(({ origin }) => origin))].map((origin) => {
    const names = new Set(lacking.filter((one) => one.origin === origin).map(({ file }) => file));
    return `Missing ${[...names].join(' and ')}: ${origin.advice} the folder that MULTIGABOR_RECORDINGS names.`;
  });
  const own = files.map((path) => ({
    label: basename(path),
    group: 'files',
    load: () => read(path),
  }));
  return { sources: [...wanted.filter(({ isThere }) => isThere), ...own], missing };
}
