// MPTK's books. `mpd` wraps the dictionary and the atoms in <mptkbook>, and gives the format as an
// attribute. In the older layout they stand side by side, with a line "txt" or "bin" between them.

import type { BookFile } from '../book/header';
import type { Budget } from '../budget';
import { FormatError, invalidBook } from '../errors';
import type { Source } from '../source';
import { counted, decodeText, quoted } from '../text';
import { readAtoms, shortestAtom } from './binary';
import { type Block, blocksOf } from './blocks';
import { Gathering, type Heading } from './gathering';
import { parseAtom } from './text';
import { type Element, integerIn, longestElement, readXml } from './xml';

/** Characters in a text atom for each of its channels, four times over. */
const longestPart = 2 ** 10;

/** Where the atoms of a binary book start. A text book has no such place. */
async function binaryStart(source: Source): Promise<number | undefined> {
  const start = await source.read(0, 2 * longestElement);
  const bookTag = /(?:\b(txt|bin)\s{1,80})?<book\s[^<>]{0,1000}>(\r?\n)?/;
  const [tag, word] = bookTag.exec(decodeText(start)) ?? [];
  if (tag === undefined) return undefined;
  const format = /\sformat\s*=\s*["'](txt|bin)["']/.exec(tag)?.[1] ?? word;
  if (format === 'txt') return undefined;
  if (format === undefined) {
    throw invalidBook('it says neither "txt" nor "bin": it is damaged, or as old as MPTK 0.4');
  }
  const at = start.indexOf(tag, 0, 'latin1');
  // Whatever changed the header's line ends or encoding has changed the numbers too.
  if (at < 0 || !tag.endsWith('>\n')) throw new Error('it is binary, but was saved as text');
  return at + tag.length;
}

function headingOf({ attributes }: Element, fileSize: number): Heading {
  const heading = {
    atoms: integerIn('nAtom', attributes.nAtom),
    channels: integerIn('numChans', attributes.numChans, 1, 0xffff),
    length: integerIn('numSamples', attributes.numSamples, 1),
    sampleRate: integerIn('sampleRate', attributes.sampleRate, 1),
  };
  const { atoms, channels } = heading;
  if (atoms * shortestAtom(channels) <= fileSize) return heading;
  const claim = `${counted(atoms, 'atom')} of ${counted(channels, 'channel')}`;
  throw new Error(`it claims ${claim}, and is too short for them`);
}

function checkVersion({ attributes }: Element): void {
  const version = integerIn('formatVersion', attributes.formatVersion, 1);
  if (version === 1) return;
  const message = `it is in version ${version} of MPTK's format, and only version 1 can be read`;
  throw new FormatError('ERR_BOOK_VERSION', message);
}

export async function readMptkBook(source: Source, budget: Budget): Promise<BookFile> {
  let blocks: Block[] | undefined;
  let book: { heading: Heading; gathering: Gathering } | undefined;
  function take(element: Element): void {
    const { name, line } = element;
    if (book && name === 'atom') {
      const { channels } = book.heading;
      book.gathering.take((index) => parseAtom(element, index, channels));
    } else if (!book && name === 'book') {
      const heading = headingOf(element, source.size);
      book = { heading, gathering: new Gathering(heading, blocks ?? [], budget) };
    } else if (!book && !blocks && name === 'dict') {
      blocks = blocksOf(element);
    } else if (!book && name === 'mptkbook') {
      checkVersion(element);
    } else if (book || blocks) {
      throw new Error(`line ${line}: the element ${quoted(name)} has no place there`);
    } else {
      throw invalidBook(`it is XML, but not a book of MPTK: it starts with ${quoted(name)}`);
    }
  }

  const start = await binaryStart(source);
  let isWhole = await readXml({ ...source, size: start ?? source.size }, budget, {
    containers: ['mptkbook', 'book'],
    longest: () => longestElement + longestPart * (book?.heading.channels ?? 0),
    take,
  });
  if (!book && blocks && isWhole) {
    throw invalidBook('it is a dictionary of MPTK, not a book; give it to -d or readDictionaries');
  }
  if (!book) throw new Error('it ends before its <book>');
  const { heading, gathering } = book;
  if (start !== undefined) {
    isWhole = await readAtoms(source, start, heading.channels, budget, (read) =>
      gathering.take(read),
    );
  }
  if (!isWhole) throw new Error('it is cut short, or goes on after its end');
  return { sampleRate: heading.sampleRate, channels: await gathering.books() };
}
