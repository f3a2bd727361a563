import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import fc from 'fast-check';
import { type Book, type Dictionary, decomposeSync, type Options } from 'multigabor';
import { type BookFile, readAudio } from 'multigabor/formats';
import { expect, onTestFinished } from 'vitest';

export function fixture(name: string): string {
  return resolve('test/fixtures', name);
}

export function audioFixture(name: string): string {
  return fixture(`audio/${name}`);
}

export function audioBytes(name: string): Buffer {
  return readFileSync(audioFixture(name));
}

export function newFolder(): string {
  return mkdtempSync(join(tmpdir(), 'multigabor-'));
}

/** An empty folder that goes when the test ends. */
export function scratch(): string {
  const folder = newFolder();
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Small enough for the short fixtures, and the second has a window of the caller's own. */
export const smallDictionaries = [
  { window: 'hann', hop: 16, fftSize: 64 },
  { window: Float64Array.of(5, 4, 3, 2, 1, 0.5, -0, 0, 1 / 3, 3), hop: 4, fftSize: 16 },
  { window: 'blackman', hop: 64, fftSize: 256, windowLength: 192 },
] as const;

/** The stereo fixture, decomposed. */
export async function stereoBook(options: Options = {}) {
  const { sampleRate, channels } = await readAudio(audioFixture('stereo.wav'));
  const settings = { dictionaries: smallDictionaries, errorDb: -15, ...options };
  const results = channels.map((samples) => decomposeSync(samples, settings));
  const books = results.map(({ approximation: _, ...book }) => book);
  const file: BookFile = { sampleRate, channels: books };
  return { file, approximations: results.map(({ approximation }) => approximation) };
}

/** A book of seeded atoms in no order, with levels over 60 dB. */
export function randomBook(count: number, length: number, given: Partial<Book> = {}): Book {
  const dictionaries: Dictionary[] = given.dictionaries ?? [...smallDictionaries];
  const largest = Math.max(...dictionaries.map(({ fftSize }) => fftSize));
  const paddedLength = largest * Math.ceil(length / largest);
  let state = count;
  const random = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  const dictionary = new Uint8Array(count).map(() => random() * dictionaries.length);
  const of = (atom: number) => dictionaries[dictionary[atom]];
  const coefficient = () => (random() - 0.5) * 10 ** (-3 * random());
  const atoms = {
    count,
    dictionary,
    frame: new Uint32Array(count).map((_, atom) => (random() * paddedLength) / of(atom).hop),
    bin: new Uint32Array(count).map((_, atom) => random() * Math.floor(of(atom).fftSize / 2 + 1)),
    re: new Float64Array(count).map(coefficient),
    im: new Float64Array(count).map(coefficient),
  };
  const outcome = { errorDb: -20, iterations: count, resets: 0, status: 'maxAtoms' } as const;
  return { atoms, ...outcome, length, paddedLength, dictionaries, phase: 'timeinv', ...given };
}

export function refusal(cause: string | RegExp, code = 'ERR_INVALID_BOOK') {
  return { code, message: expect.stringMatching(cause) };
}

/** `bytes` after a few of them are overwritten, within `zone` of either end, and perhaps cut. */
export function damaged(bytes: Uint8Array, zone: number): fc.Arbitrary<Buffer> {
  const offset = fc.nat(Math.min(zone, bytes.length) - 1);
  const place = fc.oneof(
    offset,
    offset.map((at) => bytes.length - 1 - at),
  );
  const value = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 0x7f, 0xff, ...Buffer.from('9-e",')));
  const changes = fc.array(fc.tuple(place, value), { minLength: 1, maxLength: 4 });
  const end = fc.option(fc.nat(bytes.length), { freq: 2, nil: bytes.length });
  return fc.tuple(changes, end).map(([pairs, length]) => {
    const copy = Buffer.from(bytes);
    for (const [at, byte] of pairs) copy[at] = byte;
    return copy.subarray(0, length);
  });
}
