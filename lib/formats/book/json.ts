import { constants } from 'node:buffer';
import { object } from '../../check';
import { allocateAtoms } from '../../engine';
import { outOfRange, wrongType } from '../../errors';
import type { Atoms } from '../../types';
import type { Budget } from '../budget';
import { FormatError, invalidBook, messageOf } from '../errors';
import type { Source } from '../source';
import { decodeText } from '../text';
import { atomColumns, store } from './columns';
import type { BookFile, Header, StoredBook } from './header';

const numbersPerPiece = 2 ** 13;
/** Memory for each byte of a usual book: itself, its text, the parsed numbers and the atoms. */
const parsingFactor = 4;

/** As JSON.stringify on one line, but it keeps the sign of a zero. */
export function compactJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(compactJson).join(',')}]`;
  if (typeof value === 'object' && value !== null) return `{ ${members(value).join(', ')} }`;
  if (typeof value === 'number') return Object.is(value, -0) ? '-0.0' : String(value);
  return JSON.stringify(value);
}

function members(object: object): string[] {
  return Object.entries(object)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `"${name}": ${compactJson(value)}`);
}

/** A field to a line, so that the head of the file is readable. */
function* layOut(file: BookFile, header: Header): Iterable<string> {
  const { dictionaries, channels, ...signal } = header;
  yield `{\n  ${members(signal).join(',\n  ')},\n`;
  yield `  "dictionaries": [\n    ${dictionaries.map(compactJson).join(',\n    ')}\n  ],\n`;
  yield '  "channels": [';
  for (const [index, { atoms }] of file.channels.entries()) {
    yield `${index === 0 ? '' : ','}\n    {\n      ${members(channels[index]).join(',\n      ')},`;
    yield '\n      "atoms": {';
    for (const name of atomColumns) {
      yield `${name === atomColumns[0] ? '' : ','}\n        "${name}": [`;
      for (let first = 0; first < atoms.count; first += numbersPerPiece) {
        const piece = atoms[name].subarray(first, Math.min(first + numbersPerPiece, atoms.count));
        yield `${first === 0 ? '' : ','}${Array.from(piece, compactJson).join(',')}`;
      }
      yield ']';
    }
    yield '\n      }\n    }';
  }
  yield '\n  ]\n}\n';
}

export function* jsonContent(file: BookFile, header: Header): Iterable<string> {
  let size = 0;
  for (const piece of layOut(file, header)) {
    size += piece.length;
    if (size > constants.MAX_STRING_LENGTH) {
      const message = 'a JSON book this large could not be read again; write it as .arrow';
      throw new FormatError('ERR_INVALID_OUTPUT', message);
    }
    yield piece;
  }
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const reason = messageOf(error)
      .replace(/\s+/g, ' ')
      .replace(/position (\d+).*/, (_, at) => `line ${text.slice(0, at).split('\n').length}`);
    throw invalidBook(`the book is damaged or cut short: ${reason}`, error);
  }
}

async function atomsFrom(stored: unknown, budget: Budget): Promise<Atoms> {
  const columns = object('atoms', stored);
  let atoms: Atoms | undefined;
  for (const name of atomColumns) {
    const [values, list] = [columns[name], `atoms.${name}`];
    if (!Array.isArray(values)) throw wrongType(list, 'an array', values);
    atoms ??= allocateAtoms(values.length);
    if (values.length !== atoms.count) {
      throw outOfRange(`the length of ${list}`, String(atoms.count), values.length);
    }
    const into = atoms[name];
    await budget.inSlices(atoms.count, (first, end) => {
      for (let at = first; at < end; at++) store(into, at, values[at], list);
    });
  }
  return atoms as Atoms;
}

/** The memory that parsing takes. Short values, such as zeros, take far more than their text. */
async function parsingBytes(bytes: Uint8Array, budget: Budget): Promise<number> {
  const costs = new Uint8Array(256).fill(2);
  costs[','.charCodeAt(0)] = 16;
  costs['['.charCodeAt(0)] = costs['{'.charCodeAt(0)] = 64;
  let total = 0;
  await budget.inSlices(bytes.length, (first, end) => {
    let sum = 0;
    for (let at = first; at < end; at++) sum += costs[bytes[at]];
    total += sum;
  });
  return total;
}

export async function openJson(source: Source, budget: Budget): Promise<StoredBook> {
  budget.need(parsingFactor * source.size, 'reading this much JSON');
  const bytes = await source.read(0, source.size);
  budget.need(await parsingBytes(bytes, budget), 'reading this many values of JSON');
  // Read through the source again, which notices bytes that were transferred meanwhile.
  await source.read(0, 0);
  return {
    header: parseJson(decodeText(bytes)),
    isRewritten: false,
    async atomsOf(channels) {
      const all = [];
      for (const { atoms } of channels) all.push(await atomsFrom(atoms, budget));
      return all;
    },
  };
}
