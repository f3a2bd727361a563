// What all charts share: the page, its legend and the axes.

import type { Box, Markup } from '../../dist/formats/picture/svg';
import { axes, colours, svg } from '../internal';

const { element, line, text } = svg;
const { faintInk, gridColour, ink } = colours;

const width = 960;
const middle = { 'text-anchor': 'middle' };
export const end = { 'text-anchor': 'end' };

/** Okabe and Ito's colours, which stay apart for the colour-blind. */
export const palette = {
  blue: '#0072b2',
  sky: '#56b4e9',
  green: '#009e73',
  orange: '#e69f00',
  red: '#d55e00',
  purple: '#cc79a7',
  grey: '#bbbbbb',
};

export interface Pen {
  name: string;
  colour: string;
  dashed?: boolean;
}

export function stroke({ colour, dashed }: Pen, thickness: number) {
  const dashes = dashed ? '6 4' : 'none';
  return { stroke: colour, 'stroke-width': thickness, 'stroke-dasharray': dashes, fill: 'none' };
}

const legendColumns = 4;
export const headHeight = (pens: Pen[]) => 72 + 20 * Math.ceil(pens.length / legendColumns);

export function page(title: string, pens: Pen[], height: number, content: Markup[]): string {
  const legend = pens.flatMap((pen, index) => {
    const x = 20 + 232 * (index % legendColumns);
    const y = 52 + 20 * Math.floor(index / legendColumns);
    const sample = element('path', { d: `M${x} ${y - 4}h26`, ...stroke(pen, 4) });
    return [sample, text(x + 34, y, pen.name)];
  });
  const frame = { xmlns: 'http://www.w3.org/2000/svg', viewBox: `0 0 ${width} ${height}` };
  return element(
    'svg',
    { ...frame, width, height, 'font-family': 'sans-serif', 'font-size': 12, fill: ink },
    element('rect', { width, height, fill: 'white' }),
    text(20, 28, title, { 'font-size': 16, 'font-weight': 'bold' }),
    legend,
    content,
  ).markup;
}

/** The box of one of `count` panels that stand side by side, with room for labels at its left. */
export function panelBox(index: number, count: number, y: number, height: number): Box {
  const share = (width - 30) / count;
  return { x: index * share + 110, y, width: share - 110, height };
}

/** Lines and labels at `multiples` of the powers of ten, and the function that places a value. */
export function logAxis(box: Box, title: string, from: number, to: number, multiples = [1]) {
  const xOf = (value: number) => box.x + (box.width * Math.log(value / from)) / Math.log(to / from);
  const bottom = box.y + box.height;
  const marks = [text(box.x + box.width / 2, bottom + 38, title, middle)];
  for (let power = Math.floor(Math.log10(from)); 10 ** power <= to; power++) {
    for (const tick of multiples.map((multiple) => multiple * 10 ** power)) {
      if (tick < from || tick > to) continue;
      const x = xOf(tick);
      marks.push(line(x, box.y, x, bottom, gridColour));
      marks.push(text(x, bottom + 17, tick.toLocaleString('en-US'), { ...middle, fill: faintInk }));
    }
  }
  return { xOf, marks };
}

export function heading(box: Box, title: string): Markup {
  return text(box.x, box.y - 9, title, { 'font-weight': 'bold' });
}

/** Lines and labels at round values that take in 0 and `values`, as `logAxis`. */
export function levelAxis(box: Box, values: number[], unit: string) {
  const [low, high] = [Math.min(-0.1, ...values), Math.max(0, ...values)];
  const step = axes.tickStep(high - low, 7);
  const [first, last] = [Math.floor(low / step), Math.ceil(high / step)];
  const yOf = (value: number) => box.y + (box.height * (last - value / step)) / (last - first);
  const marks: Markup[] = [];
  for (let tick = first; tick <= last; tick++) {
    const y = yOf(tick * step);
    const label = `${Number((tick * step).toPrecision(6))} ${unit}`;
    marks.push(line(box.x, y, box.x + box.width, y, gridColour));
    marks.push(text(box.x - 8, y + 4, label, { ...end, fill: faintInk }));
  }
  return { yOf, marks };
}
