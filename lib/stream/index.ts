import { Readable } from 'node:stream';
import { types } from 'node:util';
import { unlessAborted } from '../abort';
import { type Checks, number, properties } from '../check';
import { wrongType } from '../errors';
import { watch } from '../intact';
import { complete, controlChecks, settingChecks } from '../options';
import { samplesOf } from '../samples';
import type { RunControls, Samples, Settings, Stretch } from '../types';
import { View } from './view';

/** A stream has one stopping rule, its own order, and silence beyond its ends. */
type WholeSignal =
  | 'errorDb'
  | 'maxIterations'
  | 'maxAtoms'
  | 'toleranceDb'
  | 'order'
  | 'effort'
  | 'edges'
  | 'detrend';

export interface StreamOptions extends Omit<Settings, WholeSignal>, RunControls {
  /** Every atom whose product with the residual is larger is picked. In the samples' units. */
  minMagnitude: number;
}

export interface StretchStream extends AsyncGenerator<Stretch, void, undefined> {
  /** The most samples that are read beyond those that have been yielded. */
  readonly latency: number;
}

type Chunks = AsyncIterable<Samples> | Iterable<Samples>;

const {
  errorDb,
  maxIterations,
  maxAtoms,
  toleranceDb,
  order,
  effort,
  edges,
  detrend,
  ...sharedChecks
} = settingChecks;
const checks: Checks<StreamOptions> = { minMagnitude: number, ...sharedChecks, ...controlChecks };

function checkChunks(chunks: Chunks): void {
  const iterable = Symbol.asyncIterator in Object(chunks) || Symbol.iterator in Object(chunks);
  if (!iterable || ArrayBuffer.isView(chunks) || typeof chunks === 'string') {
    throw wrongType('chunks', 'a stream or an iterable of blocks of samples', chunks);
  }
}

/** The same chunks, but an abort does not wait for a source that has stalled. */
async function* abortable(chunks: Chunks, signal?: AbortSignal): AsyncGenerator<Samples> {
  const source = (async function* () {
    yield* chunks;
  })();
  try {
    for (;;) {
      signal?.throwIfAborted();
      const { done, value } = await unlessAborted(source.next(), signal);
      if (done) return;
      yield value;
    }
  } finally {
    // The source closes once its pending read is over. Its own failure then has nobody to go to.
    const closed = source.return().catch(() => {});
    if (!signal?.aborted) await closed;
    else if (chunks instanceof Readable) chunks.destroy();
  }
}

/** A buffer that shrinks and grows again holds zeros, which no check could tell from silence. */
function unlessResizable(chunk: Samples): Samples {
  const isResizable = 'buffer' in chunk && (chunk.buffer as { resizable?: boolean }).resizable;
  return isResizable && chunk.length > 0 ? chunk.slice() : chunk;
}

async function* stretches(chunks: Chunks, view: View, { signal, onProgress }: RunControls) {
  for await (const given of abortable(chunks, signal)) {
    // A web stream's bytes come as a Uint8Array, which would pass for samples.
    if (types.isUint8Array(given)) throw wrongType('a chunk', 'samples, not bytes', given);
    const chunk = unlessResizable(samplesOf('a chunk', given));
    const checkChunk = watch('A chunk', chunk);
    for (let at = 0, { length } = chunk; at < length; ) {
      checkChunk();
      at = view.fill(chunk, at);
      if (!view.isFull) continue;
      const stretch = await view.advance(signal);
      onProgress?.({ ...view.progress, fraction: 0 });
      yield stretch;
    }
  }
  const last = view.length > 0 ? await view.finish(signal) : undefined;
  onProgress?.({ ...view.progress, fraction: 1 });
  if (last) yield last;
}

/**
 * Decomposes a signal of any length in constant memory, and yields each stretch once it is final.
 * It reads no further than the next stretch needs. How the input is cut up does not matter.
 */
export function decomposeStream(chunks: Chunks, options: StreamOptions): StretchStream {
  checkChunks(chunks);
  const { signal, onProgress, minMagnitude, ...given } = properties('options', options, checks);
  const settings = {
    ...complete({ ...given, errorDb: -Infinity, order: 'local' }),
    minMagnitude: number('minMagnitude', minMagnitude),
  };
  const view = new View(settings);
  return Object.assign(stretches(chunks, view, { signal, onProgress }), { latency: view.latency });
}
