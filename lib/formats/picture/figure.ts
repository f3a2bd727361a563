// Lays the picture out from top to bottom: a title, then for each channel a legend, the map
// and the waveforms.

import type { Extent } from '../../extent';
import type { Book } from '../../types';
import type { Budget } from '../budget';
import { type LayerSummary, trendWords } from '../summary';
import { counted, decibels, duration, hertz } from '../text';
import { frame, frequencyAxis, timeAxis, timeAxisHeight, timeGrid, type View } from './axes';
import { colourOf, css, faintest, faintInk, ink, type Shading } from './colours';
import { layerStretches } from './layer';
import { bytesPerPixel, drawAtoms } from './map';
import { type Box, element, type Markup, text } from './svg';
import { Envelope, lane } from './waveform';

export interface Panel {
  /** Empty for the only channel, unless it has a label. */
  name: string;
  /** Of the samples; may be empty. */
  unit: string;
  book: Book;
  layers: LayerSummary[];
  residual?: Float64Array;
}

export interface Figure {
  title: string;
  /** Said after the title's figures. */
  remark?: string;
  sampleRate: number;
  view: View;
  shading: Shading;
  panels: Panel[];
  /** By dictionary. */
  extents: Extent[];
  budget: Budget;
}

const pageWidth = 1600;
const left = 104;
const plotWidth = 1456;
const mapHeight = 560;
const laneGap = 26;
/** Pixels of the map for each of the page, which smooths its edges and suits dense screens. */
const density = 2;
const legendColumns = 3;
const mostTitleCharacters = 64;

/** The memory for drawing one map. */
export const mapBytes = bytesPerPixel * density ** 2 * plotWidth * mapHeight;

class Page {
  readonly parts: (Markup | Markup[])[] = [];
  height = 0;

  /** Reserves a row of the plot's width below what is there. */
  row(height: number, gapAbove = 0): Box {
    const y = this.height + gapAbove;
    this.height = y + height;
    return { x: left, y, width: plotWidth, height };
  }

  add(...parts: (Markup | Markup[])[]): void {
    this.parts.push(...parts);
  }
}

function addTitle(page: Page, { title, remark, sampleRate, panels }: Figure): void {
  const { x, y, width, height } = page.row(28, 18);
  const characters = [...title];
  // The end of a name tells more than its start.
  const shortened =
    characters.length > mostTitleCharacters
      ? `…${characters.slice(-mostTitleCharacters).join('')}`
      : title;
  const facts = [`${duration(panels[0].book.length / sampleRate)} at ${hertz(sampleRate)}`, remark];
  page.add(
    text(x, y + height - 4, shortened, { 'font-size': 24 }),
    text(x + width, y + height - 4, facts.filter(Boolean).join(' · '), {
      'text-anchor': 'end',
      fill: faintInk,
    }),
  );
}

function addHeading(
  page: Page,
  { name, unit, book }: Panel,
  { shading, sampleRate }: Figure,
): void {
  const { range } = shading;
  const { x, y, width } = page.row(20, 12);
  const error = Number.isFinite(book.errorDb) ? `error ${decibels(book.errorDb)}` : '';
  const trend = book.trend ? trendWords(book.trend, sampleRate, unit) : '';
  const signed = [error, trend].map((words) => words.replace(/ -/g, ' −'));
  const facts = [name, counted(book.atoms.count, 'atom'), ...signed];
  const bar = { x: x + width - 204, y: y + 3, width: 160, height: 13 };
  const label = { fill: faintInk, 'text-anchor': 'end' };
  page.add(
    text(x, y + 15, facts.filter(Boolean).join(' · '), { 'font-size': 17 }),
    text(bar.x - 10, y + 15, `Energy of an atom, against the strongest: −${range} dB`, label),
    element('rect', { ...bar, fill: 'url(#level)' }),
    text(x + width, y + 15, '0 dB', label),
  );
}

function addLegend(page: Page, { layers }: Panel): void {
  let row = page.row(0, 8);
  layers.forEach(({ name, duration, atoms }, dictionary) => {
    const column = dictionary % legendColumns;
    if (column === 0) row = page.row(24);
    const x = row.x + (column * row.width) / legendColumns;
    const fill = css(colourOf(dictionary));
    page.add(
      element('circle', { cx: x + 7, cy: row.y + 11, r: 7, fill }),
      text(x + 22, row.y + 16, `${dictionary}: ${name} · ${duration} · ${counted(atoms, 'atom')}`),
    );
  });
}

async function addMap(page: Page, { book }: Panel, figure: Figure): Promise<void> {
  const { view } = figure;
  const box = page.row(mapHeight, 10);
  const [width, height] = [density * box.width, density * box.height];
  const png = await drawAtoms(book, figure, width, height);
  page.add(
    timeGrid(box, view),
    frequencyAxis(box, view),
    element('image', { ...box, 'xlink:href': `data:image/png;base64,${png.toString('base64')}` }),
    frame(box),
    timeAxis(box, view),
  );
  page.row(timeAxisHeight - laneGap / 2);
}

async function addWaveforms(page: Page, panel: Panel, figure: Figure): Promise<void> {
  const { book, layers, residual, unit } = panel;
  const { view, sampleRate, budget } = figure;
  const height = layers.length > 5 ? 36 : 64;
  const first = Math.ceil(view.from * sampleRate);
  const end = Math.max(first, Math.min(book.length, Math.floor(view.to * sampleRate) + 1));
  const addLane = (label: string, colour: string, envelope: Envelope) =>
    page.add(lane(page.row(height, laneGap), view, { label, colour, envelope, sampleRate, unit }));

  for (const [dictionary, layer] of layers.entries()) {
    const envelope = new Envelope(first, end, plotWidth);
    for await (const samples of layerStretches(book, dictionary, first, end, budget)) {
      envelope.add(samples);
    }
    addLane(`Layer ${dictionary}: ${layer.name}`, css(colourOf(dictionary)), envelope);
  }
  if (residual) {
    const envelope = new Envelope(first, end, plotWidth);
    await budget.inSlices(end - first, (from, to) =>
      envelope.add(residual.subarray(first + from, first + to)),
    );
    addLane('Residual', faintInk, envelope);
  }
  page.add(timeAxis(page.row(0), view));
  page.row(timeAxisHeight + 6);
}

export async function drawFigure(figure: Figure): Promise<string> {
  const page = new Page();
  addTitle(page, figure);
  for (const panel of figure.panels) {
    addHeading(page, panel, figure);
    addLegend(page, panel);
    await addMap(page, panel, figure);
    await addWaveforms(page, panel, figure);
  }
  const size = { width: pageWidth, height: page.height };
  const stop = (offset: number, opacity: number) =>
    element('stop', { offset, 'stop-color': ink, 'stop-opacity': String(opacity) });
  return element(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      'xmlns:xlink': 'http://www.w3.org/1999/xlink',
      ...size,
      viewBox: `0 0 ${size.width} ${size.height}`,
      'font-family': 'Inter, Helvetica, Arial, sans-serif',
      'font-size': 15,
      fill: ink,
    },
    element('title', {}, figure.title),
    element('linearGradient', { id: 'level' }, stop(0, faintest), stop(1, 1)),
    element('rect', { ...size, fill: 'white' }),
    page.parts,
  ).markup;
}
