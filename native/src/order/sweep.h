/* A sweep visits a segment's even blocks, then its odd ones; the next sweep has a lower floor.
 *
 * A visit changes nothing beyond the middle of the next block. So it waits only for its two
 * neighbours, and any number of threads gives the same result. */
#ifndef MG_SWEEP_H
#define MG_SWEEP_H

#include "segment.h"

/* Takes so many sweeps, in even steps to this depth. */
int mg_sweep(Segment *segment, int depth, int count);

#endif
