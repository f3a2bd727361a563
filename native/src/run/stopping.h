/* Takes an order's picks, one iteration at a time, and applies the stopping rules. */
#ifndef MG_STOPPING_H
#define MG_STOPPING_H

#include "run.h"

/* Takes up to `iterations` more steps, and returns the status. */
int mg_run_advance(Run *run, Index iterations);

#endif
