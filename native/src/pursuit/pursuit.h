/* One step of matching pursuit (the paper's Algorithm 1). An order says where to take it. */
#ifndef MG_PURSUIT_H
#define MG_PURSUIT_H

#include "step.h"

/* Takes a step at the atom that the search found. Returns 1, or 0 if that would gain nothing. */
int mg_step(Pursuit *pursuit, Place place);

void mg_pursuit_done(Pursuit *pursuit);

#endif
