/** UTF-16 shows by its byte-order mark or, in text that starts in ASCII, by a zero byte. */
export function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

/** Decodes text as any editor may have saved it. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  // Node without ICU has no big-endian decoder.
  const ordered =
    encoding === 'utf-16be' ? Buffer.from(bytes.subarray(0, bytes.length & ~1)).swap16() : bytes;
  const text = new TextDecoder(encoding === 'utf-8' ? encoding : 'utf-16le').decode(ordered);
  return text.replace(/^\ufeff+/, '');
}

/** UTF-8 if it is that, and else Latin-1. */
export function decodeLegacy(bytes: Uint8Array): string {
  const text = new TextDecoder().decode(bytes);
  return text.includes('\ufffd') ? String.fromCharCode(...bytes) : text;
}

export function isNumber(text: string): boolean {
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text);
}

/** Replaces what a terminal would obey and XML forbids, as a file's name may hold it. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd');
}

/** Printable, and of at most `length` characters. */
export function shortened(text: string, length: number): string {
  return printable(text.length > length ? `${text.slice(0, length - 1)}…` : text);
}

/** Words from a file, as a message cites them. */
export function quoted(text: string): string {
  return `"${shortened(text, 40)}"`;
}

/** "a, b, c", or the first forty "and 3 more". */
export function listed(items: readonly (string | number)[]): string {
  const more = items.length > 40 ? ` and ${grouped(items.length - 40)} more` : '';
  return items.slice(0, 40).join(', ') + more;
}

export function grouped(count: number): string {
  // Not toLocaleString: loading the locale data takes as long as a short decomposition.
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** "1 atom", "8,800 atoms". */
export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** A number to `digits` significant digits, without trailing zeros. */
export function rounded(value: number, digits = 3): string {
  return String(Number(value.toPrecision(digits)));
}

export function decibels(value: number, decimals = 2): string {
  return `${Number.isFinite(value) ? value.toFixed(decimals) : String(value).replace('Infinity', 'inf')} dB`;
}

/** "44,100 Hz", "241.15 Hz", "0.1 Hz". */
export function hertz(value: number, digits = 7): string {
  const [whole, ...fraction] = (
    Number.isInteger(value) ? String(value) : rounded(value, digits)
  ).split('.');
  return `${[/^\d+$/.test(whole) ? grouped(Number(whole)) : whole, ...fraction].join('.')} Hz`;
}

export interface TimeUnit {
  name: string;
  seconds: number;
}

/** The unit in which a span reads best: a night in hours, and a year in days. */
export function timeUnitFor(span: number): TimeUnit {
  if (span >= 5 * 86_400) return { name: 'd', seconds: 86_400 };
  if (span >= 4 * 3600) return { name: 'h', seconds: 3600 };
  return span >= 1000 ? { name: 'min', seconds: 60 } : { name: 's', seconds: 1 };
}

/** "0.5 s", "20 s", "8 h". */
export function duration(seconds: number): string {
  const unit = timeUnitFor(seconds);
  return `${rounded(seconds / unit.seconds)} ${unit.name}`;
}

/** As `duration`, but "11.6 ms". */
export function timeSpan(seconds: number): string {
  return seconds < 1 ? `${rounded(1000 * seconds)} ms` : duration(seconds);
}

/** The unit that keeps the labels of an axis up to `top` hertz short. */
export function frequencyUnitFor(top: number): { name: string; hertz: number } {
  if (top < 1e-6) return { name: 'nHz', hertz: 1e-9 };
  if (top < 1e-3) return { name: 'µHz', hertz: 1e-6 };
  return top < 0.1 ? { name: 'mHz', hertz: 1e-3 } : { name: 'Hz', hertz: 1 };
}
