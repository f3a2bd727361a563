/* Matching pursuit on one stretch (the paper's Algorithm 1). */
#ifndef MG_PURSUIT_H
#define MG_PURSUIT_H

#include "step.h"

/* Readies a zeroed or used pursuit on an analysed stretch. */
int mg_pursuit_begin(Pursuit *pursuit, const Round *round, Stretch *stretch, Picks *picks);
void mg_pursuit_done(Pursuit *pursuit);

/* Goes on until all scores are below `floor`, for about `steps` steps, or to its end. */
int mg_pursue(Pursuit *pursuit, float floor, Index steps);

/* Whether all picks at or above `floor` have been made. */
bool mg_pursuit_is_below(const Pursuit *pursuit, float floor);

#endif
