/* Local order: the picks of global order, or very nearly, from one stretch of time after another.
 *
 * The signal is cut into an even number of territories, each the middle of a stretch with margins.
 * Even stretches go first. They pursue in their margins too, to guess at their neighbours' picks,
 * and keep only their own. Odd stretches then replay those, each at its level, among their own.
 * All picks are merged by level.
 *
 * The picks of a stretch down to some level do not depend on how much deeper it went. So neither
 * the forecast of the depth, nor the threads whose timing sways it, can change the result. */
#ifndef MG_LOCAL_ORDER_H
#define MG_LOCAL_ORDER_H

#include "desk.h"
#include "forecast.h"

typedef struct {
    Round round;
    Picks *picks;

    Territory *territories;
    Index count;
    Index *schedule; /* the even territories, loudest first, and then the odd ones */
    Desk *desks;     /* one for each worker */
    int desk_count;
    Shelf shelf;
    Sorter sorter;
    int released; /* the depth down to which the run has the picks */

    /* While stretches run, the team's lock guards these. */
    Forecast forecast;
    Goal goal;
    float first_level; /* the highest so far */
    float end_level;   /* the highest at which a pursuit has ended */
    Index visits;      /* since the run last asked for picks */
    int usual_depth;   /* where the last stretch stopped */
} LocalOrder;

/* False for a signal too short to cut up. Its local order is its global order. */
bool mg_local_applies(const Plan *plan);

int mg_local_begin(LocalOrder *order, const Round *round, Picks *picks);

/* Appends to the picks; nothing once the round has no more. */
int mg_local_extend(LocalOrder *order, const Goal *goal);

/* Moves the memory of the products to a zeroed order, for as many threads and dictionaries. */
void mg_local_inherit(LocalOrder *heir, LocalOrder *order);

void mg_local_done(LocalOrder *order);

#endif
