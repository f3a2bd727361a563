import { outOfRange } from '../../errors';
import { rounded } from '../text';
import { frame, timeGrid, type View } from './axes';
import { faintInk } from './colours';
import { type Box, element, type Markup, pixels, text } from './svg';

/** The least and the greatest sample in each column, of the samples from `first` to `end`. */
export class Envelope {
  readonly least: Float64Array;
  readonly most: Float64Array;
  private column = 0;
  private seen = 0;

  constructor(
    readonly first: number,
    readonly end: number,
    mostColumns: number,
  ) {
    this.least = new Float64Array(Math.min(mostColumns, end - first)).fill(Infinity);
    this.most = this.least.map(() => -Infinity);
  }

  /** Takes the next samples. */
  add(samples: Float64Array): void {
    for (let at = 0; at < samples.length; ) {
      const { column } = this;
      const border = Math.floor(((column + 1) * (this.end - this.first)) / this.least.length);
      let least = this.least[column];
      let most = this.most[column];
      for (const end = Math.min(samples.length, border - this.seen); at < end; at++) {
        if (samples[at] < least) least = samples[at];
        if (samples[at] > most) most = samples[at];
      }
      this.least[column] = least;
      this.most[column] = most;
      if (this.seen + at === border) this.column++;
    }
    this.seen += samples.length;
  }
}

export interface Waveform {
  label: string;
  colour: string;
  envelope: Envelope;
  sampleRate: number;
  unit: string;
}

/** A waveform that fills `box`. Layers differ too much in size to share a scale. */
export function lane(box: Box, view: View, waveform: Waveform): Markup[] {
  const { label, colour, envelope, sampleRate, unit } = waveform;
  const { first, end, least, most } = envelope;
  const peak = Math.max(0, ...least.map(Math.abs), ...most.map(Math.abs));
  if (peak === Infinity) throw outOfRange('every sample', 'finite', peak);

  const point = (column: number, sample: number) => {
    const seconds = (first + (column * (end - first)) / least.length) / sampleRate;
    const x = box.x + (box.width * (seconds - view.from)) / (view.to - view.from);
    const y = box.y + box.height / 2 - (box.height / 2 - 3) * (peak > 0 ? sample / peak : 0);
    return `${pixels(x)},${pixels(y)}`;
  };
  const outline = [
    ...Array.from(most, (sample, column) => point(column, sample)),
    ...Array.from(least, (sample, column) => point(column, sample)).reverse(),
  ];
  const middle = box.y + box.height / 2;
  const scale = { 'text-anchor': 'end', fill: faintInk, 'font-size': 13 };
  return [
    ...timeGrid(box, view),
    element('polygon', {
      points: outline.join(' '),
      fill: colour,
      stroke: colour,
      'stroke-width': 0.8,
      'stroke-linejoin': 'round',
    }),
    frame(box),
    text(box.x, box.y - 6, label, { fill: colour, 'font-size': 14 }),
    // A unit has a line of its own, since a long one would not fit beside the number.
    text(box.x - 10, middle + (unit ? -3 : 5), `±${rounded(peak, 2)}`, scale),
    ...(unit ? [text(box.x - 10, middle + 13, unit, scale)] : []),
  ];
}
