import { setImmediate } from 'node:timers/promises';

/** Milliseconds of work between two turns of the event loop. Each read in flight takes as many. */
const sliceTime = 2;

/** To be awaited between small steps of long work. It throws once the work is aborted. */
export type Pace = () => Promise<void> | undefined;

export function pacer(signal?: AbortSignal): Pace {
  let due = performance.now() + sliceTime;
  const rest = async () => {
    await setImmediate();
    signal?.throwIfAborted();
    due = performance.now() + sliceTime;
  };
  return () => {
    signal?.throwIfAborted();
    return performance.now() < due ? undefined : rest();
  };
}
