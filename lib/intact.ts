import { invalidState } from './errors';

/**
 * For a caller's array that is read between turns of the event loop. Once its buffer is transferred
 * or shrunk, an array looks merely shorter, or empty. The result throws if that has happened.
 */
export function watch(name: string, array: Pick<readonly number[], 'length' | 'at'>): () => void {
  const { length } = array;
  const isDetached = () => {
    try {
      array.at(0);
      return false;
    } catch {
      return true;
    }
  };
  const check = () => {
    if (array.length >= length && (array.length > 0 || !isDetached())) return;
    throw invalidState(`${name} was transferred or shortened before all of it was read`);
  };
  check();
  return check;
}
