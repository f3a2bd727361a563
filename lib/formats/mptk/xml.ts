// XML of any size, an element at a time. No entity is expanded but XML's own five.

import type * as Sax from 'sax';
import type { Budget } from '../budget';
import type { Source } from '../source';
import { encodingOf, isNumber, printable, quoted } from '../text';

export interface Element {
  name: string;
  attributes: Record<string, string | undefined>;
  children: Element[];
  text: string;
  line: number;
}

export interface Visitor {
  /** Elements that are handed over as they open, and their children one by one after them. */
  containers?: string[];
  /** The most characters in any other element. */
  longest?(): number;
  take(element: Element): void;
}

/** Characters: four times what a dictionary of 256 blocks takes. */
export const longestElement = 2 ** 19;

const pieceSize = 2 ** 15;
/** Memory for a character of an element, if it has nothing but empty children. */
const bytesPerCharacter = 64;

export function realIn(name: string, text: string | undefined): number {
  if (text === undefined) throw new Error(`${name} is missing`);
  if (isNumber(text.trim()) && Number.isFinite(Number(text))) return Number(text);
  throw new Error(`${name} is ${quoted(text)}, which is not a number`);
}

export function integerIn(name: string, text: string | undefined, least = 0, most = 2 ** 32 - 1) {
  const value = realIn(name, text);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new Error(`${name} is ${value}, and must be a whole number from ${least} to ${most}`);
}

/** MPTK writes Latin-1. Read as that, UTF-8 keeps its markup, and its names stay distinct. */
async function* piecesOf(source: Source): AsyncIterable<string> {
  const encoding = encodingOf(await source.read(0, 2));
  for (let offset = 0; offset < source.size; offset += pieceSize) {
    const bytes = await source.read(offset, Math.min(pieceSize, source.size - offset));
    const even = bytes.subarray(0, bytes.length & ~1);
    const text =
      encoding === 'utf-8'
        ? bytes.toString('latin1')
        : (encoding === 'utf-16be' ? Buffer.from(even).swap16() : even).toString('utf16le');
    yield offset === 0 ? text.replace(/^(\ufeff|\xef\xbb\xbf)+/, '') : text;
  }
}

/** Hands each outermost element to `visitor`, and returns whether all were closed. */
export async function readXml(source: Source, budget: Budget, visitor: Visitor): Promise<boolean> {
  const { containers = [], longest = () => longestElement } = visitor;
  const sax: typeof Sax = require('sax');
  const options = { position: true, strictEntities: true };
  const parser = sax.parser(true, options);
  // The older layout of a book has two roots, and a word between them.
  if (containers.length > 0) parser.write('<file>');

  const open: Element[] = [];
  let openContainers = 0;
  let takenAt = 0;
  const take = (element: Element) => {
    takenAt = parser.position;
    visitor.take(element);
  };
  parser.onerror = ({ message }) => {
    const [reason] = message.split('\n');
    throw new Error(`line ${parser.line + 1} is not XML: ${printable(reason.slice(0, 80))}`);
  };
  parser.onopentag = ({ name, attributes }: Sax.Tag) => {
    const element = { name, attributes, children: [], text: '', line: parser.line + 1 };
    if (open.length === 0 && containers.includes(name)) {
      if (++openContainers > containers.length) throw new Error(`it has a second <${name}>`);
      return take(element);
    }
    open.at(-1)?.children.push(element);
    open.push(element);
  };
  parser.ontext = parser.oncdata = (text) => {
    if (open.length > 0) open[open.length - 1].text += text;
  };
  parser.onclosetag = () => {
    const element = open.pop();
    if (!element) openContainers--;
    else if (open.length === 0) take(element);
  };

  for await (const piece of piecesOf(source)) {
    parser.write(piece);
    const held = parser.position - takenAt;
    if (held > longest()) throw new Error(`the element at line ${parser.line + 1} is far too long`);
    budget.need(bytesPerCharacter * held, 'reading this XML');
    await budget.pause();
  }
  return open.length === 0 && openContainers === 0;
}
