// A book as one HTML file. The page's own code is in the folder `page`, which builds ./template.js.

import { promisify } from 'node:util';
import { deflate } from 'node:zlib';
import { beforeStartOf, describer } from '../../atoms';
import { windowOf } from '../../dictionaries';
import { allocateAtoms } from '../../engine';
import { outOfRange } from '../../errors';
import { peakOf } from '../../extent';
import type { Book } from '../../types';
import { sliceOf } from '../book/columns';
import type { Budget } from '../budget';
import type { View } from '../picture/axes';
import { shadingOf } from '../picture/colours';
import type { Survey } from '../picture/survey';
import { escaped } from '../picture/svg';
import { counted, decibels, duration, grouped, hertz, printable } from '../text';
import { arraysOf, type PageArrays, type PageData } from './data';
import { type Ranking, strongest } from './strongest';

export const mostPageChannels = 256;
/** Below 2²⁰, so that a frame and a rank make one double. */
const mostAtoms = 500_000;
const rankSpan = 2 ** 20;
/** While the page is made, in all its forms. */
const bytesPerItem = { atom: 160, windowSample: 32 };

export interface Page extends Survey {
  title: string;
  sampleRate: number;
  view: View;
  books: Book[];
  /** For each of `books`. */
  names: string[];
  units: string[];
  /** In the file that they come from. */
  channelCount: number;
  budget: Budget;
}

/** The ranks, ordered by channel, layer and frame, and how many each layer has. */
async function arrange({ books, budget }: Page, { channel, atom }: Ranking) {
  const groups = books.map(({ dictionaries }) => dictionaries.map((): number[] => []));
  await budget.inSlices(atom.length, (first, end) => {
    for (let rank = first; rank < end; rank++) {
      const { dictionary, frame } = books[channel[rank]].atoms;
      groups[channel[rank]][dictionary[atom[rank]]].push(frame[atom[rank]] * rankSpan + rank);
    }
  });
  const ranks = new Uint32Array(atom.length);
  let filled = 0;
  for (const keys of groups.flat()) {
    for (const key of new Float64Array(keys).sort()) ranks[filled++] = key % rankSpan;
    await budget.pause();
  }
  return { ranks, counts: groups.map((layers) => layers.map(({ length }) => length)) };
}

/** Fills in the atoms that `arrays.rank` names. Returns the scale of their amplitudes. */
async function fillAtoms(page: Page, { level, channel, atom }: Ranking, arrays: PageArrays) {
  const { books, budget } = page;
  const atoms = { ...allocateAtoms(arrays.count), frame: arrays.frame, bin: arrays.bin };
  const amplitudes = new Float64Array(arrays.count);
  const describe = describer(books[0], 1);
  let scale = 0;
  await budget.inSlices(arrays.count, (first, end) => {
    for (let at = first; at < end; at++) {
      const rank = arrays.rank[at];
      const [from, index] = [books[channel[rank]].atoms, atom[rank]];
      atoms.dictionary[at] = from.dictionary[index];
      atoms.frame[at] = from.frame[index];
      atoms.bin[at] = from.bin[index];
      atoms.re[at] = from.re[index];
      atoms.im[at] = from.im[index];
      arrays.depth[at] = Math.round(Math.min(level[0] - level[rank], 2 ** 16));
    }
    const { amplitude, phase } = describe(sliceOf(atoms, first, end));
    amplitudes.set(amplitude, first);
    arrays.phase.set(phase, first);
    scale = amplitude.reduce((most, value) => Math.max(most, value), scale);
  });
  if (scale === Infinity) throw outOfRange('every amplitude', 'finite', scale);
  for (let at = 0; at < arrays.count; at++) arrays.amplitude[at] = amplitudes[at] / (scale || 1);
  return scale;
}

function wordsOf({ books, sampleRate, channelCount }: Page, count: number, total: number) {
  const errors = books.map(({ errorDb }) => errorDb);
  const worst = decibels(Math.max(...errors), 1).replace('-', '−');
  const isKnown = count === total && Number.isFinite(Math.max(...errors));
  return {
    facts: [
      `${duration(books[0].length / sampleRate)} at ${hertz(sampleRate)}`,
      counted(total, 'atom'),
      isKnown ? `error ${books.length > 1 ? 'at most ' : ''}${worst}` : '',
    ].filter(Boolean),
    omissions: [
      count < total ? `This page holds the strongest ${grouped(count)} of them.` : '',
      books.length < channelCount ? `It shows ${books.length} of ${channelCount} channels.` : '',
      books.some(({ trend }) => trend) ? 'The waveforms leave out the trend.' : '',
    ].filter(Boolean),
  };
}

export async function drawPage(page: Page): Promise<Uint8Array> {
  const { books, sampleRate, view, budget } = page;
  const [{ length, paddedLength, dictionaries }] = books;
  const layers = dictionaries.map(({ hop, fftSize }, index) => {
    const { name, windowLength } = page.layers[0][index];
    return { name, hop, fftSize, windowLength, ...page.extents[index] };
  });
  const total = books.reduce((sum, { atoms }) => sum + atoms.count, 0);
  const count = Math.min(total, mostAtoms);
  const samples = layers.reduce((sum, { windowLength }) => sum + windowLength, 0);
  budget.need(bytesPerItem.atom * count + bytesPerItem.windowSample * samples, 'The page');

  const ranking = await strongest(books, count, budget);
  const { ranks, counts } = await arrange(page, ranking);
  const channels = page.names.map((name, index) => ({
    name,
    unit: page.units[index],
    trend: books[index].trend,
    counts: counts[index],
  }));
  const arrays = arraysOf({ layers, channels });
  arrays.rank.set(ranks);
  for (const [index, window] of dictionaries.map(windowOf).entries()) {
    const peak = peakOf(window);
    arrays.windows[index].set(window.map((sample) => sample / peak));
  }
  const { level } = ranking;
  const depth = level[0] - level[Math.floor(0.9 * count)];
  const data: PageData = {
    title: printable(page.title),
    ...wordsOf(page, count, total),
    ...{ sampleRate, length, paddedLength, layers, channels, view },
    beforeStart: beforeStartOf(books[0]),
    shading: shadingOf(0, Number.isFinite(depth) ? -depth : 0),
    scale: await fillAtoms(page, ranking, arrays),
  };
  const packed = await promisify(deflate)(arrays.buffer, { level: 3, chunkSize: 2 ** 18 });
  budget.signal?.throwIfAborted();

  // The template has a gap for each of these. No "<" in the JSON can end its element.
  const json = JSON.stringify(data).replaceAll('<', '\\u003c');
  const gaps = [escaped(page.title), json, packed.toString('base64'), ''];
  const template: string[] = require('./template');
  return Buffer.concat(template.flatMap((part, at) => [Buffer.from(part), Buffer.from(gaps[at])]));
}
