// Our books for MPTK, in the older layout, which is the one that `mpr` reads.

import { windowOf } from '../../dictionaries';
import { invalidState } from '../../errors';
import type { Atoms, Book, Dictionary } from '../../types';
import type { BookFile } from '../book/header';
import type { Budget } from '../budget';
import { FormatError } from '../errors';
import type { Output } from '../output';
import { dictionaryName } from '../summary';
import type { Atom, Part } from './atom';
import { bytesOf } from './binary';
import { type Crosses, diracsOf, endsOf } from './ends';
import { type Recognized, recognize } from './recognize';
import { textOf } from './text';

const version = '0.7.0';
/** Atoms times channels. */
const partsPerPiece = 2 ** 11;

/** One of our dictionaries, as MPTK sees it. */
interface Counterpart extends Recognized {
  hop: number;
  fftSize: number;
}

function refusal(reason: string): FormatError {
  return new FormatError('ERR_INVALID_OUTPUT', `${reason}; a .json or .arrow book can hold it`);
}

function counterpartOf(dictionary: Dictionary, index: number): Counterpart {
  const found = recognize(windowOf(dictionary));
  if (found) return { ...found, hop: dictionary.hop, fftSize: dictionary.fftSize };
  throw refusal(
    `MPTK has no window like that of dictionary ${index} (${dictionaryName(dictionary)}), only ` +
      'blackman, hann and triangular of even length, sine, rect, gauss, and its own',
  );
}

/** Throws unless MPTK's books can hold a book like this. */
export function counterpartsOf(
  sampleRate: number,
  dictionaries: readonly Dictionary[],
  hasTrend: boolean,
): Counterpart[] {
  if (!(Number.isInteger(sampleRate) && sampleRate < 2 ** 31)) {
    throw refusal(`MPTK's sample rate is a whole number below 2³¹, and this is ${sampleRate}`);
  }
  if (hasTrend) {
    throw refusal("MPTK's books have no place for a trend, so decompose with --detrend none");
  }
  return dictionaries.map(counterpartOf);
}

function blockText(parameters: Record<string, string | number>): string {
  const lines = Object.entries(parameters).map(
    ([name, value]) => `        <param name="${name}" value="${value}" />\n`,
  );
  return `    <block>\n${lines.join('')}    </block>\n`;
}

const diracBlock = blockText({ type: 'dirac' });

function blockOf({ window, centre, hop, fftSize }: Counterpart): string {
  if (window.length === 1) return diracBlock;
  let size = fftSize;
  while (size < window.length || size % 2 === 1) size *= 2;
  return blockText({
    blockOffset: (hop - (centre % hop)) % hop,
    fftSize: size,
    type: 'gabor',
    windowLen: window.length,
    windowShift: hop,
    windowopt: window.option,
    windowtype: window.type,
  });
}

function compare(one: Atoms, at: number, other: Atoms, otherAt: number): number {
  return (
    one.dictionary[at] - other.dictionary[otherAt] ||
    one.frame[at] - other.frame[otherAt] ||
    one.bin[at] - other.bin[otherAt]
  );
}

/** The atoms that the channels share are merged, as far as each lists them in the usual order. */
class Rows {
  dictionary = 0;
  frame = 0;
  bin = 0;
  /** For each channel, the index of the row's atom, or −1 where it lacks it. */
  readonly indices: number[];
  readonly #next: number[];

  constructor(private readonly channels: Atoms[]) {
    this.indices = channels.map(() => -1);
    this.#next = channels.map(() => 0);
  }

