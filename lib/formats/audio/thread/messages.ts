// What the caller's thread and a decoding thread tell each other. Each recording has its own port,
// and closing that ends its decoding.
import type { MessagePort } from 'node:worker_threads';
import type { CompressedKind } from '../detect';
import type { Request } from '../io/types';
import type { Sound } from '../types';

export interface Job {
  port: MessagePort;
  kind: CompressedKind;
  /** Where the recording starts in its input. */
  start: number;
  size: number | undefined;
}

export type ToThread =
  | { type: 'bytes'; bytes: Uint8Array; size: number | undefined }
  /** The caller has taken a block, so there is room for another. */
  | { type: 'taken' };

export type FromThread =
  | { type: 'read'; request: Request }
  | { type: 'sound'; sound: Sound; length: number | undefined; warnings: string[] }
  | { type: 'end'; warnings: string[] }
  /** An error's class and code do not survive the way. */
  | { type: 'error'; message: string; code: string | undefined; cause: unknown };
