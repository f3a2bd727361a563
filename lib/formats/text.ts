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

/** Replaces what a terminal would obey and XML forbids, as a file's name may hold it. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd');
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

/** "11.6 ms", "4 s". */
export function timeSpan(seconds: number): string {
  return seconds < 1 ? `${rounded(1000 * seconds)} ms` : `${rounded(seconds)} s`;
}
