// The atoms as pixels. A shape for each would make an SVG of 200,000 atoms too slow to open.

import type { Extent } from '../../extent';
import type { Book } from '../../types';
import type { Budget } from '../budget';
import type { View } from './axes';
import { Canvas } from './canvas';
import { colourOf, levelOf, opacityOf, type Shading } from './colours';
import { encodePng } from './png';

export interface MapStyle {
  sampleRate: number;
  view: View;
  shading: Shading;
  extents: Extent[];
  budget: Budget;
}

/** The canvas and its colours. */
export const bytesPerPixel = 9;

/** Pixels. A smaller atom is widened until it shows. */
const leastRadius = 1.5;
const pixelsPerSlice = 2 ** 21;

function pngOf({ width, height, strength, dictionary }: Canvas, book: Book, budget: Budget) {
  const colours = book.dictionaries.map((_, index) => colourOf(index));
  function paint(rgba: Uint8Array, row: number): void {
    for (let at = 0, pixel = row * width; at < rgba.length; at += 4, pixel++) {
      if (strength[pixel] === 0) continue;
      const colour = colours[dictionary[pixel]];
      for (let part = 0; part < 3; part++) rgba[at + part] = colour[part];
      rgba[at + 3] = 255 * strength[pixel];
    }
  }
  return encodePng(width, height, paint, budget);
}

/** Draws the atoms as a PNG, in which opacity is level. */
export async function drawAtoms(book: Book, style: MapStyle, width: number, height: number) {
  const { sampleRate, view, shading, extents, budget } = style;
  const canvas = new Canvas(width, height);
  const perSample = width / (view.to - view.from) / sampleRate;
  const perCycle = (height / view.maxFrequency) * sampleRate;
  const shapes = book.dictionaries.map(({ hop, fftSize }, index) => ({
    left: (extents[index].shift - view.from * sampleRate) * perSample,
    perFrame: hop * perSample,
    perBin: perCycle / fftSize,
    rx: Math.max(leastRadius, extents[index].halfWidth * perSample),
    ry: Math.max(leastRadius, extents[index].halfBandwidth * perCycle),
  }));
  const period = book.paddedLength * perSample;
  const { count, dictionary, frame, bin, re, im } = book.atoms;

  function draw(first: number, end: number): void {
    for (let atom = first; atom < end; atom++) {
      const { left, perFrame, perBin, rx, ry } = shapes[dictionary[atom]];
      const strength = opacityOf(levelOf(re[atom], im[atom]), shading);
      const x = left + frame[atom] * perFrame;
      const y = height - bin[atom] * perBin;
      // The signal is periodic: what hangs over one end comes in at the other.
      for (let turn = -1; turn <= 1; turn++) {
        canvas.ellipse(x + turn * period, y, rx, ry, strength, dictionary[atom]);
      }
    }
  }
  // Up close, one atom can fill the map.
  const areas = shapes.map(({ rx, ry }) => Math.min(2 * rx + 32, width) * Math.min(2 * ry, height));
  await budget.inSlices(count, draw, Math.ceil(pixelsPerSlice / Math.max(...areas)));
  return pngOf(canvas, book, budget);
}
