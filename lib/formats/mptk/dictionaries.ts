import { Parbuf } from '../../parbuf';
import type { Dictionary } from '../../types';
import { type BookLimits, Budget } from '../budget';
import { FormatError, messageOf } from '../errors';
import { type Source, withFile } from '../source';
import { decodeText, quoted } from '../text';
import { atLine, type Block, blocksOf, gridOf, type Parameters, windowLengthOf } from './blocks';
import { checkWindowSizes, dictionaryOf, type Placement } from './placement';
import { checkWindowType, takesOption } from './windows';
import { type Element, longestElement, readXml, realIn } from './xml';

const cosineSubstitute = 'a gabor block of the same windowLen, whose atoms have any phase';

/** What to use in place of each of MPTK's other kinds of block. */
const substitutes = new Map([
  [
    'dirac',
    'a gabor block with a short window, such as a rectangle of windowLen 1 and windowShift 1',
  ],
  ['mdct', cosineSubstitute],
  ['mdst', cosineSubstitute],
  ['mclt', cosineSubstitute],
  ['harmonic', 'a gabor block of the same window, which takes the partials one by one'],
  ['chirp', 'gabor blocks of several lengths, whose shorter atoms follow a glide'],
  ['constant', 'a gabor block with a rectangle window, which has these atoms at 0 Hz'],
  ['nyquist', 'a gabor block with a rectangle window, which has these atoms at its top bin'],
]);

function required(parameters: Parameters, name: string): string {
  const value = parameters.get(name);
  if (value === undefined) throw new Error(`${name} is missing`);
  return value;
}

function placementOf(parameters: Parameters): Placement {
  const kind = required(parameters, 'type');
  if (kind !== 'gabor') {
    const substitute = substitutes.get(kind) ?? 'a block of type "gabor"';
    throw new Error(`a block of type ${quoted(kind)} has no Gabor atoms; use ${substitute}`);
  }
  const type = required(parameters, 'windowtype');
  checkWindowType(type);
  const option = takesOption(type) ? realIn('windowopt', parameters.get('windowopt')) : 0;
  return { window: { type, option, length: windowLengthOf(parameters) }, ...gridOf(parameters) };
}

async function blocksIn(source: Source, budget: Budget): Promise<Block[]> {
  if (source.size === 0) throw new Error('it is empty');
  const head = decodeText(await source.read(0, longestElement));
  if (/<mptkbook\b|<\/dict>\s*(txt|bin)\s*<book\b/.test(head)) {
    throw new Error('it is a book of MPTK, not a dictionary; save its <dict> as a file of its own');
  }
  const roots: Element[] = [];
  const take = (root: Element) => {
    if (root.name === 'dict' && roots.length === 0) return void roots.push(root);
    throw new Error(`a dictionary of MPTK is one <dict>, but this has ${quoted(root.name)}`);
  };
  if (!(await readXml(source, budget, { take }))) throw new Error('it is cut short');
  const blocks = roots.flatMap(blocksOf);
  if (blocks.length === 0) throw new Error('it has no <block>');
  return blocks;
}

async function dictionariesIn(source: Source, budget: Budget): Promise<Dictionary[]> {
  const blocks = await blocksIn(source, budget);
  const placements = blocks.map(({ line, parameters }) =>
    atLine(line, () => placementOf(parameters)),
  );
  checkWindowSizes(placements, budget);
  const dictionaries: Dictionary[] = [];
  const grids = new Parbuf();
  for (const [index, placement] of placements.entries()) {
    atLine(blocks[index].line, () => {
      // A finer grid would hold MPTK's atoms, but the pursuit would be another.
      grids.addGenwin([1], placement.hop, placement.fftSize);
      dictionaries.push(dictionaryOf(placement));
    });
    await budget.pause();
  }
  return dictionaries;
}

/** The dictionaries in one of MPTK's XML files: one for each block, with exactly its atoms. */
export async function readDictionaries(path: string, limits?: BookLimits): Promise<Dictionary[]> {
  const budget = new Budget(limits);
  const decode = (source: Source) =>
    dictionariesIn(source, budget).catch((error: NodeJS.ErrnoException) => {
      budget.signal?.throwIfAborted();
      if (error.errno || error.code === 'ERR_MEMORY_LIMIT') throw error;
      throw new FormatError('ERR_INVALID_DICTIONARY', messageOf(error), { cause: error });
    });
  return withFile(path, decode, budget);
}
