// An SVG as a PNG, on one thread that takes the pictures in turn.

import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { unlessAborted } from '../../abort';

/** The thread's memory, for a picture of two channels. */
export const rendererBytes = 200e6;
/** Milliseconds for which the thread waits for another picture. A new one takes a second to warm up. */
const patience = 10_000;

let thread: Worker | undefined;
let idle: NodeJS.Timeout | undefined;
let lastInLine: Promise<unknown> = Promise.resolve();

function dismiss(): void {
  thread?.terminate();
  thread = undefined;
}

async function renderOnThread(svg: string, signal?: AbortSignal): Promise<Uint8Array> {
  signal?.throwIfAborted();
  clearTimeout(idle);
  // A tracer follows `require.resolve`. Flags such as --input-type would not suit the thread.
  thread ??= new Worker(require.resolve('./render-thread'), { execArgv: [] });
  thread.ref();
  thread.postMessage(svg);
  try {
    const [png] = await unlessAborted(once(thread, 'message'), signal);
    thread.unref();
    idle = setTimeout(dismiss, patience).unref();
    return png;
  } catch (error) {
    dismiss();
    throw error;
  }
}

export function renderPng(svg: string, signal?: AbortSignal): Promise<Uint8Array> {
  const png = lastInLine.then(() => renderOnThread(svg, signal));
  const forget = () => {};
  lastInLine = png.then(forget, forget);
  return unlessAborted(png, signal);
}
