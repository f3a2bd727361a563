/* Local order for a residual of one or two tones, which is better not cut up.
 *
 * Along a steady tone each pick decides the next, from one end of the signal to the other, so no
 * margin is wide enough to guess in. But nearly all of its products are negligible. Without those,
 * the whole signal fits in the memory of one territory's stretch, and is pursued in global order.
 */
#ifndef MG_NARROW_H
#define MG_NARROW_H

#include "global_order.h"

typedef struct {
    Index first, end;
} Strips;

typedef struct {
    float negligible; /* the highest score that is left out */
    Index room;       /* for so many cells; 0 where the residual does not look narrow */
    Strips bands[MAX_DICTIONARIES]; /* where each plane is expected to matter */
} Sieve;

enum { SIEVES = 2 };

/* Judges the residual by one row of cells. Fills in zeroed sieves, in the order to try them. */
int mg_narrow_probe(Sieve sieves[SIEVES], const Round *round);

/* Begins a zeroed order on what the sieve keeps. If that outgrows its room, it stays zeroed. */
int mg_narrow_begin(GlobalOrder *order, const Round *round, Sieve sieve, Picks *picks);

static inline bool has_begun(const GlobalOrder *order) { return order->pursuit.stretch != NULL; }

#endif
