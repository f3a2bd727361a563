import { basename } from 'node:path';
import type { BookFile } from '../formats/book';
import { naming } from '../formats/errors';
import { formatByExtension, type Output } from '../formats/output';
import {
  checkPictureOptions,
  drawPicture,
  type PictureOptions,
  pictureFormats,
} from '../formats/picture';
import type { RawLayout } from '../formats/signal/types';
import { counted } from '../formats/text';
import { synthesize } from '../index';
import { loadBook } from './books';
import { checkPaths, loadSignal, nameOf, save } from './files';
import { checkRoom } from './memory';
import { asUsage, warn } from './terminal';

export interface PlotFlags extends Omit<PictureOptions, 'residuals' | 'signal'> {
  output: string[];
  input?: string;
  raw?: RawLayout;
}

export function pictureFormatOf(path: string) {
  return asUsage(() => formatByExtension(path, pictureFormats));
}

export async function pictureOutput(
  path: string,
  file: BookFile,
  options: PictureOptions,
): Promise<Output> {
  const draw = () => drawPicture(file, pictureFormatOf(path), options);
  return { path, content: [await naming(path, draw)] };
}

/** Turns `signal` into the residual, in place. */
export function subtract(signal: Float64Array, approximation: Float64Array): Float64Array {
  for (let index = 0; index < signal.length; index++) signal[index] -= approximation[index];
  return signal;
}

function shapeOf(channelCount: number, length: number, sampleRate: number): string {
  return `${counted(channelCount, 'channel')} of ${counted(length, 'sample')} at ${sampleRate} Hz`;
}

/** The book's labels pick its channels from the recording, and its rate stands in for a missing one. */
async function residualsOf(file: BookFile, input: string, raw?: RawLayout) {
  const { sampleRate, channels: books, labels = [] } = file;
  const canPick = new Set(labels.filter(Boolean)).size === books.length;
  const recording = await loadSignal(input, {
    sampleRate,
    raw,
    channels: canPick ? labels : undefined,
  });
  const { channelCount, length, audioRate = sampleRate } = recording;
  const found = shapeOf(channelCount, length, audioRate);
  const expected = shapeOf(books.length, books[0].length, sampleRate);
  if (found !== expected) {
    const shapes = `it has ${found}, and the book has ${expected}`;
    throw new Error(`${nameOf(input)}: this is not the book's recording: ${shapes}`);
  }
  for (const warning of recording.warnings) warn(`${nameOf(input)}: ${warning}`);
  const residuals: Float64Array[] = [];
  for (const [channel, book] of books.entries()) {
    residuals.push(subtract(await recording.take(channel), synthesize(book)));
  }
  return residuals;
}

export async function plot(book: string, flags: PlotFlags): Promise<void> {
  const { output, input, raw, maxMemory, ...view } = flags;
  const formats = output.map(pictureFormatOf);
  await checkPaths(output, input === undefined ? [book] : [book, input]);
  const file = await loadBook(book, { maxMemory });
  await naming(nameOf(book), () => checkRoom(file, maxMemory));
  for (const format of formats) asUsage(() => checkPictureOptions(file, format, view));
  const residuals = input === undefined ? undefined : await residualsOf(file, input, raw);
  const options = { title: basename(nameOf(book)), ...view, residuals, maxMemory };
  const pictures: Output[] = [];
  for (const path of output) pictures.push(await pictureOutput(path, file, options));
  await save(pictures);
}
