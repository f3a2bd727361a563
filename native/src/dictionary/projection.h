/* The projection of the residual on an atom and its conjugate (the paper's section 5).
 *
 * Inside the pursuit a coefficient c always adds 2·Re(c·d), so a real atom has half the coefficient
 * that callers see. It is then just a pair whose two atoms coincide, and needs no case of its own.
 */
#ifndef MG_PROJECTION_H
#define MG_PROJECTION_H

#include "dictionary.h"

/* What a bin's atoms have in common. */
typedef struct {
    /* The symmetric matrix that takes a product's (re, im) to the coefficient's. */
    float direct_re, cross, direct_im;
    /* ⟨d, d⟩ and ⟨conj(d), d⟩ */
    float norm;
    Complex32 overlap;
} Pair;

typedef struct {
    Pair *pairs;
    int distinct_from, distinct_to; /* in between, atoms are orthogonal to their conjugates */
    float *weights;                 /* for pedantic search: they score half the energy removed */
} Projection;

int mg_projection_init(Projection *projection, const Dictionary *dictionary, double threshold);
void mg_projection_done(Projection *projection);

static inline const Pair *pair_at(const Projection *projection, int bin) {
    /* Most bins are alike; sharing one entry keeps it in the cache. */
    const bool distinct = bin >= projection->distinct_from && bin < projection->distinct_to;
    return &projection->pairs[distinct ? projection->distinct_from : bin];
}

static inline Complex32 project(const Pair *pair, Complex32 product) {
    return (Complex32){pair->direct_re * product.re + pair->cross * product.im,
                       pair->cross * product.re + pair->direct_im * product.im};
}

/* How much the residual's energy falls by a step of any coefficient, projected or not. */
static inline double energy_removed(const Pair *pair, Complex32 product, Complex coefficient) {
    const double gained = coefficient.re * product.re + coefficient.im * product.im;
    const double own = pair->norm * squared(coefficient) +
                       times(times(coefficient, coefficient), conjugate(widen(pair->overlap))).re;
    return 4 * gained - 2 * own;
}

#endif
