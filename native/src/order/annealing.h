/* Simulated annealing of a segment's sparse atoms. Refits shrink the coefficients and add noise,
 * less and less. So atoms come and go, and the support does not stick where it first fitted. */
#ifndef MG_ANNEALING_H
#define MG_ANNEALING_H

#include "sweep.h"

/* Takes sweep `number`, from 0, of the schedule's annealing sweeps. */
int mg_anneal(Segment *segment, int number);

#endif
