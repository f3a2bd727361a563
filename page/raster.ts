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
const mostPixels = 2.2e6;

/** A pixel as the image holds it, with its opacity in the top byte. */
const packed = ([red, green, blue]: Colour) => red | (green << 8) | (blue << 16);
const muted = { colour: packed([128, 134, 148]), opacity: Math.floor(0.8 * 255 * faintest) };

/** The rows of an ellipse: the first, and the square of each one's distance from the centre, in radii. */
interface Profile {
  first: number;
  squares: number[];
  radius: number;
}

/** How the atoms of one layer are drawn, in pixels. `left` is the column of frame 0. */
interface Brush {
  left: number;
  perFrame: number;
  rx: number;
  colour: number;
  profileOf(bin: number): Profile;
}

/** One map's rows in the raster, and the frequency at the middle of each, in cycles a sample. */
interface Band {
  top: number;
  cycles: Float64Array;
}

export class Raster {
  private image = new ImageData(1, 1);
  private pixels = new Int32Array(1);
  private width = 1;
  /** Pixels. */
  private leastRadius = 1;
  /** The atom that each pixel shows. */
  private owner = new Uint32Array(1);
  /** Pixels for each CSS pixel. */
  private density = 1;
  private origin: Point = { x: 0, y: 0 };
  private readonly opacities: Uint8Array;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly book: Book,
    private readonly fate: Uint8Array,
    private readonly view: View,
  ) {
    this.opacities = new Uint8Array(book.count).map(
      (_, atom) => 255 * opacityOf(-book.depth[atom], book.shading),
    );
  }

  draw({ plot, panels }: Layout, isOnDark: boolean): void {
    this.resize(plot);
    this.pixels.fill(0);
    for (const { channel, map } of panels) {
      const rows = Math.round(map.height * this.density);
      const cycles = new Float64Array(rows).map(
        (_, row) => this.view.frequency.valueAt(1 - (row + 0.5) / rows) / this.book.sampleRate,
      );
      const band = { top: Math.round((map.y - plot.y) * this.density), cycles };
      for (const group of this.book.groups[channel]) {
        this.drawLayer(group, band, packed(colourOf(group.layer, isOnDark)));
      }
    }
    this.canvas.getContext('2d')?.putImageData(this.image, 0, 0);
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
        if (distance >= nearest || this.pixels[pixel] === 0) continue;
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
    this.leastRadius = Math.max(1, leastRadius * this.density);
    const place = Object.entries({ left: x, top: y, width, height });
    for (const [name, value] of place) this.canvas.style.setProperty(name, `${value}px`);
    if (columns === this.image.width && rows === this.image.height) return;
    Object.assign(this.canvas, { width: columns, height: rows });
    this.image = new ImageData(columns, rows);
    this.pixels = new Int32Array(this.image.data.buffer);
    this.width = columns;
    this.owner = new Uint32Array(columns * rows);
  }

  /** All atoms of a bin have the same profile. */
  private profiles(layer: number, { top: offset, cycles }: Band) {
    const { fftSize, halfBandwidth } = this.book.layers[layer];
    const least = this.leastRadius;
    const rowOf = (value: number) =>
      (1 - this.view.frequency.shareOf(value * this.book.sampleRate)) * cycles.length;
    const known = new Array<Profile | undefined>(Math.floor(fftSize / 2) + 1);
    const measure = (bin: number): Profile => {
      const centre = bin / fftSize;
      const top = rowOf(centre + halfBandwidth);
      const bottom = rowOf(centre - halfBandwidth);
      const middle = rowOf(centre);
      const isThin = bottom - top < 2 * least;
      const first = Math.max(0, Math.round(isThin ? middle - least : top)) | 0;
      const end = Math.min(cycles.length, Math.round(isThin ? middle + least : bottom));
      const squares = [];
      for (let row = first; row < end; row++) {
        const distance = isThin
          ? (row + 0.5 - middle) / least
          : (cycles[row] - centre) / halfBandwidth;
        squares.push(distance * distance);
      }
      return { first: offset + first, squares, radius: (bottom - top) / 2 };
    };
    return (bin: number) => {
      known[bin] ??= measure(bin);
      return known[bin];
    };
  }

  private drawLayer(group: Group, band: Band, colour: number): void {
    const { book } = this;
    const { hop, shift, halfWidth } = book.layers[group.layer];
    const { start, end } = this.view.time;
    const [from, to] = [start * book.sampleRate, end * book.sampleRate];
    const perSample = this.image.width / (to - from);
    const rx = Math.max(this.leastRadius, halfWidth * perSample);
    const profileOf = this.profiles(group.layer, band);
    const reach = rx / perSample;
    for (const run of runsWithin(book, group, from - shift - reach, to - shift + reach)) {
      const left = (run.origin + shift - from) * perSample - 0.5;
      this.drawRun(run.first, run.end, { left, perFrame: hop * perSample, rx, colour, profileOf });
    }
  }

  /** All in one loop, since it runs for every atom in every frame. */
  private drawRun(firstAtom: number, end: number, brush: Brush): void {
    const { pixels, owner, width, fate, opacities } = this;
    const { frame, bin } = this.book;
    const { left: origin, perFrame, rx, profileOf } = brush;
    const isWidened = rx === this.leastRadius;
    const perPixel = 1 / rx;
    for (let atom = firstAtom; atom < end; atom++) {
      if (fate[atom] === fates.hidden) continue;
      const isKept = fate[atom] === fates.kept;
      const opacity = isKept ? opacities[atom] : muted.opacity;
      const colour = isKept ? brush.colour : muted.colour;
      const { first, squares, radius } = profileOf(bin[atom]);
      const x = origin + frame[atom] * perFrame;
      const left = x < rx ? 0 : (x - rx + 1) | 0;
      const right = x + rx >= width ? width - 1 : Math.floor(x + rx) | 0;
      if (left > right) continue;
      const middle = (left + right + 1) >> 1;
      // The rim fades over about a pixel.
      const steepness = opacity * (rx > 4 && radius > 4 ? Math.min(rx, radius) / 2 : 2);
      for (let row = 0, start = first * width; row < squares.length; row++, start += width) {
        // In a crowd, most atoms are hidden. One that is only widened has little but its middle.
        if (isWidened && pixels[start + middle] >>> 24 >= opacity) continue;
        const room = 1 - squares[row];
        for (let column = left; column <= right; column++) {
          const before = pixels[start + column] >>> 24;
          if (before >= opacity) continue;
          const across = (column - x) * perPixel;
          const faded = steepness * (room - across * across);
          if (faded <= before + 1) continue;
          pixels[start + column] = colour | ((faded < opacity ? faded | 0 : opacity) << 24);
          owner[start + column] = atom;
        }
      }
    }
  }
}
