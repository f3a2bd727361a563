/* What a worker needs for the pursuit on the stretch around one territory. */
#ifndef MG_DESK_H
#define MG_DESK_H

#include "../base/sort.h"
#include "gauge.h"
#include "shelf.h"
#include "territory.h"

typedef struct {
    Stretch stretch;
    Pursuit pursuit;
    Picks picks;
    Gauge gauge;
    Sorter sorter;
    Replay *replays;
    Index capacity;
} Desk;

/* Analyses the stretch, and readies its pursuit. `neighbours`, if not NULL, are the two whose picks
 * it replays. */
int mg_desk_open(Desk *desk, const Round *round, const Territory *territory,
                 const Territory *const neighbours[2], int worker);

/* Makes the desk's picks the territory's. The team's lock guards the shelf. */
int mg_desk_close(const Desk *desk, Territory *territory, Shelf *shelf);

void mg_desk_done(Desk *desk);

#endif
