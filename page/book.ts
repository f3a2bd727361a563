import { arraysOf, type PageArrays, type PageData } from '../lib/formats/page/data';

/** The atoms of one layer of one channel: those from `first` to `end`, ordered by frame. */
export interface Group {
  channel: number;
  layer: number;
  first: number;
  end: number;
}

export interface Book extends PageData, PageArrays {
  /** By channel and layer. */
  groups: Group[][];
  seconds: number;
}

/** From the JSON and the Base64 that the page holds. */
export async function unpack(json: string, base64: string): Promise<Book> {
  const data: PageData = JSON.parse(json);
  const text = atob(base64);
  const packed = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) packed[at] = text.charCodeAt(at);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream('deflate'));
  const arrays = arraysOf(data, await new Response(stream).arrayBuffer());
  let end = 0;
  const groups = data.channels.map(({ counts }, channel) =>
    counts.map((count, layer) => {
      end += count;
      return { channel, layer, first: end - count, end };
    }),
  );
  return { ...data, ...arrays, groups, seconds: data.length / data.sampleRate };
}

/** The group's first atom at or after a frame. */
function seek({ frame }: Book, { first, end }: Group, wanted: number): number {
  let [low, high] = [first, end];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (frame[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The runs of a group's atoms whose frames lie from sample `from` to sample `to`. The signal is
 * periodic, so there is a run for each period that this touches, which starts at sample `origin`.
 */
export function* runsWithin(book: Book, group: Group, from: number, to: number) {
  const { hop } = book.layers[group.layer];
  const period = book.paddedLength;
  for (let origin = period * Math.floor(from / period); origin <= to; origin += period) {
    const first = seek(book, group, Math.ceil((from - origin) / hop));
    yield { origin, first, end: seek(book, group, Math.floor((to - origin) / hop) + 1) };
  }
}

/** Where the map shows an atom's centre, in seconds. One in the padding counts to the nearer end. */
export function timeOf(book: Book, layer: number, atom: number): number {
  const { hop, shift } = book.layers[layer];
  const sample = book.frame[atom] * hop + shift;
  if (2 * sample > book.length + book.paddedLength) return 0;
  return Math.min(Math.max(sample, 0), book.length) / book.sampleRate;
}

export function frequencyOf(book: Book, layer: number, atom: number): number {
  return (book.bin[atom] * book.sampleRate) / book.layers[layer].fftSize;
}

export function groupOf(book: Book, atom: number): Group {
  return book.groups.flat().find(({ end }) => atom < end) as Group;
}
