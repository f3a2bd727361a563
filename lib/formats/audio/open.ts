import { onAbort, unlessAborted } from '../../abort';
import { type Checks, properties } from '../../check';
import { controlChecks, settingChecks } from '../../options';
import { Budget } from '../budget';
import { invalidAudio } from '../errors';
import { type AudioKind, type CompressedKind, detectAudio, type PcmKind } from './detect';
import { Cursor } from './io/cursor';
import type { Opener } from './io/input';
import type { OpenInput } from './io/types';
import { aiffLayout } from './pcm/aiff';
import { auLayout } from './pcm/au';
import { cafLayout } from './pcm/caf';
import { pcmDecoding } from './pcm/decoding';
import type { PcmLayout } from './pcm/samples';
import { wave64Layout, wavLayout } from './pcm/wav';
import type { Decoding, ReadOptions } from './types';

const checks: Checks<ReadOptions> = {
  maxMemory: settingChecks.maxMemory,
  signal: controlChecks.signal,
};

export interface Limits {
  budget: Budget;
  signal?: AbortSignal;
}

export function limitsOf(options: ReadOptions = {}): Limits {
  // `paths.map(readAudio)` passes an index.
  const given = typeof options === 'number' ? {} : options;
  const { maxMemory, signal } = properties('options', given, checks);
  // The signal stays apart, so that a read that is aborted beforehand still closes its input.
  return { budget: new Budget({ maxMemory }), signal };
}

const layouts: Record<PcmKind, (cursor: Cursor) => Promise<PcmLayout>> = {
  WAV: wavLayout,
  Wave64: wave64Layout,
  AIFF: aiffLayout,
  CAF: cafLayout,
  AU: auLayout,
};

function isCompressed(kind: AudioKind): kind is CompressedKind {
  return !Object.hasOwn(layouts, kind);
}

async function startDecoding(cursor: Cursor, signal?: AbortSignal): Promise<Decoding> {
  const kind = await detectAudio(cursor);
  if (!kind) {
    const known = 'WAV, AIFF, FLAC, MP3, Ogg, WebM, MP4, AAC, CAF, Wave64 or AU';
    throw invalidAudio(`it is not audio in a known format (${known})`);
  }
  if (!isCompressed(kind)) return pcmDecoding(cursor, layouts[kind]);
  // Loaded late, so that a WAV does not wait for it.
  const { threadDecoding } = require('./thread/client') as typeof import('./thread/client');
  return threadDecoding(kind, cursor, signal);
}

/** The same decoding, which closes itself and its input at its end, on an error or on an abort. */
function guarded(decoding: Decoding, input: OpenInput, signal?: AbortSignal): Decoding {
  let closed: Promise<void> | undefined;
  let isEmpty = true;
  const close = () => {
    stopListening();
    decoding.close();
    closed ??= input.close();
    return closed;
  };
  const stopListening = onAbort(signal, close);
  async function next() {
    try {
      signal?.throwIfAborted();
      if (closed) return undefined;
      const blocks = await unlessAborted(decoding.next(), signal);
      if (!blocks && isEmpty) throw invalidAudio('it holds no samples');
      isEmpty = false;
      if (!blocks) await close();
      return blocks;
    } catch (error) {
      await close();
      throw error;
    }
  }
  return { ...decoding, next, close };
}

async function open(opener: Opener, { budget, signal }: Limits): Promise<Decoding> {
  const input = await opener(budget);
  const stopListening = onAbort(signal, () => input.close());
  let decoding: Decoding | undefined;
  try {
    decoding = await startDecoding(new Cursor(input, 0, signal), signal);
    signal?.throwIfAborted();
    const { sampleRate } = decoding;
    if (!(sampleRate >= 1 && sampleRate <= 0xffffffff)) {
      const rate = Number.isNaN(sampleRate) ? 'that is no number' : sampleRate;
      throw invalidAudio(`its header gives the impossible sample rate ${rate}`);
    }
    return guarded(decoding, input, signal);
  } catch (error) {
    decoding?.close();
    await input.close();
    throw error;
  } finally {
    stopListening();
  }
}

/** Reads a recording's header. Read the result to its end, or close it. */
export function openAudio(opener: Opener, limits: Limits): Promise<Decoding> {
  return unlessAborted(open(opener, limits), limits.signal);
}
