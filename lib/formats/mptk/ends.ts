// MPTK's atoms lie within the signal. The sound of those of ours that cross an end is kept as
// Diracs, one for each sample.

import { allocateAtoms } from '../../engine';
import { synthesize } from '../../synthesize';
import type { Book } from '../../types';
import type { Budget } from '../budget';
import type { Atom } from './atom';

/** Whether the atom at that frame of that dictionary crosses an end. */
export type Crosses = (dictionary: number, frame: number) => boolean;

/** The sound at the ends. Samples from `margin` on lie `cut` samples later in the signal. */
export interface Ends {
  margin: number;
  cut: number;
  channels: Float64Array[];
}

async function soundOf(book: Book, crosses: Crosses, { margin, cut }: Ends, budget: Budget) {
  const { count, dictionary, frame, bin, re, im } = book.atoms;
  const crossing: number[] = [];
  await budget.inSlices(count, (first, end) => {
    for (let at = first; at < end; at++) if (crosses(dictionary[at], frame[at])) crossing.push(at);
  });
  if (crossing.length === 0) return new Float64Array(0);
  const atoms = allocateAtoms(crossing.length);
  for (const [to, from] of crossing.entries()) {
    const { hop } = book.dictionaries[dictionary[from]];
    atoms.dictionary[to] = dictionary[from];
    atoms.frame[to] = frame[from] - (frame[from] * hop < margin ? 0 : cut / hop);
    atoms.bin[to] = bin[from];
    atoms.re[to] = re[from];
    atoms.im[to] = im[from];
  }
  return synthesize({ ...book, atoms, length: book.length - cut, paddedLength: undefined });
}

/**
 * Synthesises the crossing atoms on a signal whose middle is cut out, which costs the same for any
 * length. The cut is a multiple of every FFT size, so no phase changes. None of the atoms reaches
 * `margin` samples into the signal.
 */
export async function endsOf(books: Book[], crosses: Crosses, margin: number, budget: Budget) {
  const [{ length, dictionaries }] = books;
  const period = Math.max(...dictionaries.map(({ fftSize }) => fftSize));
  const cut = period * Math.max(0, Math.floor((length - 2 * margin) / period));
  const ends: Ends = { margin, cut, channels: [] };
  budget.need(8 * (length - cut) * books.length, 'writing the ends as Diracs');
  for (const book of books) ends.channels.push(await soundOf(book, crosses, ends, budget));
  return ends;
}

export function* diracsOf({ margin, cut, channels }: Ends): Iterable<Atom> {
  const length = channels.reduce((most, sound) => Math.max(most, sound.length), 0);
  for (let at = 0; at < length; at++) {
    if (!channels.some((sound) => sound[at])) continue;
    const position = at < margin ? at : at + cut;
    const part = (sound: Float64Array) => ({
      position,
      length: 1,
      amplitude: sound[at] ?? 0,
      phase: 0,
    });
    yield { frequency: 0, parts: channels.map(part) };
  }
}
