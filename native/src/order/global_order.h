/* Global order: one pursuit on the whole periodic signal. */
#ifndef MG_GLOBAL_ORDER_H
#define MG_GLOBAL_ORDER_H

#include "../pursuit/pursuit.h"
#include "../pursuit/round.h"

typedef struct {
    Stretch stretch;
    Pursuit pursuit;
} GlobalOrder;

int mg_global_begin(GlobalOrder *order, const Round *round, Picks *picks);

/* Appends to the picks; nothing once the round has no more. */
int mg_global_extend(GlobalOrder *order, const Goal *goal);

void mg_global_done(GlobalOrder *order);

#endif
