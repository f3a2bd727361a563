import { axes, colours, svg } from '../internal';
import { end, headHeight, heading, logAxis, type Pen, page, panelBox } from './page';

const { element, line, text } = svg;
const { gridColour } = colours;

export interface Dot {
  /** NaN draws the label alone. */
  value: number;
  label: string;
}

export interface DotPanel {
  title: string;
  /** For each row, one dot for each pen. */
  rows: { label: string; dots: Dot[] }[];
}

/** Times on one logarithmic axis, where equal ratios are equal distances. */
export function dotChart(title: string, pens: Pen[], panels: DotPanel[]): string {
  const values = panels.flatMap(({ rows }) => rows.flatMap(({ dots }) => dots));
  const times = values.map(({ value }) => value).filter((value) => value > 0);
  const from = Math.min(100, ...times) / 1.5;
  const to = Math.max(100, ...times) * 10;
  const rowHeight = 13 * pens.length + 12;
  const height = rowHeight * panels[0].rows.length;
  const content = panels.flatMap((panel, index) => {
    const box = panelBox(index, panels.length, headHeight(pens), height);
    const { xOf, marks } = logAxis(box, 'Milliseconds', from, to);
    const rows = panel.rows.flatMap(({ label, dots }, row) => {
      const top = box.y + row * rowHeight;
      const drawn = dots.flatMap((dot, pen) => {
        const y = top + 12.5 + 13 * pen;
        const { colour } = pens[pen];
        const x = dot.value > 0 ? xOf(dot.value) : box.x;
        const note = text(x + 8, y + 3.5, dot.label, { 'font-size': 10 });
        return [element('circle', { cx: x, cy: y, r: dot.value > 0 ? 4 : 0, fill: colour }), note];
      });
      const name = text(box.x - 8, top + rowHeight / 2 + 4, label, end);
      return [line(box.x, top, box.x + box.width, top, gridColour), name, ...drawn];
    });
    return [heading(box, panel.title), ...marks, ...rows, axes.frame(box)];
  });
  return page(title, pens, headHeight(pens) + height + 52, content);
}
