import { faintInk, frameColour, gridColour } from './colours';
import { type Box, element, line, type Markup, text } from './svg';
import { ticks } from './ticks';

/** The part of the time-frequency plane that is shown, in seconds and hertz. */
export interface View {
  from: number;
  to: number;
  maxFrequency: number;
}

function timeTicks({ x, width }: Box, { from, to }: View) {
  return ticks(from, to, 14).map(({ label, share }) => ({ label, x: x + share * width }));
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
    text(box.x + box.width / 2, bottom + 43, 'Time (s)', { 'text-anchor': 'middle' }),
  ];
}

/** Grid lines across `box`, and labels to its left. */
export function frequencyAxis(box: Box, view: View): Markup[] {
  const turn = `translate(${box.x - 70} ${box.y + box.height / 2}) rotate(-90)`;
  return [
    ...ticks(0, view.maxFrequency, 12).flatMap(({ label, share }) => {
      const y = box.y + (1 - share) * box.height;
      return [
        line(box.x - 5, y, box.x + box.width, y, gridColour),
        text(box.x - 10, y + 5, label, { 'text-anchor': 'end', fill: faintInk }),
      ];
    }),
    text(0, 0, 'Frequency (Hz)', { 'text-anchor': 'middle', transform: turn }),
  ];
}
