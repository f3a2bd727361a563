// Draws the maps and all that lies on them.

import type { Box as Rectangle } from '../lib/formats/picture/svg';
import { drawAxes } from './axes';
import { type Book, frequencyOf, groupOf, timeOf } from './book';
import { byId, darkTheme, svg } from './dom';
import { type Layout, layOut, leastHeight, type Point } from './layout';
import { leastAudibleRate } from './player';
import { Raster } from './raster';
import type { Box, Region, Selection } from './selection';
import type { Sound } from './sound';
import { showTip } from './tip';
import type { View } from './view';
import { Waves } from './waves';

/** CSS pixels. */
const leastRing = 5;

export class Stage {
  readonly element = byId('stage');
  readonly raster: Raster;
  layout: Layout = layOut(0, 0, [], true);
  private readonly waves: Waves;
  private isDue = false;
  private drawnSize = '';
  private draft?: Box;
  pointed?: number;
  private cursor?: number;

  constructor(
    private readonly book: Book,
    private readonly selection: Selection,
    private readonly view: View,
    sound: Sound,
  ) {
    this.raster = new Raster(byId('map'), book, selection.fate, view);
    this.waves = new Waves(byId('waves'), book, sound, view);
    const onResize = () => this.size === this.drawnSize || this.redraw();
    new ResizeObserver(onResize).observe(this.element);
    darkTheme.addEventListener('change', () => this.redraw());
  }

  /** With the next frame, however often it is called. */
  redraw(): void {
    this.element.setAttribute('aria-busy', 'true');
    if (!this.isDue) requestAnimationFrame(() => this.draw());
    this.isDue = true;
  }

  /** The box that is being dragged. */
  showDraft(box?: Box): void {
    this.draft = box;
    this.drawMarks();
  }

  /** Rings and describes an atom, beside `point` or else beside its centre. */
  point(atom?: number, point?: Point): void {
    if (atom === undefined && this.pointed === undefined) return;
    this.pointed = atom;
    this.drawMarks();
    if (atom === undefined) byId('tip').hidden = true;
    else showTip(byId('tip'), this.book, this.view, atom, point ?? this.placeOf(atom).centre);
  }

  showCursor(seconds?: number): void {
    this.cursor = seconds;
    const { x, y, width, height } = this.layout.plot;
    const share = seconds === undefined ? -1 : this.view.time.shareOf(seconds);
    const cursor = byId('cursor');
    cursor.hidden = share < 0 || share > 1;
    cursor.style.height = `${height}px`;
    cursor.style.translate = `${x + share * width}px ${y}px`;
  }

  private get size(): string {
    return `${this.element.clientWidth} ${this.element.clientHeight}`;
  }

  private draw(): void {
    const { element, book, selection } = this;
    const channels = selection.shownChannels;
    element.style.minHeight = `${leastHeight(channels.length)}px`;
    const isAudible = book.sampleRate >= leastAudibleRate;
    this.layout = layOut(element.clientWidth, element.clientHeight, channels, isAudible);
    this.drawnSize = this.size;
    this.raster.draw(this.layout, darkTheme.matches);
    byId('axes').replaceChildren(...drawAxes(this.layout, this.view, book));
    this.waves.draw(this.layout);
    this.point(undefined);
    this.drawMarks();
    this.showCursor(this.cursor);
    const empty = byId('empty');
    empty.hidden = selection.kept > 0;
    empty.textContent = book.count > 0 ? 'No atoms are selected.' : 'This book has no atoms.';
    this.isDue = false;
    element.removeAttribute('aria-busy');
  }

  /** Within a map, and cut to a little more than it. */
  private rectangleOf({ from, to, low, high }: Region, { width, height }: Rectangle) {
    const near = (share: number) => Math.min(Math.max(share, -1), 2);
    const [left, right] = [from, to].map((time) => near(this.view.time.shareOf(time)) * width);
    const [top, bottom] = [high, low].map(
      (hertz) => (1 - near(this.view.frequency.shareOf(hertz))) * height,
    );
    return { x: left, y: top, width: right - left, height: bottom - top };
  }

  private placeOf(atom: number) {
    const { book, view } = this;
    const { channel, layer } = groupOf(book, atom);
    const map =
      this.layout.panels.find((panel) => panel.channel === channel)?.map ?? this.layout.plot;
    const [time, hertz] = [timeOf(book, layer, atom), frequencyOf(book, layer, atom)];
    const { halfWidth, halfBandwidth } = book.layers[layer];
    const [top, bottom] = [1, -1].map(
      (side) =>
        (1 - view.frequency.shareOf(hertz + side * halfBandwidth * book.sampleRate)) * map.height,
    );
    const cx = view.time.shareOf(time) * map.width;
    const rx = view.time.shareOf(time + halfWidth / book.sampleRate) * map.width - cx;
    const [cy, ry] = [(top + bottom) / 2, (bottom - top) / 2];
    const ring = { cx, cy, rx: Math.max(leastRing, rx + 2), ry: Math.max(leastRing, ry + 2) };
    return { channel, ring, centre: { x: map.x + cx, y: map.y + cy } };
  }

  private drawMarks(): void {
    const boxes = [...this.selection.boxes, ...(this.draft ? [this.draft] : [])];
    const place = this.pointed === undefined ? undefined : this.placeOf(this.pointed);
    const maps = this.layout.panels.map(({ channel, map }) =>
      svg(
        'svg',
        map,
        ...boxes.map((box) =>
          svg('rect', { class: box.kind, rx: 2, ...this.rectangleOf(box, map) }),
        ),
        ...(place?.channel === channel ? [svg('ellipse', { class: 'ring', ...place.ring })] : []),
        svg('text', { class: 'name', x: 10, y: 19 }, this.book.channels[channel].name),
      ),
    );
    byId('marks').replaceChildren(...maps);
  }
}
