import { basename } from 'node:path';
import type { Audio } from '../formats/audio/types';
import type { BookFile } from '../formats/book';
import { naming } from '../formats/errors';
import { formatByExtension, type Output } from '../formats/output';
import {
  checkPictureOptions,
  drawPicture,
  type PictureOptions,
  pictureFormats,
} from '../formats/picture';
import { counted } from '../formats/text';
import { synthesize } from '../index';
import { loadBook } from './books';
import { checkPaths, loadAudio, nameOf, save } from './files';
import { checkRoom } from './memory';
import { asUsage } from './terminal';

export interface PlotFlags extends Omit<PictureOptions, 'residuals' | 'signal'> {
  output: string[];
  input?: string;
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

function shapeOf({ channels, sampleRate }: Audio | BookFile): string {
  const samples = counted(channels[0].length, 'sample');
  return `${counted(channels.length, 'channel')} of ${samples} at ${sampleRate} Hz`;
}

async function residualsOf(file: BookFile, recording: string): Promise<Float64Array[]> {
  const audio = await loadAudio(recording);
  if (shapeOf(audio) !== shapeOf(file)) {
    const shapes = `it has ${shapeOf(audio)}, and the book has ${shapeOf(file)}`;
    throw new Error(`${nameOf(recording)}: this is not the book's recording: ${shapes}`);
  }
  return file.channels.map((book, index) => subtract(audio.channels[index], synthesize(book)));
}

export async function plot(book: string, flags: PlotFlags): Promise<void> {
  const { output, input, maxMemory, ...view } = flags;
  const formats = output.map(pictureFormatOf);
  await checkPaths(output, input === undefined ? [book] : [book, input]);
  const file = await loadBook(book, { maxMemory });
  await naming(nameOf(book), () => checkRoom(file, maxMemory));
  for (const format of formats) asUsage(() => checkPictureOptions(file, format, view));
  const residuals = input === undefined ? undefined : await residualsOf(file, input);
  const options = { title: basename(nameOf(book)), ...view, residuals, maxMemory };
  const pictures: Output[] = [];
  for (const path of output) pictures.push(await pictureOutput(path, file, options));
  await save(pictures);
}
