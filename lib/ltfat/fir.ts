// LTFAT's windows of finite length, and their flags.
import { types } from 'node:util';
import { integerFrom } from '../check';
import { windowNames } from '../dictionaries';
import { withCode, wrongType } from '../errors';
import { sampleWindow } from '../gabor';
import { native } from '../native';
import { suggestion } from '../suggest';
import type { Samples } from '../types';
import { finite, finiteSamples, numberThatIs, parse, type Syntax } from './arguments';
import { type Norm, normFlags, scaled } from './norms';
import { periodicShapes } from './periodic';
import type { Argument } from './types';

interface Form {
  /** Entry `u` holds the shape's value at `u + shift`. */
  shift: number;
  /** The share of the length that rises or falls. The rest is a flat top. */
  taper: number;
  norm: Norm;
}

const formSyntax: Syntax<Form> = {
  positional: [],
  keys: { shift: finite, taper: numberThatIs('from 0 to 1', (taper) => taper >= 0 && taper <= 1) },
  flags: { ...normFlags, wp: { shift: 0 }, hp: { shift: 0.5 } },
};

export const firSyntax: Syntax<Form & { gl: number }> = {
  ...formSyntax,
  positional: ['gl'],
  keys: { ...formSyntax.keys, gl: integerFrom(1) },
};

/** `alternatives` are further names that a mistaken one may have meant. */
export function firName(given: string, alternatives: readonly string[]): string {
  const name = given.toLowerCase();
  const names = windowNames().filter((each) => !periodicShapes.has(each));
  if (names.includes(name) || /^truncgauss[\d.]+$/.test(name)) return name;
  const hint = suggestion(given, [...names, ...alternatives]);
  throw withCode(
    new RangeError(`Unknown window '${given.slice(0, 40)}'. ${hint}`),
    'ERR_INVALID_DICTIONARY',
  );
}

/** With peak 1 at the shape's centre, which a shift may put between two samples. */
export function sampleFir(name: string, length: number, form: Partial<Form>): Float64Array {
  const { shift = 0, taper = 1 } = form;
  if (shift === 0 && taper === 1) return sampleWindow(name, length);
  const sloping = Math.round(length * taper);
  const window = new Float64Array(length).map((_, index) => {
    const offset = (index < length / 2 ? index : index - length) + shift;
    const pastTop = Math.abs(offset) - (length - sloping) / 2;
    return pastTop > 0 && sloping > 0 ? pastTop / sloping : 0;
  });
  native.windowAt(name, window);
  return window;
}

/**
 * A named window with its centre at index 0, where it is 1 unless a flag asks for another norm.
 * In place of a length, a list gives the points to sample, from −1/2 to 1/2.
 */
export function firwin(name: string, length: number | Samples, ...flags: Argument[]): Float64Array {
  if (typeof name !== 'string') throw wrongType('name', "a window's name", name);
  const { norm = 'null', ...form } = parse(flags, formSyntax);
  const shape = firName(name, []);
  if (!Array.isArray(length) && !types.isTypedArray(length)) {
    return scaled(sampleFir(shape, integerFrom(1)('length', length), form), norm);
  }
  const window = new Float64Array(finiteSamples('x', length));
  native.windowAt(shape, window);
  return scaled(window, norm);
}
