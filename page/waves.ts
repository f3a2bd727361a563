// The waveform of the selection, under each map. It fills in as its blocks are synthesised.

import { type Box, pixels } from '../lib/formats/picture/svg';
import { rounded } from '../lib/formats/text';
import type { Book } from './book';
import { svg, whenIdle } from './dom';
import type { Layout } from './layout';
import { blockLength, type Sound } from './sound';
import type { View } from './view';

/** Milliseconds. */
const redrawInterval = 80;
/** Up to this many samples a pixel, they are drawn themselves. */
const closeUp = 32;

/** A place across the view, as a share, with the least and the greatest sample there. */
type Column = [share: number, least: number, most: number];

/** As many as fit beside a waveform. */
const marginLetters = 5;

export class Waves {
  /** Rises with each call of `draw`, which ends the work of the call before. */
  private turn = 0;
  /** By channel: the highest sample so far. A scale that only grows shows what muting takes away. */
  private readonly peaks = new Map<number, number>();

  constructor(
    private readonly element: Element,
    private readonly book: Book,
    private readonly sound: Sound,
    private readonly view: View,
  ) {}

  async draw(layout: Layout): Promise<void> {
    const turn = ++this.turn;
    const { sound } = this;
    this.render(layout);
    const { first, end, isClose } = this.span(layout.plot);
    // The map comes first, and a wheel's next step is likely to follow.
    await new Promise((resolve) => setTimeout(resolve, isClose ? 20 : redrawInterval));
    let due = performance.now() + redrawInterval;
    for (let index = Math.floor(first / blockLength); index * blockLength < end; index++) {
      for (const { channel } of layout.panels) {
        if (turn !== this.turn) return;
        if (isClose ? sound.madeBlock(channel, index) : sound.peaksOf(channel).isFresh[index])
          continue;
        sound.block(channel, index);
        if (performance.now() > due) {
          this.render(layout);
          due = performance.now() + redrawInterval;
        }
        await whenIdle();
      }
    }
    if (turn !== this.turn) return;
    this.render(layout);
    this.element.removeAttribute('aria-busy');
  }

  private span({ width }: Box) {
    const { sampleRate, length } = this.book;
    const [from, to] = [this.view.time.start * sampleRate, this.view.time.end * sampleRate];
    const [first, end] = [Math.floor(from), Math.min(length, Math.ceil(to) + 1)];
    // A column is at least a pixel wide, or else a lone click could fall between two.
    const step = to - from <= 3 * width ? 1 : Math.ceil((to - from) / width);
    return { from, to, first, end, step, isClose: to - from <= closeUp * width };
  }

  private columnsOf(channel: number, box: Box): Column[] {
    const { sound } = this;
    const { from, to, first, end, step, isClose } = this.span(box);
    const peaks = sound.peaksOf(channel);
    const columns: Column[] = [];
    // Columns start at multiples of their width, so that moving the view does not change them.
    for (let start = first - (first % step); start < end; start += step) {
      let least = Infinity;
      let most = -Infinity;
      const block = isClose ? sound.madeBlock(channel, Math.floor(start / blockLength)) : undefined;
      const [lows, highs] = block ? [block, block] : [peaks.least, peaks.most];
      const index = block ? start % blockLength : Math.floor(start / sound.bucket);
      const stop = Math.min(
        lows.length,
        block ? index + step : Math.ceil((start + step) / sound.bucket),
      );
      // One more than its own, so that a slope leaves no gap to the next column.
      const overlap = block && step > 1 && stop < lows.length ? 1 : 0;
      for (let at = index; at < stop + overlap; at++) {
        least = Math.min(least, lows[at]);
        most = Math.max(most, highs[at]);
      }
      columns.push([(start - from) / (to - from), least, most]);
    }
    return columns;
  }

  private render({ panels }: Layout): void {
    this.element.setAttribute('aria-busy', 'true');
    const lanes = panels.flatMap(({ channel, wave: box }) => {
      const columns = this.columnsOf(channel, box);
      const before = this.peaks.get(channel) ?? 0;
      const peak = columns.reduce((top, [, least, most]) => Math.max(top, -least, most), before);
      this.peaks.set(channel, peak);
      const { step, from, to } = this.span(box);
      const isLine = step === 1;
      const point = (share: number, sample: number, nudge: number) => {
        const x = share * box.width;
        const y = box.height / 2 - ((box.height / 2 - 3) * sample) / (peak || 1) + nudge;
        return isLine ? `${pixels(x)},${pixels(y)}` : `${Math.round(x)},${Math.round(y)}`;
      };
      // An outline is thickened, since a stroke along it would take longer to paint than the map.
      const edge = (side: 1 | 2, nudge: number) =>
        columns.flatMap((column) =>
          [0, step / (to - from)].map((across) => point(column[0] + across, column[side], nudge)),
        );
      const points = isLine
        ? columns.map(([share, sample]) => point(share, sample, 0))
        : [...edge(2, -0.5), ...edge(1, 0.5).reverse()];
      const path = svg('polyline', {
        class: isLine ? 'wave line' : 'wave',
        points: points.join(' '),
      });
      const place = { x: box.x - 7, y: box.y + box.height / 2, 'text-anchor': 'end' };
      const size = peak > 0 ? `±${scaleLabel(peak * this.book.scale)}` : '';
      const { unit } = this.book.channels[channel];
      // A unit goes under the scale, clear of the waveform, unless the margin is too narrow for it.
      const isUnder = unit.length > 0 && unit.length <= marginLetters;
      const corner = { class: 'name', x: box.x + 10, y: box.y + 15 };
      return [
        svg('svg', box, path),
        svg('text', { ...place, dy: isUnder ? '0' : '0.45em' }, size),
        svg('text', isUnder ? { ...place, dy: '1.2em' } : corner, unit),
      ];
    });
    this.element.replaceChildren(...lanes);
  }
}

/** In at most five characters, or nearly. */
function scaleLabel(value: number): string {
  return value >= 0.01 && value < 1e4 ? rounded(value, 2) : value.toExponential(0);
}
