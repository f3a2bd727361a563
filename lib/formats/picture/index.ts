import { arrayOf, oneOf } from '../../check';
import { outOfRange, wrongType } from '../../errors';
import { type BookFile, checkBookFile } from '../book/header';
import { type BookLimits, Budget } from '../budget';
import { formatByExtension, writeOutputs } from '../output';
import { drawPage, mostPageChannels } from '../page';
import { channelIndex, channelName } from '../signal/channels';
import type { ChannelName } from '../signal/types';
import { rounded, shortened } from '../text';
import { drawFigure, mapBytes } from './figure';
import { layerBytes } from './layer';
import { rendererBytes, renderPng } from './render';
import { survey } from './survey';

export const pictureFormats = ['png', 'svg', 'html'] as const;
export type PictureFormat = (typeof pictureFormats)[number];

export interface PictureOptions extends BookLimits {
  title?: string;
  /** The signal minus its approximation, for each channel of the book. A page has no use for it. */
  residuals?: readonly Float64Array[];
  /** Labels or indices. Default: the first eight, and for a page the first 256. */
  channels?: readonly ChannelName[];
  /** Seconds. Default: the whole signal. */
  from?: number;
  to?: number;
  /** Hertz. Default: just above the highest atom. */
  maxFrequency?: number;
}

function mostChannelsOf(format: PictureFormat): number {
  return format === 'html' ? mostPageChannels : 8;
}

/** The indices of the channels to draw. */
function shownChannels(file: BookFile, format: PictureFormat, { channels }: PictureOptions) {
  const most = mostChannelsOf(format);
  if (channels === undefined) return [...file.channels.keys()].slice(0, most);
  const exists = (name: ChannelName) => typeof name === 'string' || name in file.channels;
  if (!Array.isArray(channels) || !channels.every(exists)) {
    throw outOfRange('channels', `labels, or indices below ${file.channels.length}`, channels);
  }
  if (channels.length < 1 || channels.length > most) {
    throw outOfRange('channels', `1 to ${most} indices or labels`, channels);
  }
  const labels = file.labels ?? file.channels.map(() => '');
  return arrayOf(channelName)('channels', channels).map((name) => channelIndex(name, labels));
}

function secondsOf({ channels, sampleRate }: BookFile): number {
  return channels[0].length / sampleRate;
}

export function checkPictureOptions(
  file: BookFile,
  format: PictureFormat,
  options: PictureOptions,
): void {
  const { title = '', residuals, from = 0, to = Infinity } = options;
  const { sampleRate } = file;
  const { maxFrequency = sampleRate } = options;
  if (typeof title !== 'string') throw wrongType('title', 'a string', title);
  shownChannels(file, format, options);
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

/** What a picture and a page both start from. */
async function sceneOf(
  file: BookFile,
  shown: readonly number[],
  options: PictureOptions,
  budget: Budget,
) {
  const { sampleRate, channels, labels, units } = file;
  const books = shown.map((index) => channels[index]);
  const found = await survey(books, sampleRate, budget);
  return {
    ...found,
    title: options.title ?? 'Atoms',
    sampleRate,
    view: {
      from: options.from ?? 0,
      to: Math.min(options.to ?? Infinity, secondsOf(file)),
      maxFrequency: options.maxFrequency ?? found.topFrequency,
    },
    books,
    names: shown.map((index) =>
      shortened(labels?.[index] || (channels.length > 1 ? `Channel ${index}` : ''), 40),
    ),
    units: shown.map((index) => shortened(units?.[index] ?? '', 12)),
    channelCount: channels.length,
    budget,
  };
}

/**
 * Draws the atoms on a time-frequency map, and under it the waveform of each layer. `html` is a
 * page on which they can be explored and heard.
 */
export async function drawPicture(
  file: BookFile,
  format: PictureFormat,
  options: PictureOptions = {},
): Promise<Uint8Array> {
  oneOf(...pictureFormats)('format', format);
  const budget = new Budget(options);
  await checkBookFile(file, budget);
  checkPictureOptions(file, format, options);
  const shown = shownChannels(file, format, options);
  if (format === 'html') return drawPage(await sceneOf(file, shown, options, budget));

  const layers = Math.max(...shown.map((index) => layerBytes(file.channels[index])));
  budget.need(mapBytes + layers + (format === 'png' ? rendererBytes : 0), 'The picture');
  const scene = await sceneOf(file, shown, options, budget);
  const { books, channelCount } = scene;
  const svg = await drawFigure({
    ...scene,
    remark: books.length < channelCount ? `${books.length} of ${channelCount} channels` : '',
    panels: books.map((book, at) => ({
      name: scene.names[at],
      unit: scene.units[at],
      book,
      layers: scene.layers[at],
      residual: options.residuals?.[shown[at]],
    })),
  });
  return format === 'svg' ? Buffer.from(svg) : renderPng(svg, budget.signal);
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
