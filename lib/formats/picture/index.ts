import { oneOf } from '../../check';
import { outOfRange, wrongType } from '../../errors';
import { type BookLimits, Budget } from '../book/budget';
import { type BookFile, checkBookFile } from '../book/header';
import { formatByExtension, writeOutputs } from '../output';
import { rounded } from '../text';
import { drawFigure, mapBytes } from './figure';
import { layerBytes } from './layer';
import { rendererBytes, renderPng } from './render';
import { survey } from './survey';

export const pictureFormats = ['png', 'svg'] as const;
export type PictureFormat = (typeof pictureFormats)[number];

export interface PictureOptions extends BookLimits {
  title?: string;
  /** The signal minus its approximation, for each channel of the book. */
  residuals?: readonly Float64Array[];
  /** Indices. Default: the first eight. */
  channels?: readonly number[];
  /** Seconds. Default: the whole signal. */
  from?: number;
  to?: number;
  /** Hertz. Default: just above the highest atom. */
  maxFrequency?: number;
}

const mostChannels = 8;

function checkChannels(file: BookFile, channels: readonly number[]): void {
  const exists = (index: number) => Number.isInteger(index) && index in file.channels;
  if (!Array.isArray(channels) || !channels.every(exists)) {
    throw outOfRange('channels', `indices below ${file.channels.length}`, channels);
  }
  if (channels.length < 1 || channels.length > mostChannels) {
    throw outOfRange('channels', `1 to ${mostChannels} indices`, channels);
  }
}

function secondsOf({ channels, sampleRate }: BookFile): number {
  return channels[0].length / sampleRate;
}

export function checkPictureOptions(file: BookFile, options: PictureOptions): void {
  const { title = '', residuals, channels, from = 0, to = Infinity } = options;
  const { sampleRate } = file;
  const { maxFrequency = sampleRate } = options;
  if (typeof title !== 'string') throw wrongType('title', 'a string', title);
  if (channels !== undefined) checkChannels(file, channels);
  if (!(Number.isFinite(from) && from >= 0 && from < secondsOf(file))) {
    throw outOfRange('from', `a time within the signal's ${rounded(secondsOf(file))} s`, from);
  }
  // Narrower views would overflow the scales.
  if (!(typeof to === 'number' && to > from + 1e-6 / sampleRate)) {
    throw outOfRange('to', `a time after ${from} s`, to);
  }
  if (!(Number.isFinite(maxFrequency) && maxFrequency > 1e-15 * sampleRate)) {
    throw outOfRange('maxFrequency', 'a positive number of hertz', maxFrequency);
  }
  const matches = file.channels.every((book, index) => residuals?.[index]?.length === book.length);
  if (residuals !== undefined && !matches) {
    throw outOfRange('residuals', "one for each channel, of the book's length", residuals);
  }
}

async function drawSvg(file: BookFile, options: PictureOptions, budget: Budget, besides: number) {
  const { sampleRate, channels } = file;
  const shown = options.channels ?? [...channels.keys()].slice(0, mostChannels);
  const books = shown.map((index) => channels[index]);
  budget.need(besides + mapBytes + Math.max(...books.map(layerBytes)), 'The picture');
  const { layers, extents, shading, topFrequency } = await survey(books, sampleRate, budget);
  return drawFigure({
    title: options.title ?? 'Atoms',
    remark: books.length < channels.length ? `${books.length} of ${channels.length} channels` : '',
    sampleRate,
    view: {
      from: options.from ?? 0,
      to: Math.min(options.to ?? Infinity, secondsOf(file)),
      maxFrequency: options.maxFrequency ?? topFrequency,
    },
    shading,
    extents,
    panels: shown.map((index, at) => ({
      name: channels.length > 1 ? `Channel ${index}` : '',
      book: channels[index],
      layers: layers[at],
      residual: options.residuals?.[index],
    })),
    budget,
  });
}

/** Draws the atoms on a time-frequency map, and under it the waveform of each layer. */
export async function drawPicture(
  file: BookFile,
  format: PictureFormat,
  options: PictureOptions = {},
): Promise<Uint8Array> {
  oneOf(...pictureFormats)('format', format);
  const budget = new Budget(options);
  await checkBookFile(file, budget);
  checkPictureOptions(file, options);
  if (format === 'svg') return Buffer.from(await drawSvg(file, options, budget, 0));
  return renderPng(await drawSvg(file, options, budget, rendererBytes), budget.signal);
}

/** Writes a picture atomically, in the format that the path's extension names. */
export async function writePicture(
  path: string,
  file: BookFile,
  options?: PictureOptions,
): Promise<void> {
  const picture = await drawPicture(file, formatByExtension(path, pictureFormats), options);
  return writeOutputs([{ path, content: [picture] }], options);
}
