import type { Box } from '../lib/formats/picture/svg';

/** One channel on the stage, in CSS pixels. All boxes have the same left edge and width. */
export interface Panel {
  channel: number;
  map: Box;
  wave: Box;
}

export interface Layout {
  panels: Panel[];
  /** Around them all. */
  plot: Box;
}

const margins = { top: 22, bottom: 24, left: 48, right: 1 };
const gaps = { wave: 4, panel: 14 };

export function leastHeight(channels: number): number {
  return Math.max(340, 170 * channels + margins.top + margins.bottom);
}

/** A signal that cannot be heard gets more room for its waveform. */
export function layOut(
  width: number,
  height: number,
  channels: number[],
  isAudible: boolean,
): Layout {
  const plot = {
    x: margins.left,
    y: margins.top,
    width: Math.max(1, width - margins.left - margins.right),
    height: height - margins.top - margins.bottom,
  };
  const step = Math.floor((plot.height + gaps.panel) / channels.length);
  const room = step - gaps.panel - gaps.wave;
  const waveHeight = Math.round(isAudible ? Math.min(72, 0.18 * room) : 0.3 * room);
  const panels = channels.map((channel, place) => {
    const map = { ...plot, y: plot.y + place * step, height: room - waveHeight };
    return {
      channel,
      map,
      wave: { ...plot, y: map.y + map.height + gaps.wave, height: waveHeight },
    };
  });
  return {
    plot: { ...plot, height: channels.length ? channels.length * step - gaps.panel : 0 },
    panels,
  };
}

/** How far a point is across a box, and up it. */
export function sharesIn({ x, y, width, height }: Box, point: Point): Point {
  return { x: (point.x - x) / width, y: 1 - (point.y - y) / height };
}

export interface Point {
  x: number;
  y: number;
}

/** The panel that a point is in, or nearest to. */
export function panelAt({ panels }: Layout, { y }: Point): Panel | undefined {
  return panels.find(({ wave }) => y < wave.y + wave.height + gaps.panel / 2) ?? panels.at(-1);
}
