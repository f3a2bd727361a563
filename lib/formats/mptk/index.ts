// What tells MPTK's books from others. The rest is loaded only for them, which spares every other
// run of the command some milliseconds.

export const mptkFormats = ['xml', 'bin'] as const;
type MptkFormat = (typeof mptkFormats)[number];

export function isMptkFormat(format: string): format is MptkFormat {
  return mptkFormats.includes(format as MptkFormat);
}

/** `head` is the start of a file, as text. */
export function isMptk(head: string): boolean {
  return /^((txt|bin)\s+)?<[?!]?[-\w]/.test(head);
}

export const mptkReader = (): typeof import('./read') => require('./read');
export const mptkWriter = (): typeof import('./write') => require('./write');
