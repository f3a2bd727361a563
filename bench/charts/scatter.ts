import type { Box, Markup } from '../../dist/formats/picture/svg';
import { axes, colours, svg } from '../internal';
import { headHeight, heading, levelAxis, logAxis, type Pen, page, panelBox } from './page';

const { element, line, text } = svg;

export interface Spot extends Pen {
  /** A ratio, on a logarithmic axis. */
  across: number;
  percent: number;
}

export interface ScatterPanel {
  title: string;
  spots: Spot[];
}

interface Label {
  x: number;
  y: number;
  width: number;
}

const lineHeight = 14;
/** About that of a letter at the page's font size. */
const letterWidth = 6.6;

/** The nearest place beside a spot that is inside the box, and clear of all that is `taken`. */
function freePlace(box: Box, spot: Label, width: number, taken: Label[]): Label {
  const places = [0, -1, 1, -2, 2, -3, 3].flatMap((lines) =>
    [spot.x + spot.width + 3, spot.x - 3 - width].map((x) => ({
      x,
      y: spot.y + lines * lineHeight,
      width,
    })),
  );
  const isFree = ({ x, y }: Label) =>
    x > box.x &&
    x + width < box.x + box.width &&
    Math.abs(y - box.y - box.height / 2) < (box.height - lineHeight) / 2 &&
    taken.every(
      (one) => Math.abs(one.y - y) >= lineHeight - 1 || one.x > x + width || x > one.x + one.width,
    );
  return places.find(isFree) ?? places[0];
}

function scatterPanel(box: Box, axisTitle: string, { title, spots }: ScatterPanel): Markup[] {
  const ratios = spots.map(({ across }) => across);
  const [from, to] = [Math.min(1, ...ratios) / 2.5, Math.max(1, ...ratios) * 4];
  const across = logAxis(box, axisTitle, from, to, [1, 2, 5]);
  // The margin keeps spots and their labels off the frame.
  const levels = spots.flatMap(({ percent }) => [percent - 1, percent + 1]);
  const down = levelAxis(box, levels, '%');
  const radius = 5;
  const taken = spots.map((spot) => ({
    x: across.xOf(spot.across) - radius,
    y: down.yOf(spot.percent),
    width: 2 * radius,
  }));
  const drawn = spots.flatMap(({ name, colour }, index) => {
    const [cx, cy] = [taken[index].x + radius, taken[index].y];
    const label = freePlace(box, taken[index], letterWidth * name.length, taken);
    taken.push(label);
    const isLeft = label.x < cx;
    const x = isLeft ? label.x + label.width : label.x;
    return [
      ...(label.y === cy ? [] : [line(cx, cy, x, label.y, colours.faintInk)]),
      element('circle', { cx, cy, r: radius, fill: colour, stroke: 'white' }),
      text(x, label.y + 4, name, { 'text-anchor': isLeft ? 'end' : 'start' }),
    ];
  });
  return [heading(box, title), ...across.marks, ...down.marks, ...drawn, axes.frame(box)];
}

/** Panels of named spots, one under the other. */
export function scatterChart(title: string, axisTitle: string, panels: ScatterPanel[]): string {
  const [top, pitch] = [headHeight([]), 400];
  const content = panels.flatMap((panel, row) =>
    scatterPanel(panelBox(0, 1, top + row * pitch, pitch - 72), axisTitle, panel),
  );
  return page(title, [], top + panels.length * pitch - 20, content);
}
