import { ticks } from '../lib/formats/picture/axes';
import type { Box } from '../lib/formats/picture/svg';
import { frequencyUnitFor, timeUnitFor } from '../lib/formats/text';
import type { Book } from './book';
import { svg } from './dom';
import type { Layout } from './layout';
import type { Axis, View } from './view';

/** CSS pixels between two labels. */
const spacing = { time: 84, frequency: 34 };

/** Powers of ten first, then their other multiples wherever there is room. */
function logarithmicTicks(axis: Axis, height: number): number[] {
  const values: number[] = axis.start === 0 ? [0] : [];
  const top = Math.floor(Math.log10(axis.end));
  for (const factor of [1, 2, 5]) {
    for (let power = top; power > top - 6; power--) {
      const value = Number(`${factor}e${power}`);
      const isApart = (other: number) =>
        Math.abs(axis.shareOf(other) - axis.shareOf(value)) * height > 17;
      if (value >= axis.start && value <= axis.end && values.every(isApart)) values.push(value);
    }
  }
  return values;
}

function frequencyTicks(axis: Axis, height: number): number[] {
  // Over less than a few octaves, equal steps say more.
  if (axis.knee && axis.end + axis.knee > 6 * (axis.start + axis.knee))
    return logarithmicTicks(axis, height);
  const count = Math.max(5, Math.floor(height / spacing.frequency));
  return ticks(axis.start, axis.end, count).map(({ value }) => value);
}

function frequencyLabel(exact: number): string {
  const value = Number(exact.toPrecision(12));
  return value >= 1000 && value % 100 === 0 ? `${value / 1000}k` : String(value);
}

function paper({ x, y, width, height }: Box) {
  return svg('rect', {
    class: 'paper',
    x: x - 0.5,
    y: y - 0.5,
    width: width + 1,
    height: height + 1,
    rx: 3,
  });
}

/** The frames, the grid and the labels. */
export function drawAxes(
  { plot, panels }: Layout,
  { time, frequency }: View,
  book: Book,
): Element[] {
  if (panels.length === 0) return [];
  const right = plot.x + plot.width;
  const timeUnit = timeUnitFor(time.end - time.start);
  const frequencyUnit = frequencyUnitFor(book.view.maxFrequency);
  const [from, to] = [time.start / timeUnit.seconds, time.end / timeUnit.seconds];
  const times = ticks(from, to, Math.max(5, Math.floor(plot.width / spacing.time)));
  const columns = times.map(({ label, share }) => ({ label, x: plot.x + share * plot.width }));
  // A line on a frame would only rub it out.
  const isInside = (at: number, start: number, size: number) =>
    at > start + 1 && at < start + size - 1;
  const line = (x1: number, y1: number, x2: number, y2: number) =>
    svg('line', { class: 'grid', x1, y1, x2, y2 });
  const inner = columns.filter(({ x }) => isInside(x, plot.x, plot.width));
  const parts = panels.flatMap(({ map, wave }) => [
    ...[map, wave].flatMap((box) => [
      paper(box),
      ...inner.map(({ x }) => line(x, box.y, x, box.y + box.height)),
    ]),
    ...frequencyTicks(frequency, map.height).flatMap((value) => {
      const y = map.y + (1 - frequency.shareOf(value)) * map.height;
      const place = { class: 'frequency', x: plot.x - 7, y, dy: '0.3em', 'text-anchor': 'end' };
      const label = svg('text', place, frequencyLabel(value / frequencyUnit.hertz));
      return isInside(y, map.y, map.height) ? [line(plot.x, y, right, y), label] : [label];
    }),
  ]);
  const y = plot.y + plot.height + 18;
  const timeLabels = columns
    .filter(({ x, label }) => x + 4 * (label.length + timeUnit.name.length) + 2 < right)
    .map(({ x, label }) =>
      svg('text', { class: 'time', x, y, 'text-anchor': 'middle' }, `${label} ${timeUnit.name}`),
    );
  return [
    ...parts,
    ...timeLabels,
    svg('text', { x: plot.x - 7, y: plot.y - 12, 'text-anchor': 'end' }, frequencyUnit.name),
  ];
}
