/* How deep a segment is swept: until the forecast says that the round will meet its goal. */
#ifndef MG_DESCENT_H
#define MG_DESCENT_H

#include "forecast.h"

typedef struct {
    Segment *segment;
    const Forecast *forecast;
    const Goal *goal;
    Meter *meter;
    double unseen; /* the share of the segments that come after this one */
    int top;       /* the depth of the round's best score so far */
    int deepest;   /* no pick below it will count */

    int aim, doubt; /* where it expects to end, give or take so many depths */
    Yield own;      /* of the segment so far */
    float full;     /* the level at which one block alone had all the iterations wanted, or 0 */
    double measured,
        removed; /* the energy that was left when last measured, and had been removed by then */
} Descent;

/* Takes a first aim, and grades the kernels for it. */
void mg_descent_begin(Descent *descent);

int mg_descend(Descent *descent);

#endif
