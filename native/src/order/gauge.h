/* About how much of the residual's energy is left in a pursuit's own territory. The picks alone
 * cannot tell: those at the borders take energy from both sides. */
#ifndef MG_GAUGE_H
#define MG_GAUGE_H

#include "../pursuit/pursuit.h"

/* One strip of the first dictionary, when it was last measured. */
typedef struct {
    double energy;
    double scores; /* a sum of its leaves, which tells whether it has changed */
} Band;

typedef struct {
    Band *bands;
    Index capacity;
    double measured;
    double removed_then, kept_then; /* the pursuit's accounts at that time */
} Gauge;

/* Readies a zeroed or used gauge for a pursuit that has just begun. */
int mg_gauge_begin(Gauge *gauge, const Pursuit *pursuit);
void mg_gauge_done(Gauge *gauge);

double mg_gauge_read(Gauge *gauge, const Pursuit *pursuit);

#endif
