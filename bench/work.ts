// What the contestants are given to do.

import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { type Dictionary, defaultDictionaries } from 'multigabor';
import { encodeWav } from 'multigabor/formats';
import { scratchPath } from './process';
import { paperLength, pianoSamples, sampleRate, seededRandom } from './signal';

export class Sound {
  readonly #files = new Map<number, string>();

  constructor(
    readonly name: string,
    readonly samples: Float64Array,
    readonly rate = sampleRate,
    /** All channels, of which `samples` is the first. */
    readonly channels = [samples],
  ) {}

  /** A WAV file with the channels `copies` times over. Every contestant reads one. */
  file(copies = 1): string {
    const path = this.#files.get(copies) ?? scratchPath(`${randomUUID()}.wav`);
    if (!this.#files.has(copies)) {
      const channels = Array<Float64Array[]>(copies).fill(this.channels).flat();
      writeFileSync(path, encodeWav({ sampleRate: this.rate, channels }, { encoding: 'float32' }));
      this.#files.set(copies, path);
    }
    return path;
  }
}

/** The parts, one after the other. */
export function joined(name: string, parts: Float64Array[]): Sound {
  const samples = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const part of parts) {
    samples.set(part, offset);
    offset += part.length;
  }
  return new Sound(name, samples);
}

export function piano(length: number): Sound {
  return new Sound('piano', pianoSamples(length));
}

/** Gaussian, and well within full scale. */
export function noise(length: number): Sound {
  const random = seededRandom(1);
  const gaussian = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  return new Sound(
    'noise',
    new Float64Array(length).map(() => 0.1 * gaussian()),
  );
}

/** A sound that is made or read only when its turn comes. */
export interface Source {
  label: string;
  /** Those that share a mean, in the plural: songs, clips. */
  group: string;
  load(): Promise<Sound>;
}

/** Those whose label or group is one of `words`. */
export function pick<Item extends Source>(sources: Item[], words: string[]): Item[] {
  const known = new Set(sources.flatMap(({ label, group }) => [group, label]));
  const unknown = words.find((word) => !known.has(word));
  if (unknown) throw new RangeError(`There is no '${unknown}'. Try ${[...known].join(', ')}.`);
  return sources.filter(({ label, group }) => words.includes(label) || words.includes(group));
}

/** The settings that the peers have too. */
export interface Task {
  dictionaries: readonly Dictionary[];
  /** MPTK's XML, which every contestant reads in place of `dictionaries`. */
  dictionaryFile?: string;
  errorDb: number;
  maxIterations?: number;
  algorithm?: 'mp' | 'cyclic' | 'selfProjected';
}

/** What `decompose` does without options. */
export const defaultTask: Task = { dictionaries: defaultDictionaries, errorDb: -40 };

export interface Job {
  label: string;
  group?: string;
  sound: Sound;
  task: Task;
}

export async function jobOf({ label, group, load }: Source, task = defaultTask): Promise<Job> {
  return { label, group, sound: await load(), task };
}

export interface Row {
  label: string;
  dictionaries: readonly Dictionary[];
}

export function blackman(fftSizes: number[], redundancy: number): Dictionary[] {
  return fftSizes.map((fftSize) => ({ window: 'blackman', hop: fftSize / redundancy, fftSize }));
}

const fiveSizes = [512, 1024, 2048, 4096, 8192];

/** The paper's Table 1. A row of one dictionary is named hop/fftSize. */
export const tableRows: Row[] = [
  ...[4, 8, 16, 32].flatMap((redundancy) =>
    [...fiveSizes, 16384].map((fftSize) => ({
      label: `${fftSize / redundancy}/${fftSize}`,
      dictionaries: blackman([fftSize], redundancy),
    })),
  ),
  ...[4, 8].map((redundancy) => ({
    label: `five/${redundancy}`,
    dictionaries: blackman(fiveSizes, redundancy),
  })),
];

export function rowNamed(label: string): Row {
  const row = tableRows.find((one) => one.label === label);
  if (row) return row;
  const labels = tableRows.map((one) => one.label).join(', ');
  throw new RangeError(`There is no row '${label}'. The rows are ${labels}.`);
}

export const sevenRows = [
  ...['128/512', '512/2048', '2048/8192', '256/2048', '64/2048'],
  ...['five/4', 'five/8'],
].map(rowNamed);

/** The paper's 180,000 iterations, in proportion to the length. */
function paperIterations(length: number): number {
  return Math.ceil((180_000 * length) / paperLength);
}

/** The paper's work: so many iterations towards a target that they do not reach. */
export function paperJob(
  { label, dictionaries }: Row,
  sound: Sound,
  maxIterations = paperIterations(sound.samples.length),
): Job {
  return { label, group: 'rows', sound, task: { dictionaries, maxIterations, errorDb: -60 } };
}
