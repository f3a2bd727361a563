/* How local order cuts a signal into territories. */
#ifndef MG_TERRITORY_H
#define MG_TERRITORY_H

#include "../pursuit/picks.h"
#include "../transform/residual.h"

typedef struct {
    Index start, end; /* in samples: multiples of every hop */
    Picks picks;      /* on the shelf; or in `longer`, once a later visit has outgrown that */
    Picks longer;
    int depth; /* they are complete down to here */
} Territory;

/* A multiple of four; 0 for a signal too short to cut up. These need only a plan's outline. */
Index mg_territory_count(const Plan *plan);
/* That many, or twice as many where most of the residual is silent. */
Index mg_territory_count_for(const Plan *plan, const Residual *residual);
/* The start of one of `count` territories, and so the end of the one before. */
Index mg_territory_start(const Plan *plan, Index index, Index count);

/* How far the stretch of an even and of an odd territory extends beyond it. */
Index mg_guessing_margin(const Plan *plan);
Index mg_mending_margin(const Plan *plan);
Index mg_longest_stretch(const Plan *plan);

#endif
