/* The real discrete Gabor transform, in timeinv phase, of the residual under a stretch. */
#ifndef MG_ANALYSIS_H
#define MG_ANALYSIS_H

#include "../transform/residual.h"
#include "stretch.h"

static inline Index pieces_of(const Stretch *stretch) {
    return ceil_div(stretch->length, stretch->plan->piece);
}

/* Fills in and scores the products of one piece. Once all are done, the search is rebuilt. */
int mg_analyze_piece(const Stretch *stretch, const Residual *residual, Index piece, int worker);

#endif
