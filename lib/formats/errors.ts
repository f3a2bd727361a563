import { getSystemErrorMap, types } from 'node:util';

/** The `code` of an error about a file's content or place. System errors keep their own. */
export type FormatErrorCode =
  | 'ERR_INVALID_AUDIO'
  | 'ERR_INVALID_SIGNAL'
  | 'ERR_INVALID_BOOK'
  | 'ERR_BOOK_VERSION'
  | 'ERR_INVALID_OUTPUT'
  | 'ERR_OUTPUT_CLASH'
  | 'ERR_CLIPPING'
  | 'ERR_INVALID_DICTIONARY';

export class FormatError extends Error {
  override readonly name = 'FormatError';

  constructor(
    readonly code: FormatErrorCode,
    message: string,
    options?: { cause?: unknown },
  ) {
    super(message, options);
  }
}

export function invalidAudio(message: string, cause?: unknown): FormatError {
  return new FormatError('ERR_INVALID_AUDIO', message, { cause });
}

export function invalidSignal(message: string): FormatError {
  return new FormatError('ERR_INVALID_SIGNAL', message);
}

export function invalidBook(message: string, cause?: unknown): FormatError {
  return new FormatError('ERR_INVALID_BOOK', message, { cause });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/**
 * Runs `work`, and words whatever it throws as "name: cause". Class and code stay, and so does the
 * reason for which `signal` was aborted, since that is the caller's own.
 */
export async function naming<T>(
  name: string,
  work: () => T | Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  try {
    return await work();
  } catch (error) {
    // A DOMException has a fixed message. Under Jest, Node's errors are no instances of Error.
    const isOurs = error !== signal?.reason && !(error instanceof DOMException);
    if (isOurs && types.isNativeError(error)) {
      const { errno } = error as NodeJS.ErrnoException;
      // Node's own wording names the system call, and a temporary file where we use one.
      const cause = getSystemErrorMap().get(errno ?? 0)?.[1] ?? error.message;
      error.message = `${name}: ${cause}`;
    }
    throw error;
  }
}
