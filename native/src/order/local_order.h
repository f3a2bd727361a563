/* Local order: nearly the picks of global order, in less time and in bounded memory.
 *
 * The signal is cut into segments, which are swept one after another down to the level that the
 * forecast asks for. Their picks are then merged by level. */
#ifndef MG_LOCAL_ORDER_H
#define MG_LOCAL_ORDER_H

#include "descent.h"

/* Where the picks of a segment's first and last block lie among those of the round. */
typedef struct {
    bool done;
    Interval edges[2];
} Record;

typedef struct {
    Round round;
    Picks *picks;
    bool pursued;

    /* What the run learns once it has been. */
    float floor;    /* no atom that is left scores more */
    bool exhausted; /* the round could not have gone deeper */
    /* What is left, plus what the picks say that they removed: as the products show it, and as the
     * updates have added it up. */
    double shown, counted;

    Segment segment;
    Forecast forecast;
    Meter meter;
    Entries ranking, spare;
    Record *records;
    Index count, capacity;
    Picks made;     /* by segment and block */
    double removed; /* by those, in truth */
    float first_level;
    int last_depth; /* no pick below it will count */
} LocalOrder;

void mg_local_begin(LocalOrder *order, const Round *round, Picks *picks);

/* Appends all the picks of the round: a few more than the goal asks for, if the forecast holds. */
int mg_local_pursue(LocalOrder *order, const Goal *goal);

void mg_local_done(LocalOrder *order);

#endif
