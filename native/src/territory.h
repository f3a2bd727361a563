/* One territory of local order, and the pursuit on the stretch around it. */
#ifndef MG_TERRITORY_H
#define MG_TERRITORY_H

#include "order.h"
#include "pursuit.h"
#include "shelf.h"
#include "sort.h"

typedef struct {
    Index start, end; /* in samples: multiples of every hop */
    Picks picks;      /* on the shelf; or in `longer`, once a later visit has outgrown that */
    Picks longer;
    int depth; /* they are complete down to here */
} Territory;

/* What a worker needs for the territory in hand. */
typedef struct {
    Stretch stretch;
    Pursuit pursuit;
    Picks picks;
    Sorter sorter;
    Replay *replays;
    Index capacity;
    double measured;                /* the energy left in the territory, when last measured */
    double removed_then, kept_then; /* the pursuit's accounts at that time */
} Desk;

/* A multiple of four; 0 for a signal too short to cut up. These need only a plan's outline. */
Index mg_territory_count(const Plan *plan);
/* The start of one territory, and so the end of the one before. */
Index mg_territory_start(const Plan *plan, Index index);
/* How far a stretch extends beyond its territory at most, and how long it is at most. */
Index mg_widest_margin(const Plan *plan);
Index mg_longest_stretch(const Plan *plan);

/* Analyses the stretch, and readies its pursuit. `neighbours`, if not NULL, are the two whose picks
 * it replays. */
int mg_desk_open(Desk *desk, const Round *round, const Territory *territory,
                 const Territory *const neighbours[2], int worker);

/* Makes the desk's picks the territory's. The team's lock guards the shelf. */
int mg_desk_close(const Desk *desk, Territory *territory, Shelf *shelf);

/* About how much of the residual's energy lies in the territory now. */
double mg_desk_energy_left(Desk *desk);

void mg_desk_done(Desk *desk);

#endif
