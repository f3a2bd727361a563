import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { synthesize } from 'multigabor';
import { type BookFile, readAudio } from 'multigabor/formats';
import { expect } from 'vitest';
import { fixture, scratch } from '../formats/helpers';

interface Case {
  name: string;
  channels: number;
  iterations: number;
  atoms: Record<string, number>;
  mpdSnrDb: number;
  files: Record<'signal' | 'dictionary' | 'xmlBook' | 'binaryBook' | 'reconstruction', string>;
}

export const example = (name: string) => fixture(`mptk/${name}`);
export const exampleBytes = (name: string) => readFileSync(example(name));
export const exampleText = (name: string) => readFileSync(example(name), 'latin1');
export const channelsOf = async (name: string) => (await readAudio(example(name))).channels;

const cases: Case[] = JSON.parse(exampleText('index.json')).cases;

/** Of Gabor and Dirac atoms. */
export const readableCases = cases.filter(({ name, atoms }) => name !== 'chirp' && !atoms.mdct);
export const gaborCases = readableCases.filter(({ atoms }) => !atoms.dirac);

export function soundOf({ channels }: BookFile): Float64Array[] {
  return channels.map((book) => synthesize(book));
}

/** Over all channels. */
export function snrDb(signal: Float64Array[], approximation: Float64Array[]): number {
  const lengths = (channels: Float64Array[]) => channels.map(({ length }) => length);
  expect(lengths(approximation)).toEqual(lengths(signal));
  let [energy, error] = [0, 0];
  signal.forEach((samples, channel) => {
    samples.forEach((sample, at) => {
      energy += sample ** 2;
      error += (sample - approximation[channel][at]) ** 2;
    });
  });
  return 10 * Math.log10(energy / error);
}

/** The most by which a sound misses the samples that `mpr` wrote for it, in steps of their 16 bits. */
export function stepsOff(sound: Float64Array[], rebuilt: Float64Array[]): number {
  expect(rebuilt.map(({ length }) => length)).toEqual(sound.map(({ length }) => length));
  const misses = sound.map((samples, channel) =>
    samples.reduce(
      (most, x, at) => Math.max(most, Math.abs(32767 * x - 32768 * rebuilt[channel][at])),
      0,
    ),
  );
  return Math.max(...misses);
}

export function params(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => `<param name="${name}" value="${value}"/>`)
    .join('');
}

export function saved(content: string | Uint8Array, name = 'dictionary.xml'): string {
  const path = join(scratch(), name);
  writeFileSync(path, content);
  return path;
}

/** Text as editors save it. */
export const savings: [string, (text: string) => Buffer][] = [
  ['a byte-order mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'))],
  ['one line', (text) => Buffer.from(text.replace(/\s*\n\s*/g, ' '))],
  ['single quotes', (text) => Buffer.from(text.replaceAll('"', "'"))],
  ['a comment in Latin-1', (text) => Buffer.from(text.replace('\n', '<!-- fenêtre -->'), 'latin1')],
  ['UTF-16LE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16BE', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
];

/** A document type whose last entity, `&j;`, would expand to gigabytes. */
export const entities = `<!DOCTYPE dict [<!ENTITY a "64">${[...'bcdefghij']
  .map((name, index) => `<!ENTITY ${name} "${`&${'abcdefghi'[index]};`.repeat(10)}">`)
  .join('')}]>`;
