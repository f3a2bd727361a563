import { colourOf, css } from '../lib/formats/picture/colours';
import { grouped, hertz, rounded, timeSpan } from '../lib/formats/text';
import { type Book, frequencyOf, groupOf } from './book';
import { darkTheme, html } from './dom';
import type { Point } from './layout';

const offset = 14;

/** A layer by the length of its window, which says more than its sizes do. */
export function layerLabel(book: Book, layer: number): string {
  return timeSpan(book.layers[layer].windowLength / book.sampleRate);
}

/** Fills the tooltip, and places it beside a point of the stage, on the side that has room. */
export function showTip(tip: HTMLElement, book: Book, atom: number, { x, y }: Point): void {
  const { layer } = groupOf(book, atom);
  const { hop, halfWidth } = book.layers[layer];
  // Enough digits to tell a frame from the next.
  const digits = Math.max(3, String(book.frame[atom]).length + 1);
  const rows = {
    Time: `${rounded((book.frame[atom] * hop) / book.sampleRate, digits)} s`,
    Frequency: hertz(frequencyOf(book, layer, atom), 5),
    Width: timeSpan((2 * halfWidth) / book.sampleRate),
    Amplitude: rounded(book.amplitude[atom] * book.scale),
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
