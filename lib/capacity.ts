// What this process may use, container limits included.
import { availableParallelism, totalmem } from 'node:os';
import { cgroupLimits } from './cgroups';
import { outOfRange } from './errors';

/** The rest is for Node itself, and for the samples that callers hold. */
const memoryShare = 0.75;
const mostCores = 256;

/** Node's own figures miss some of these, and which ones depends on its version. */
const limits = cgroupLimits();

function cores(): number {
  const given = process.env.MULTIGABOR_THREADS;
  if (!given) return Math.min(availableParallelism(), Math.ceil(limits.cores), mostCores);
  if (/^[1-9]\d*$/.test(given) && Number(given) <= mostCores) return Number(given);
  throw outOfRange('MULTIGABOR_THREADS', `an integer from 1 to ${mostCores}`, given);
}

export const capacity = {
  cores: cores(),
  bytes: Math.floor(
    memoryShare * Math.min(totalmem(), limits.bytes, process.constrainedMemory() || Infinity),
  ),
};
