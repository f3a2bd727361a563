import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type * as Pngjs from 'pngjs';
import { unlessAborted } from '../../abort';

/** The renderer's thread, for a picture of two channels. */
export const rendererBytes = 150e6;

/** Packs RGBA pixels as a PNG. It compresses off the event loop. */
export async function encodePng(data: Buffer, width: number, height: number): Promise<Buffer> {
  const { PNG }: typeof Pngjs = require('pngjs');
  // Flat colours compress well unfiltered, and the search for a filter is slow.
  const image = new PNG({ filterType: 0, deflateLevel: 4, deflateStrategy: 0 });
  const pieces: Buffer[] = [];
  Object.assign(image, { width, height, data }).on('data', (piece) => pieces.push(piece));
  await once(image.pack(), 'end');
  return Buffer.concat(pieces);
}

async function renderOnThread(svg: string, signal?: AbortSignal): Promise<Uint8Array> {
  signal?.throwIfAborted();
  // A tracer follows `require.resolve`. Flags such as --input-type would not suit the thread.
  const worker = new Worker(require.resolve('./png-thread'), { workerData: svg, execArgv: [] });
  try {
    const [png] = await unlessAborted(once(worker, 'message'), signal);
    return png;
  } finally {
    await worker.terminate();
  }
}

/** One picture is rendered at a time, so that many calls do not start as many threads. */
let lastInLine: Promise<unknown> = Promise.resolve();

export function renderPng(svg: string, signal?: AbortSignal): Promise<Uint8Array> {
  const png = lastInLine.then(() => renderOnThread(svg, signal));
  lastInLine = png.then(
    () => {},
    () => {},
  );
  return unlessAborted(png, signal);
}
