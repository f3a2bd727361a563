import { frequencyUnitFor, timeUnitFor } from '../text';
import { faintInk, frameColour, gridColour } from './colours';
import { type Box, element, line, type Markup, text } from './svg';

/** The part of the time-frequency plane that is shown, in seconds and hertz. */
export interface View {
  from: number;
  to: number;
  maxFrequency: number;
}

/** A step of 1, 2 or 5 times a power of ten that cuts `span` in at most `most` parts. */
export function tickStep(span: number, most: number): number {
  const power = 10 ** Math.floor(Math.log10(span / most));
  return power * ([1, 2, 5].find((factor) => span / (factor * power) <= most) ?? 10);
}

/** Round values from `least` to `most`, each with its share of the way. */
export function ticks(least: number, most: number, count: number) {
  const step = tickStep(most - least, count);
  const first = Math.ceil(least / step - 1e-9);
  const last = Math.floor(most / step + 1e-9);
  return Array.from({ length: Math.min(last - first, count) + 1 }, (_, index) => {
    const value = Number(((first + index) * step).toPrecision(12));
    return { value, label: String(value), share: (value - least) / (most - least) };
  });
}

function timeTicks({ x, width }: Box, { from, to }: View) {
  const { seconds } = timeUnitFor(to - from);
  return ticks(from / seconds, to / seconds, 14).map(({ label, share }) => ({
    label,
    x: x + share * width,
  }));
}

export function frame(box: Box): Markup {
  return element('rect', {
    ...box,
    fill: 'none',
    stroke: frameColour,
    'shape-rendering': 'crispEdges',
  });
}

export function timeGrid(box: Box, view: View): Markup[] {
  return timeTicks(box, view).map(({ x }) => line(x, box.y, x, box.y + box.height, gridColour));
}

export const timeAxisHeight = 54;

/** Ticks and labels under `box`. */
export function timeAxis(box: Box, view: View): Markup[] {
  const bottom = box.y + box.height;
  return [
    ...timeTicks(box, view).flatMap(({ label, x }) => [
      line(x, bottom, x, bottom + 5, frameColour),
      text(x, bottom + 22, label, { 'text-anchor': 'middle', fill: faintInk }),
    ]),
    text(box.x + box.width / 2, bottom + 43, `Time (${timeUnitFor(view.to - view.from).name})`, {
      'text-anchor': 'middle',
    }),
  ];
}

/** Grid lines across `box`, and labels to its left. */
export function frequencyAxis(box: Box, view: View): Markup[] {
  const unit = frequencyUnitFor(view.maxFrequency);
  const turn = `translate(${box.x - 70} ${box.y + box.height / 2}) rotate(-90)`;
  return [
    ...ticks(0, view.maxFrequency / unit.hertz, 12).flatMap(({ label, share }) => {
      const y = box.y + (1 - share) * box.height;
      return [
        line(box.x - 5, y, box.x + box.width, y, gridColour),
        text(box.x - 10, y + 5, label, { 'text-anchor': 'end', fill: faintInk }),
      ];
    }),
    text(0, 0, `Frequency (${unit.name})`, { 'text-anchor': 'middle', transform: turn }),
  ];
}
