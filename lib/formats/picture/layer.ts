// A layer's sound, a stretch at a time. The whole of it would take gigabytes, and seconds in one call.

import { windowOf } from '../../dictionaries';
import { allocateAtoms } from '../../engine';
import { synthesize } from '../../synthesize';
import type { Book } from '../../types';
import { bytesPerAtom } from '../book/columns';
import type { Budget } from '../budget';

const stretchLength = 2 ** 16;

/**
 * A layer is cut into blocks of one FFT size. A shift by whole blocks changes no phase, in either
 * convention. `margin` is the blocks that an atom can reach across, and `span` those of a stretch.
 */
function blocksOf(book: Book, layer: number) {
  const dictionary = book.dictionaries[layer];
  const { hop, fftSize } = dictionary;
  const margin = Math.ceil(windowOf(dictionary).length / 2 / fftSize) + 1;
  const span = Math.max(4 * margin, Math.ceil(stretchLength / fftSize));
  return { count: book.paddedLength / fftSize, frames: fftSize / hop, margin, span };
}

/** About the most memory that `layerStretches` takes for any layer. */
export function layerBytes(book: Book): number {
  const sizes = book.dictionaries.map(({ fftSize }, layer) => {
    const { count, margin, span } = blocksOf(book, layer);
    const share = Math.min(1, (span + 2 * margin) / count);
    // The core sorts a copy of the stretch's atoms.
    const stretch = 8 * (span + 2 * margin) * fftSize + 4 * bytesPerAtom * share * book.atoms.count;
    return 4 * (count + book.atoms.count) + stretch;
  });
  return Math.max(...sizes);
}

/** The atoms of block `n` are `order[starts[n]]` up to `order[starts[n + 1]]`. */
async function sortByBlock(book: Book, layer: number, budget: Budget) {
  const { count, frames } = blocksOf(book, layer);
  const { dictionary, frame } = book.atoms;
  const eachAtom = (visit: (atom: number, block: number) => void) =>
    budget.inSlices(book.atoms.count, (first, end) => {
      for (let atom = first; atom < end; atom++) {
        if (dictionary[atom] === layer) visit(atom, Math.floor(frame[atom] / frames));
      }
    });
  const starts = new Uint32Array(count + 2);
  await eachAtom((_, block) => starts[block + 2]++);
  await budget.inSlices(count, (first, end) => {
    for (let block = first; block < end; block++) starts[block + 2] += starts[block + 1];
  });
  const order = new Uint32Array(starts[count + 1]);
  await eachAtom((atom, block) => {
    order[starts[block + 1]++] = atom;
  });
  return { starts, order };
}

/** The layer's samples from `first` to `end`. Each stretch overwrites the one before. */
export async function* layerStretches(
  book: Book,
  layer: number,
  first: number,
  end: number,
  budget: Budget,
): AsyncIterable<Float64Array> {
  const { fftSize } = book.dictionaries[layer];
  const { count, frames, margin, span: longest } = blocksOf(book, layer);
  const { starts, order } = await sortByBlock(book, layer, budget);
  const span = Math.min(longest, count);
  const into = new Float64Array((span + 2 * margin) * fftSize);
  const shape = {
    dictionaries: [book.dictionaries[layer]],
    phase: book.phase,
    length: into.length,
  };
  const { frame, bin, re, im } = book.atoms;
  let atoms = allocateAtoms(0);

  for (let block = Math.floor(first / fftSize); block * fftSize < end; block += span) {
    // The signal is periodic, so the margins may come from its other end.
    const sources = Array.from(
      { length: span + 2 * margin },
      (_, at) => (((block - margin + at) % count) + count) % count,
    );
    const needed = sources.reduce((sum, source) => sum + starts[source + 1] - starts[source], 0);
    if (needed > atoms.re.length) atoms = allocateAtoms(needed);
    atoms.count = 0;
    for (const [place, source] of sources.entries()) {
      for (let at = starts[source]; at < starts[source + 1]; at++, atoms.count++) {
        atoms.frame[atoms.count] = place * frames + (frame[order[at]] % frames);
        atoms.bin[atoms.count] = bin[order[at]];
        atoms.re[atoms.count] = re[order[at]];
        atoms.im[atoms.count] = im[order[at]];
      }
    }
    synthesize({ ...shape, atoms }, { into });
    const origin = (block - margin) * fftSize;
    const [from, to] = [Math.max(first, block * fftSize), Math.min(end, (block + span) * fftSize)];
    yield into.subarray(from - origin, to - origin);
    await budget.pause();
  }
}
