import { open } from 'node:fs/promises';
import type { Budget } from '../../budget';
import { fileSource, memorySource, type Source } from '../../source';
import { streamInput } from './stream-input';
import type { Input, OpenInput } from './types';

/** Opens an input. What a stream makes it hold goes on the budget. */
export type Opener = (budget: Budget) => OpenInput | Promise<OpenInput>;

export function bytesInput(bytes: Uint8Array): OpenInput {
  const { size, read } = memorySource(bytes);
  return { size, read: ({ offset, most }) => read(offset, most), close: async () => {} };
}

/** Fresh memory for each read would cost more than the read. */
function reusing({ size, read }: Source): Input['read'] {
  let scratch = Buffer.alloc(0);
  return ({ offset, most }) => {
    const length = Math.min(most, size - offset);
    if (length > scratch.length) scratch = Buffer.allocUnsafeSlow(length);
    return read(offset, most, scratch);
  };
}

export async function pathInput(path: string, budget: Budget): Promise<OpenInput> {
  const file = await open(path);
  const close = () => file.close().catch(() => {});
  try {
    const stats = await file.stat();
    // A pipe has no size and cannot seek. Its stream closes the file.
    if (!stats.isFile()) return streamInput(file.createReadStream(), budget);
    return { size: stats.size, read: reusing(fileSource(file, stats.size)), close };
  } catch (error) {
    await close();
    throw error;
  }
}
