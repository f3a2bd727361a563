/// <reference lib="es2024.arraybuffer" />
import { types } from 'node:util';
import { MessageChannel } from 'node:worker_threads';
import { allocateSamples } from '../../../samples';
import type { Pace } from '../../pace';
import type { Block } from '../types';

/** Samples. Each piece is as long as those before it together, up to this. */
const longestPiece = 2 ** 19;

interface Piece {
  samples: Block;
  filled: number;
}

/** A full-size piece is resizable: shrinking it frees its memory without waiting for a collection. */
function newPiece(like: Block, length: number): Piece {
  const bytes = length * like.BYTES_PER_ELEMENT;
  const buffer = new ArrayBuffer(bytes, length < longestPiece ? {} : { maxByteLength: bytes });
  const Samples = types.isFloat32Array(like) ? Float32Array : Float64Array;
  return { samples: new Samples(buffer, 0, length), filled: 0 };
}

/**
 * Frees a long array now, and leaves it empty. The collector would come only after the next channel
 * had taken as much again.
 */
export function discardSamples(samples: Float64Array): void {
  if (samples.length < longestPiece) return;
  // What is sent through a closed port is dropped.
  const { port1 } = new MessageChannel();
  port1.close();
  port1.postMessage(undefined, [samples.buffer as ArrayBuffer]);
}

/**
 * Collects a channel block by block, and never holds it twice. Until it is taken, blocks in single
 * precision stay so.
 */
export class ChannelBuffer {
  length = 0;
  #pieces: Piece[] = [];

  /** With the length known, the blocks go straight to where they stay. */
  constructor(length?: number) {
    if (length) this.#pieces.push({ samples: allocateSamples(length), filled: 0 });
  }

  append(block: Block): void {
    for (let at = 0; at < block.length; ) {
      let piece = this.#pieces.at(-1);
      if (
        !piece ||
        piece.filled === piece.samples.length ||
        piece.samples.BYTES_PER_ELEMENT < block.BYTES_PER_ELEMENT
      ) {
        piece = newPiece(block, Math.min(longestPiece, Math.max(block.length, this.length)));
        this.#pieces.push(piece);
      }
      const part = block.subarray(at, at + piece.samples.length - piece.filled);
      piece.samples.set(part, piece.filled);
      piece.filled += part.length;
      this.length += part.length;
      at += part.length;
    }
  }

  /** Hands the samples over, once. */
  async take(pace: Pace): Promise<Float64Array> {
    const pieces = this.#pieces.splice(0);
    const isResizable = ({ buffer }: Block) => (buffer as ArrayBuffer).resizable;
    const first = pieces[0].samples;
    const isWhole = pieces.length === 1 && first.length === this.length;
    if (isWhole && types.isFloat64Array(first) && !isResizable(first)) return first;
    const whole = allocateSamples(this.length);
    let at = 0;
    for (const { samples, filled } of pieces) {
      whole.set(samples.subarray(0, filled), at);
      at += filled;
      if (isResizable(samples)) (samples.buffer as ArrayBuffer).resize(0);
      await pace();
    }
    return whole;
  }
}
