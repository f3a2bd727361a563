import { type Book, frequencyOf, timeOf } from './book';

/** Seconds and hertz. */
export interface Region {
  from: number;
  to: number;
  low: number;
  high: number;
}

export interface Box extends Region {
  kind: 'keep' | 'mute';
}

/** What became of an atom. A muted one is still drawn, in grey. */
export const fates = { hidden: 0, muted: 1, kept: 2 };

const channelsAtFirst = 8;

export function holds({ from, to, low, high }: Region, time: number, frequency: number): boolean {
  return time >= from && time <= to && frequency >= low && frequency <= high;
}

/** Which atoms are shown and heard. */
export class Selection {
  readonly layers: boolean[];
  readonly channels: boolean[];
  readonly boxes: Box[] = [];
  /** How many of the strongest atoms count. */
  limit: number;
  /** By atom, as of the last `update`. */
  readonly fate: Uint8Array;
  kept = 0;

  constructor(private readonly book: Book) {
    this.layers = book.layers.map(() => true);
    this.channels = book.channels.map((_, channel) => channel < channelsAtFirst);
    this.limit = book.count;
    this.fate = new Uint8Array(book.count);
    this.update();
  }

  get shownChannels(): number[] {
    return [...this.channels.keys()].filter((channel) => this.channels[channel]);
  }

  update(): void {
    const { book, fate, limit } = this;
    this.kept = 0;
    fate.fill(fates.hidden);
    for (const { channel, layer, first, end } of book.groups.flat()) {
      if (!this.channels[channel] || !this.layers[layer]) continue;
      for (let atom = first; atom < end; atom++) {
        if (book.rank[atom] >= limit) continue;
        const isKept = this.boxes.length === 0 || this.passesBoxes(layer, atom);
        fate[atom] = isKept ? fates.kept : fates.muted;
        if (isKept) this.kept++;
      }
    }
  }

  /** The last box around an atom decides. Outside all of them, it stays unless some box keeps. */
  private passesBoxes(layer: number, atom: number): boolean {
    const time = timeOf(this.book, layer, atom);
    const frequency = frequencyOf(this.book, layer, atom);
    let passes = true;
    for (let index = this.boxes.length - 1; index >= 0; index--) {
      const box = this.boxes[index];
      if (holds(box, time, frequency)) return box.kind === 'keep';
      if (box.kind === 'keep') passes = false;
    }
    return passes;
  }
}
