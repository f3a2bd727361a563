import { colourOf, css } from '../lib/formats/picture/colours';
import {
  frequencyUnitFor,
  grouped,
  hertz,
  rounded,
  timeSpan,
  timeUnitFor,
} from '../lib/formats/text';
import { type Book, frequencyOf, groupOf } from './book';
import { darkTheme, html } from './dom';
import type { Point } from './layout';
import type { View } from './view';

const offset = 14;

/** A layer by the length of its window, which says more than its sizes do. */
export function layerLabel(book: Book, layer: number): string {
  return timeSpan(book.layers[layer].windowLength / book.sampleRate);
}

function inAxisUnit({ view }: Book, frequency: number, digits: number): string {
  const unit = frequencyUnitFor(view.maxFrequency);
  return hertz(frequency / unit.hertz, digits).replace('Hz', unit.name);
}

/** Fills the tooltip, and places it beside a point of the stage, on the side that has room. */
export function showTip(
  tip: HTMLElement,
  book: Book,
  view: View,
  atom: number,
  { x, y }: Point,
): void {
  const { channel, layer } = groupOf(book, atom);
  const { hop, halfWidth, halfBandwidth } = book.layers[layer];
  // Enough digits to tell a frame from the next.
  const digits = Math.max(3, String(book.frame[atom]).length + 1);
  const centre = book.frame[atom] * hop;
  const seconds = (centre - (centre < book.beforeStart ? 0 : book.paddedLength)) / book.sampleRate;
  const unit = timeUnitFor(view.time.end - view.time.start);
  const rows = {
    Time: `${rounded(seconds / unit.seconds, digits)} ${unit.name}`,
    Frequency: inAxisUnit(book, frequencyOf(book, layer, atom), 5),
    Width: timeSpan((2 * halfWidth) / book.sampleRate),
    Bandwidth: inAxisUnit(book, 2 * halfBandwidth * book.sampleRate, 3),
    Amplitude:
      `${rounded(book.amplitude[atom] * book.scale)} ${book.channels[channel].unit}`.trim(),
  };
  tip.replaceChildren(
    html('strong', `Atom ${grouped(book.rank[atom] + 1)} · ${layerLabel(book, layer)} layer`),
    html(
      'dl',
      ...Object.entries(rows).flatMap(([name, value]) => [html('dt', name), html('dd', value)]),
    ),
  );
  tip.style.setProperty('--colour', css(colourOf(layer, darkTheme.matches)));
  tip.hidden = false;
  const { clientWidth } = tip.parentElement as HTMLElement;
  const { offsetWidth, offsetHeight } = tip;
  const left = x + offset + offsetWidth <= clientWidth ? x + offset : x - offset - offsetWidth;
  const top = y - offset - offsetHeight >= 0 ? y - offset - offsetHeight : y + offset;
  tip.style.translate = `${Math.round(Math.max(0, left))}px ${Math.round(top)}px`;
}
