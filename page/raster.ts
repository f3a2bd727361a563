// The atoms as pixels. As in the static picture, each is an ellipse over its extent, and where they
// overlap the stronger shows. The browser's own shapes would take seconds for 200,000.

import { type Colour, colourOf, faintest, opacityOf } from '../lib/formats/picture/colours';
import { type Book, type Group, runsWithin } from './book';
import type { Layout, Point } from './layout';
import { fates } from './selection';
import type { View } from './view';

/** CSS pixels. A smaller atom is widened until it shows. */
const leastRadius = 1;
/** More pixels than this cost more time than they show. */
const mostPixels = 3e6;
const muted: { opacity: number; colour: Colour } = {
  opacity: 0.8 * faintest,
  colour: [128, 134, 148],
};

/** One map's rows in the raster, and the frequency at the middle of each, in cycles a sample. */
interface Band {
  top: number;
  cycles: Float64Array;
}

export class Raster {
  private image = new ImageData(1, 1);
  private strength = new Uint8Array(0);
  /** The atom that each pixel shows. */
  private owner = new Uint32Array(0);
  /** Pixels for each CSS pixel. */
  private density = 1;
  private origin: Point = { x: 0, y: 0 };
  private readonly layerOf: Uint8Array;
  private readonly opacity: Uint8Array;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly book: Book,
    private readonly fate: Uint8Array,
    private readonly view: View,
  ) {
    this.layerOf = new Uint8Array(book.count);
    for (const { layer, first, end } of book.groups.flat()) this.layerOf.fill(layer, first, end);
    this.opacity = this.layerOf.map((_, atom) => 255 * opacityOf(-book.depth[atom], book.shading));
  }

  draw({ plot, panels }: Layout, isOnDark: boolean): void {
    this.resize(plot);
    this.strength.fill(0);
    for (const { channel, map } of panels) {
      const rows = Math.round(map.height * this.density);
      const cycles = new Float64Array(rows).map(
        (_, row) => this.view.frequency.valueAt(1 - (row + 0.5) / rows) / this.book.sampleRate,
      );
      const band = { top: Math.round((map.y - plot.y) * this.density), cycles };
      for (const group of this.book.groups[channel]) this.drawLayer(group, band);
    }
    this.paint(isOnDark);
  }

  /** The kept atom that is drawn nearest to a point of the stage, within `reach` CSS pixels. */
  atomAt({ x, y }: Point, reach: number): number | undefined {
    const { width, height } = this.image;
    const column = Math.floor((x - this.origin.x) * this.density);
    const row = Math.floor((y - this.origin.y) * this.density);
    const radius = Math.ceil(reach * this.density);
    let [found, nearest]: [number | undefined, number] = [undefined, radius ** 2 + 1];
    for (let down = Math.max(-radius, -row); down <= radius && row + down < height; down++) {
      for (
        let right = Math.max(-radius, -column);
        right <= radius && column + right < width;
        right++
      ) {
        const pixel = (row + down) * width + column + right;
        const distance = down ** 2 + right ** 2;
        if (distance >= nearest || this.strength[pixel] === 0) continue;
        if (this.fate[this.owner[pixel]] === fates.kept)
          [found, nearest] = [this.owner[pixel], distance];
      }
    }
    return found;
  }

  private resize({ x, y, width, height }: Layout['plot']): void {
    this.origin = { x, y };
    this.density = Math.min(
      devicePixelRatio,
      Math.max(1, Math.sqrt(mostPixels / (width * height))),
    );
    const [columns, rows] = [width, height].map((size) =>
      Math.max(1, Math.round(size * this.density)),
    );
    const pixels = Object.entries({ left: x, top: y, width, height });
    for (const [name, value] of pixels) this.canvas.style.setProperty(name, `${value}px`);
    if (columns === this.image.width && rows === this.image.height) return;
    Object.assign(this.canvas, { width: columns, height: rows });
    this.image = new ImageData(columns, rows);
    this.strength = new Uint8Array(columns * rows);
    this.owner = new Uint32Array(columns * rows);
  }

  /** For each bin in view: its first row, and the square of each row's distance in radii. */
  private profiles(layer: number, { cycles }: Band) {
    const { fftSize, halfBandwidth } = this.book.layers[layer];
    const least = Math.max(1, leastRadius * this.density);
    const rowOf = (value: number) =>
      (1 - this.view.frequency.shareOf(value * this.book.sampleRate)) * cycles.length;
    const known: { first: number; squares: Float32Array; radius: number }[] = [];
    return (bin: number) => {
      if (known[bin]) return known[bin];
      const centre = bin / fftSize;
      const [middle, top, bottom] = [0, 1, -1].map((side) => rowOf(centre + side * halfBandwidth));
      const isThin = bottom - top < 2 * least;
      const first = Math.max(0, Math.floor(isThin ? middle - least : top));
      const end = Math.min(cycles.length, Math.ceil(isThin ? middle + least : bottom));
      const squares = new Float32Array(Math.max(0, end - first)).map((_, at) =>
        isThin
          ? ((first + at + 0.5 - middle) / least) ** 2
          : ((cycles[first + at] - centre) / halfBandwidth) ** 2,
      );
      known[bin] = { first, squares, radius: (bottom - top) / 2 };
      return known[bin];
    };
  }

  private drawLayer(group: Group, band: Band): void {
    const { book, fate, strength, owner } = this;
    const { width } = this.image;
    const { hop, shift, halfWidth } = book.layers[group.layer];
    const [from, to] = [this.view.time.start, this.view.time.end].map(
      (time) => time * book.sampleRate,
    );
    const perSample = width / (to - from);
    const rx = Math.max(1, leastRadius * this.density, halfWidth * perSample);
    const profileOf = this.profiles(group.layer, band);
    const reach = rx / perSample;
    for (const run of runsWithin(book, group, from - shift - reach, to - shift + reach)) {
      for (let atom = run.first; atom < run.end; atom++) {
        if (fate[atom] === fates.hidden) continue;
        const { first, squares, radius } = profileOf(book.bin[atom]);
        const x = (run.origin + book.frame[atom] * hop + shift - from) * perSample - 0.5;
        const opacity = fate[atom] === fates.kept ? this.opacity[atom] : 255 * muted.opacity;
        // The rim fades over about a pixel.
        const steepness = opacity * Math.max(2, Math.min(rx, radius) / 2);
        const [left, right] = [
          Math.max(0, Math.ceil(x - rx)) | 0,
          Math.min(width - 1, Math.floor(x + rx)) | 0,
        ];
        for (let row = 0; row < squares.length; row++) {
          const start = (band.top + first + row) * width;
          for (let column = left; column <= right; column++) {
            if (strength[start + column] >= opacity) continue;
            const across = (column - x) / rx;
            const value = Math.min(opacity, steepness * (1 - squares[row] - across * across)) | 0;
            if (value <= strength[start + column]) continue;
            strength[start + column] = value;
            owner[start + column] = atom;
          }
        }
      }
    }
  }

  private paint(isOnDark: boolean): void {
    const { strength, owner, fate, layerOf } = this;
    const packed = ([red, green, blue]: Colour) => red | (green << 8) | (blue << 16);
    const colours = Int32Array.from(this.book.layers, (_, layer) =>
      packed(colourOf(layer, isOnDark)),
    );
    const grey = packed(muted.colour);
    const pixels = new Int32Array(this.image.data.buffer).fill(0);
    for (let pixel = 0; pixel < pixels.length; pixel++) {
      if (strength[pixel] === 0) continue;
      const atom = owner[pixel];
      pixels[pixel] =
        (strength[pixel] << 24) | (fate[atom] === fates.kept ? colours[layerOf[atom]] : grey);
    }
    this.canvas.getContext('2d')?.putImageData(this.image, 0, 0);
  }
}
