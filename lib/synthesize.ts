import { openBook, type Score, trendOf } from './book';
import { arrayOf, float64Array, integerFrom, properties } from './check';
import { outOfRange } from './errors';
import { native } from './native';
import { withLength } from './samples';

export interface SynthesizeOptions {
  /** The dictionaries whose atoms are summed. Default: all, and the trend. */
  only?: readonly number[];
  /** Is overwritten with the result, in place. */
  into?: Float64Array;
}

/** The sum of a book's atoms and its trend. They may have been edited, and may be in any order. */
export function synthesize(book: Score, options: SynthesizeOptions = {}): Float64Array {
  const [settings, length, atoms] = openBook(book);
  const { only, into = new Float64Array(length) } = properties<SynthesizeOptions>(
    'options',
    options,
    { only: arrayOf(integerFrom(0)), into: float64Array },
  );
  const trend = trendOf(book);
  const mask = new Int32Array(settings.dictionaries.length).fill(only ? 0 : 1);
  only?.forEach((index, at) => {
    if (index >= mask.length) {
      throw outOfRange(`only[${at}]`, `a dictionary from 0 to ${mask.length - 1}`, index);
    }
    mask[index] = 1;
  });
  native.synthesize(settings, length, atoms, mask, withLength('into', into, length));
  if (trend && !only) {
    for (let i = 0; i < length; i++) into[i] += trend.offset + trend.slope * i;
  }
  return into;
}
