// A text file as lines, a few thousand at a time.

import { isUtf8 } from 'node:buffer';
import type { Cursor } from '../../audio/io/cursor';
import { type FormatError, invalidSignal } from '../../errors';
import { decodeText, encodingOf } from '../../text';

export interface Line {
  /** From 1. */
  number: number;
  text: string;
  /** The lines just above it that hold only separators. */
  emptyAbove: number;
}

export function faultIn({ number }: Pick<Line, 'number'>, cause: string): FormatError {
  return invalidSignal(`line ${number}: ${cause}`);
}

export const sideways = 'a channel must be a column, not a row';

const pieceBytes = 2 ** 15;
const longestLine = 2 ** 16;

export function isText(head: Buffer): boolean {
  // DOS ends a file with Ctrl-Z.
  const text = decodeText(head).replace(/\cZ$/, '');
  const plain = text.replace(/[^\t\n\r -~]/g, '');
  return !/(?![\s\x7f-\x9f])\p{Cc}/u.test(text) && 3 * plain.length > text.length;
}

/** What is not Unicode is taken as Latin-1, in which Windows saves "µV" and "°C". */
function decoderFor(head: Buffer) {
  const encoding = encodingOf(head);
  const wholeLines = head.subarray(0, Math.max(head.lastIndexOf('\n'), head.lastIndexOf('\r')) + 1);
  return new TextDecoder(encoding === 'utf-8' && !isUtf8(wholeLines) ? 'latin1' : encoding);
}

/** A cell's quote that this line opens and the next closes, as around a label of two lines. */
const opensQuote = /(^|[,;\t])"([^"]|"")*$/;
const hasOddQuotes = (text: string) => text.includes('"') && text.split('"').length % 2 === 0;

/** The lines that hold more than separators. */
export async function* linesOf(cursor: Cursor): AsyncGenerator<Line[], undefined> {
  const decoder = decoderFor(await cursor.peek(pieceBytes));
  let [rest, number, lastKept] = ['', 0, 0];
  for (let isLast = false; !isLast; ) {
    const bytes = await cursor.peek(pieceBytes);
    cursor.position += bytes.length;
    isLast = bytes.length === 0;
    const text = rest + decoder.decode(bytes, { stream: !isLast });
    // A carriage return at the end may be half of a line's end.
    const texts = isLast
      ? text.replace(/\cZ$/, '').split(/\r\n?|\n/)
      : text.split(/\r\n|\r(?!$)|\n/);
    rest = isLast ? '' : (texts.pop() as string);
    const lines: Line[] = [];
    for (let at = 0; at < texts.length; at++) {
      const line = { number: ++number, text: texts[at], emptyAbove: number - lastKept - 1 };
      if (
        hasOddQuotes(line.text) &&
        hasOddQuotes(texts[at + 1] ?? '') &&
        opensQuote.test(line.text)
      ) {
        line.text += ` ${texts[++at]}`;
        number++;
      }
      if (/[^\s,;|"]|^\s*""\s*$/.test(line.text)) {
        lines.push(line);
        lastKept = number;
      }
    }
    if (rest.length > longestLine)
      throw faultIn({ number: number + 1 }, `it is too long; ${sideways}`);
    yield lines;
  }
}

/** "#N/A" and its kin are a spreadsheet's missing values. */
const commentMark = /^\s*(#(?![A-Z][A-Z/0]+[!?]|N\/?[AV]\b)|%|\/\/)[#%\s]*/;

export function isComment({ text }: Line): boolean {
  return commentMark.test(text);
}

export function withoutCommentMark(line: Line): Line {
  return { ...line, text: line.text.replace(commentMark, '') };
}
