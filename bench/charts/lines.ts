import type { Box, Markup } from '../../dist/formats/picture/svg';
import { axes, svg } from '../internal';
import { headHeight, heading, levelAxis, logAxis, type Pen, page, panelBox, stroke } from './page';

const { element, pixels } = svg;

export type Point = [iterations: number, decibels: number];

export interface LinePanel {
  title: string;
  /** One for each pen. */
  curves: Point[][];
}

function linePanel(box: Box, pens: Pen[], { title, curves }: LinePanel): Markup[] {
  const counts = curves.flat().map(([iterations]) => iterations);
  const across = logAxis(box, 'Iterations', Math.min(...counts), 1.2 * Math.max(...counts));
  const down = levelAxis(
    box,
    curves.flat().map(([, level]) => level),
    'dB',
  );
  const drawn = curves.flatMap((curve, index) => {
    const pen = pens[index];
    const places = curve.map(([iterations, level]) => [across.xOf(iterations), down.yOf(level)]);
    const points = places.map((place) => place.map(pixels).join()).join(' ');
    const ending = { r: 4.5, ...stroke({ ...pen, dashed: false }, 2), fill: 'white' };
    return [
      element('polyline', { points, ...stroke(pen, index === 0 ? 5 : 1.5) }),
      ...(pen.dashed ? places.slice(-1) : []).map(([cx, cy]) =>
        element('circle', { cx, cy, ...ending }),
      ),
    ];
  });
  return [heading(box, title), ...across.marks, ...down.marks, ...drawn, axes.frame(box)];
}

/** Rows of panels. The first pen draws a broad band, and a ring marks where a dashed curve ends. */
export function lineChart(title: string, pens: Pen[], rows: LinePanel[][]): string {
  const pitch = 330;
  const content = rows.flatMap((panels, row) =>
    panels.flatMap((panel, column) => {
      const box = panelBox(column, panels.length, headHeight(pens) + row * pitch, pitch - 72);
      return linePanel(box, pens, panel);
    }),
  );
  return page(title, pens, headHeight(pens) + rows.length * pitch - 20, content);
}
