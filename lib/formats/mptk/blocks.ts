// The blocks of a <dict>, each of which is a window on a grid of times and frequencies.

import { messageOf } from '../errors';
import { quoted } from '../text';
import { type Element, integerIn, realIn } from './xml';

export type Parameters = ReadonlyMap<string, string>;

export interface Block {
  line: number;
  parameters: Parameters;
}

/** Atoms start at `offset + n · hop`, and have the frequencies `k / fftSize`. */
export interface Grid {
  offset: number;
  hop: number;
  fftSize: number;
}

/** As many as a book can have dictionaries. */
export const mostBlocks = 256;

/** MPTK ignores the params that it does not know. */
const isKnown = ([name]: [string, unknown]) =>
  /^(type|window(type|opt|Len|Shift|Rate)|fftSize|blockOffset)$/.test(name);

/** Runs `work`, and words what it throws as a fault of the element at `line`. */
export function atLine<T>(line: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new Error(`line ${line}: ${messageOf(error)}`, { cause: error });
  }
}

function attribute({ name, attributes }: Element, key: string): string {
  const value = attributes[key];
  if (value === undefined) throw new Error(`a <${name}> has no ${key}`);
  return value;
}

/** A misspelt element is refused, since the dictionary would silently be another without it. */
function childrenOf(parent: Element, ...allowed: string[]): (name: string) => Element[] {
  const stray = parent.children.find(({ name }) => !allowed.includes(name));
  if (!stray) return (wanted) => parent.children.filter(({ name }) => name === wanted);
  const expected = allowed.map((name) => `<${name}>`).join(', ');
  throw new Error(`a <${parent.name}> holds ${expected}, but not ${quoted(stray.name)}`);
}

function pairsOf(params: Element[]): [name: string, value: string][] {
  return params
    .map((param): [string, string] => [attribute(param, 'name'), attribute(param, 'value').trim()])
    .filter(isKnown);
}

function setNamed(sets: Map<string, Parameters>, name: string | undefined): Parameters {
  const set = name ? sets.get(name) : new Map();
  if (set) return set;
  throw new Error(`no <blockproperties> named ${quoted(`${name}`)} is defined by then`);
}

function propertiesOf(element: Element, earlier: Map<string, Parameters>): Parameters {
  const { refines } = element.attributes;
  const own = pairsOf(childrenOf(element, 'param')('param'));
  // MPTK takes the last of two values, except in a set that refines none.
  return new Map([...setNamed(earlier, refines), ...(refines ? own : own.reverse())]);
}

function valuesOf(varparam: Element): string[] {
  const values = childrenOf(varparam, 'var')('var').map(({ text }) => text.trim());
  if (values.length > 0 && !values.includes('')) return values;
  throw new Error(`the <varparam> ${quoted(attribute(varparam, 'name'))} lacks a value`);
}

/** Every combination of a block's varparams. The first name in ASCII order varies slowest. */
function combinationsOf(block: Element, sets: Map<string, Parameters>, room: number) {
  const children = childrenOf(block, 'param', 'varparam');
  const fixed = new Map([...setNamed(sets, block.attributes.uses), ...pairsOf(children('param'))]);
  const varied = new Map(
    children('varparam').map((one) => [attribute(one, 'name'), valuesOf(one)]),
  );
  const count = [...varied.values()].reduce((product, { length }) => product * length, 1);
  if (count > room) throw new Error(`there can be at most ${mostBlocks} blocks`);

  const lastFirst = [...varied].sort(([one], [other]) => (one < other ? 1 : -1));
  return Array.from({ length: count }, (_, index) => {
    const parameters = new Map(fixed);
    let rest = index;
    for (const [name, values] of lastFirst) {
      parameters.set(name, values[rest % values.length]);
      rest = Math.floor(rest / values.length);
    }
    return new Map([...parameters].filter((pair) => isKnown(pair) && pair[1] !== ''));
  });
}

export function blocksOf(dict: Element): Block[] {
  const children = childrenOf(dict, 'libVersion', 'blockproperties', 'block');
  const sets = new Map<string, Parameters>();
  for (const set of children('blockproperties')) {
    atLine(set.line, () => sets.set(attribute(set, 'name'), propertiesOf(set, sets)));
  }
  const blocks: Block[] = [];
  for (const block of children('block')) {
    const { line } = block;
    const all = atLine(line, () => combinationsOf(block, sets, mostBlocks - blocks.length));
    blocks.push(...all.map((parameters) => ({ line, parameters })));
  }
  return blocks;
}

export function windowLengthOf(parameters: Parameters): number {
  return integerIn('windowLen', parameters.get('windowLen'), 1);
}

export function gridOf(parameters: Parameters): Grid {
  const length = windowLengthOf(parameters);
  const given = (name: string, least: number) =>
    parameters.has(name) ? integerIn(name, parameters.get(name), least) : undefined;
  const byRate = () => {
    const rate = parameters.get('windowRate');
    if (rate === undefined) throw new Error('windowShift is missing, and so is windowRate');
    const shift = length * realIn('windowRate', rate);
    if (shift >= 0 && shift < 2 ** 32) return Math.max(1, Math.round(shift));
    throw new Error(`windowRate is ${rate}, which is no share of a window`);
  };
  const fftSize = given('fftSize', length) ?? length + (length % 2);
  if (fftSize % 2 === 1) throw new Error(`fftSize is ${fftSize}, and must be even`);
  return {
    offset: given('blockOffset', 0) ?? 0,
    hop: given('windowShift', 1) ?? byRate(),
    fftSize,
  };
}
