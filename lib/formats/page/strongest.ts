import type { Book } from '../../types';
import type { Budget } from '../budget';
import { levelOf } from '../picture/colours';

/** Atoms, the strongest first. Each is an index into the books, and one into that book's atoms. */
export interface Ranking {
  level: Float64Array;
  channel: Uint8Array;
  atom: Uint32Array;
}

/** A heap with the weakest atom on top. */
class Heap implements Ranking {
  readonly level: Float64Array;
  readonly channel: Uint8Array;
  readonly atom: Uint32Array;

  constructor(private size: number) {
    // NaN is weaker than any level, even that of a silent atom.
    this.level = new Float64Array(size).fill(Number.NaN);
    this.channel = new Uint8Array(size);
    this.atom = new Uint32Array(size);
  }

  offer(level: number, channel: number, atom: number): void {
    if (level <= this.level[0]) return;
    this.sink(level, channel, atom);
  }

  /** Moves the weakest to just behind the heap, where it stays. */
  retire(): void {
    const last = --this.size;
    const [level, channel, atom] = [this.level[last], this.channel[last], this.atom[last]];
    this.move(0, last);
    if (last > 0) this.sink(level, channel, atom);
  }

  private sink(level: number, channel: number, atom: number): void {
    let at = 0;
    for (let child = 1; child < this.size; child = 2 * at + 1) {
      const [left, right] = [this.level[child], this.level[child + 1]];
      if (child + 1 < this.size && (right < left || Number.isNaN(right))) child++;
      if (this.level[child] >= level) break;
      this.move(child, at);
      at = child;
    }
    this.level[at] = level;
    this.channel[at] = channel;
    this.atom[at] = atom;
  }

  private move(from: number, to: number): void {
    this.level[to] = this.level[from];
    this.channel[to] = this.channel[from];
    this.atom[to] = this.atom[from];
  }
}

/** The `count` strongest atoms of the books, which must have as many. */
export async function strongest(books: Book[], count: number, budget: Budget): Promise<Ranking> {
  const heap = new Heap(count);
  const slice = 2 ** 13;
  for (const [channel, { atoms }] of books.entries()) {
    const offer = (first: number, end: number) => {
      for (let at = first; at < end; at++)
        heap.offer(levelOf(atoms.re[at], atoms.im[at]), channel, at);
    };
    await budget.inSlices(atoms.count, offer, slice);
  }
  const retire = (first: number, end: number) => {
    for (let at = first; at < end; at++) heap.retire();
  };
  await budget.inSlices(count, retire, slice);
  return heap;
}
