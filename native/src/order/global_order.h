/* Global order: each step takes the best atom of the whole signal. */
#ifndef MG_GLOBAL_ORDER_H
#define MG_GLOBAL_ORDER_H

#include "../pursuit/pursuit.h"
#include "round.h"

typedef struct {
    Team *team;
    Stretch stretch;
    Support support;
    Pursuit pursuit;

    double range;
    float first_level;
    bool ended; /* no pick below the pursuit's level is to be trusted, or there is none */
    Index steps;
    Index streak; /* steps since the level was last set */
    Index sound;  /* the picks up to and with the step that set it */
} GlobalOrder;

int mg_global_begin(GlobalOrder *order, const Round *round, Picks *picks);

/* Appends to the picks; nothing once the round has no more. */
int mg_global_extend(GlobalOrder *order, const Goal *goal);

void mg_global_done(GlobalOrder *order);

#endif
