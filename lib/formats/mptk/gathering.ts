// From MPTK's atoms, as they are read, to a book of ours for each channel.

import { checkBook } from '../../book';
import { allocateAtoms } from '../../engine';
import type { Atoms, Book } from '../../types';
import { bytesPerAtom } from '../book/columns';
import type { Budget } from '../budget';
import { FormatError, invalidBook, messageOf } from '../errors';
import { counted } from '../text';
import { type Atom, type Part, unmappable } from './atom';
import type { Block } from './blocks';
import { Layers } from './layers';
import { ordered, sortingBytes } from './order';
import { centreOf, checkWindowSizes, dictionaryOf } from './placement';
import { dirac } from './windows';

/** What the `<book>` tag says. */
export interface Heading {
  atoms: number;
  channels: number;
  length: number;
  sampleRate: number;
}

/** A channel's objects, beside the contents of its arrays. */
const bytesPerChannel = 2 ** 11;

/** Runs `work`, whose faults are those of a sound book that no book of ours can equal. */
function mapping<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_MEMORY_LIMIT') throw error;
    throw invalidBook(`its atoms cannot be mapped: ${messageOf(error)}`, error);
  }
}

export class Gathering {
  readonly #heading: Heading;
  readonly #budget: Budget;
  readonly #layers: Layers;
  readonly #bytes: number;
  readonly #frequencies: Float64Array;
  /** Until `books` is called, these hold layer, position, amplitude and phase, and no bin. */
  readonly #channels: Atoms[];
  #count = 0;

  constructor(heading: Heading, blocks: Block[], budget: Budget) {
    const { atoms, channels } = heading;
    const bytesPerRow = (channels + 1) * bytesPerAtom + sortingBytes + 8;
    this.#bytes = atoms * bytesPerRow + channels * bytesPerChannel;
    budget.need(this.#bytes, `reading ${counted(atoms, 'atom')}`);
    this.#heading = heading;
    this.#budget = budget;
    this.#layers = new Layers(blocks);
    this.#frequencies = new Float64Array(atoms);
    this.#channels = atoms > 0 ? Array.from({ length: channels }, () => allocateAtoms(atoms)) : [];
  }

  /** Adds the atom that `read` returns. Any damage that is found is worded as that atom's. */
  take(read: (index: number) => Atom): void {
    const index = this.#count++;
    if (index === this.#heading.atoms) {
      throw new Error(`it has more than the ${counted(index, 'atom')} of its nAtom`);
    }
    try {
      const atom = read(index);
      this.#frequencies[index] = atom.frequency;
      atom.parts.forEach((part, channel) => {
        const atoms = this.#channels[channel];
        atoms.dictionary[index] = this.#layerOf(index, atom, part);
        atoms.frame[index] = part.position;
        atoms.re[index] = part.amplitude;
        atoms.im[index] = part.phase;
      });
    } catch (error) {
      if (error instanceof FormatError) throw error;
      throw new Error(`atom ${index}: ${messageOf(error)}`, { cause: error });
    }
  }

  #layerOf(index: number, { window, frequency }: Atom, { position, length }: Part): number {
    if (window ? length === 0 : length !== 1) throw new Error(`its length is ${length}`);
    const [end, last] = [position + length, this.#heading.length];
    if (end > last) throw new Error(`it ends at sample ${end}, and numSamples is ${last}`);
    const { type, option } = window ?? dirac;
    try {
      return this.#layers.add({ type, option, length }, position, frequency);
    } catch (error) {
      throw unmappable(index, messageOf(error));
    }
  }

  async books(): Promise<Book[]> {
    const { atoms: count, channels, length } = this.#heading;
    if (this.#count < count) {
      throw new Error(`it has ${counted(this.#count, 'atom')}, and its nAtom is ${count}`);
    }
    // Even a book without atoms needs a dictionary.
    if (count === 0) this.#layers.add(dirac, 0, 0);
    const placements = mapping(() => this.#layers.placements());
    const windowBytes = mapping(() => checkWindowSizes(placements, this.#budget));
    this.#budget.need(this.#bytes + windowBytes, `reading ${counted(count, 'atom')}`);

    const ranked = placements.toSorted((one, other) => one.rank - other.rank);
    const dictionaries = [];
    for (const placement of ranked) {
      dictionaries.push(mapping(() => dictionaryOf(placement)));
      await this.#budget.pause();
    }
    const period = Math.max(...placements.map(({ fftSize }) => fftSize));
    const empty: Book = {
      atoms: allocateAtoms(0),
      // The file says neither how far the pursuit came nor why it stopped.
      errorDb: Number.NaN,
      iterations: count,
      resets: 0,
      status: 'maxIterations',
      length,
      paddedLength: period * Math.ceil(length / period),
      dictionaries,
      phase: 'timeinv',
      edges: 'inside',
    };
    mapping(() => checkBook(empty));

    const layers = placements.map((one) => ({
      ...one,
      dictionary: ranked.indexOf(one),
      centre: centreOf(one),
    }));
    const books: Book[] = [];
    while (books.length < channels) {
      // Each channel is let go as soon as it is sorted.
      const atoms = this.#channels.shift();
      if (atoms) await this.#translate(atoms, layers);
      books.push({ ...empty, atoms: atoms ? await ordered(atoms, this.#budget) : empty.atoms });
    }
    return books;
  }

  #translate({ count, dictionary, frame, bin, re, im }: Atoms, layers: Translation[]) {
    return this.#budget.inSlices(count, (first, end) => {
      for (let at = first; at < end; at++) {
        const layer = layers[dictionary[at]];
        const { hop, fftSize, coarseSize, centre } = layer;
        dictionary[at] = layer.dictionary;
        frame[at] = (frame[at] + centre) / hop;
        bin[at] = Math.round(this.#frequencies[at] * coarseSize) * (fftSize / coarseSize);
        const isReal = bin[at] === 0 || 2 * bin[at] === fftSize;
        const phaseAtCentre = im[at] + (2 * Math.PI * ((bin[at] * centre) % fftSize)) / fftSize;
        im[at] = isReal ? 0 : (re[at] / 2) * Math.sin(phaseAtCentre);
        re[at] *= (isReal ? 1 : 1 / 2) * Math.cos(phaseAtCentre);
      }
    });
  }
}

/** What turns the atoms of a layer into those of its dictionary. */
type Translation = Record<'dictionary' | 'hop' | 'fftSize' | 'coarseSize' | 'centre', number>;