  advance(): boolean {
    const [channels, next] = [this.channels, this.#next];
    let [least, at]: [Atoms | undefined, number] = [undefined, 0];
    for (let channel = 0; channel < channels.length; channel++) {
      const [atoms, head] = [channels[channel], next[channel]];
      if (head < atoms.count && (!least || compare(atoms, head, least, at) < 0)) {
        [least, at] = [atoms, head];
      }
    }
    if (!least) return false;
    for (let channel = 0; channel < channels.length; channel++) {
      const [atoms, head] = [channels[channel], next[channel]];
      const hasIt = head < atoms.count && compare(atoms, head, least, at) === 0;
      this.indices[channel] = hasIt ? next[channel]++ : -1;
    }
    [this.dictionary, this.frame, this.bin] = [
      least.dictionary[at],
      least.frame[at],
      least.bin[at],
    ];
    return true;
  }
}

function atomOf({ frame, bin, indices }: Rows, counterpart: Counterpart, books: Book[]): Atom {
  const { window, centre, hop, fftSize } = counterpart;
  const [position, length] = [frame * hop - centre, window.length];
  // From where our phase counts to where MPTK's does, in whole steps around the circle.
  const delay = books[0].phase === 'freqinv' ? position : -centre;
  const turn = (2 * Math.PI * ((bin * (delay % fftSize)) % fftSize)) / fftSize;
  const isReal = bin === 0 || 2 * bin === fftSize;
  const parts = books.map(({ atoms }, channel): Part => {
    const at = indices[channel];
    const re = at < 0 ? 0 : atoms.re[at];
    const im = at < 0 || isReal ? 0 : atoms.im[at];
    const amplitude = (isReal ? 1 : 2) * Math.hypot(re, im);
    if (!Number.isFinite(amplitude)) throw refusal(`the amplitude of atom ${at} overflows`);
    const angle = Math.atan2(im, re) + turn;
    const phase = angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));
    if (length > 1) return { position, length, amplitude, phase };
    return { position, length, amplitude: amplitude * Math.cos(phase), phase: 0 };
  });
  return length > 1 ? { window, frequency: bin / fftSize, parts } : { frequency: 0, parts };
}

function* batchesOf(atoms: Iterable<Atom>, size: number): Iterable<Atom[]> {
  let batch: Atom[] = [];
  for (const atom of atoms) {
    if (batch.push(atom) < size) continue;
    yield batch;
    batch = [];
  }
  yield batch;
}

/** The book has been checked. */
export async function mptkContent(
  { sampleRate, channels: books }: BookFile,
  format: 'xml' | 'bin',
  budget: Budget,
): Promise<Output['content']> {
  const [{ length, dictionaries }] = books;
  const hasTrend = books.some(({ trend }) => trend?.offset || trend?.slope);
  const counterparts = counterpartsOf(sampleRate, dictionaries, hasTrend);
  const crosses: Crosses = (dictionary, frame) => {
    const { hop, centre, window } = counterparts[dictionary];
    return frame * hop < centre || frame * hop - centre + window.length > length;
  };
  const reach = counterparts.map(({ window, centre }) => window.length + Math.abs(centre));
  const ends = await endsOf(books, crosses, Math.max(...reach), budget);

  const rowsOf = () => new Rows(books.map(({ atoms }) => atoms));
  const size = Math.ceil(partsPerPiece / books.length);
  let [inner, diracs] = [0, 0];
  for (let rows = rowsOf(), row = 1; rows.advance(); row++) {
    if (!crosses(rows.dictionary, rows.frame)) inner++;
    if (row % size === 0) await budget.pause();
  }
  for (const batch of batchesOf(diracsOf(ends), size)) {
    diracs += batch.length;
    await budget.pause();
  }

  function* atoms(): Iterable<Atom> {
    for (const rows = rowsOf(); rows.advance(); ) {
      if (!crosses(rows.dictionary, rows.frame)) {
        yield atomOf(rows, counterparts[rows.dictionary], books);
      }
    }
    yield* diracsOf(ends);
  }

  function* content(): Output['content'] {
    const blocks = new Set([...counterparts.map(blockOf), ...(diracs > 0 ? [diracBlock] : [])]);
    yield '<?xml version="1.0" encoding="ISO-8859-1" ?>\n' +
      `<dict>\n    <libVersion>${version}</libVersion>\n${[...blocks].join('')}</dict>\n` +
      `${format === 'xml' ? 'txt' : 'bin'}\n` +
      `<book nAtom="${inner + diracs}" numChans="${books.length}" numSamples="${length}" ` +
      `sampleRate="${sampleRate}" libVersion="${version}">\n`;
    let written = 0;
    for (const batch of batchesOf(atoms(), size)) {
      written += batch.length;
      yield format === 'xml' ? textOf(batch) : bytesOf(batch);
    }
    if (written !== inner + diracs) throw invalidState('The atoms were changed during the write');
    yield '</book>\n';
  }
  return content();
}
