/* The sum of atoms: the inverse real discrete Gabor transform of sparse coefficients. */
#ifndef MG_SYNTHESIS_H
#define MG_SYNTHESIS_H

#include "plan.h"

typedef struct {
    const Plan *plan;
    const dgtrealmp_atoms *atoms; /* in range, and ordered by dictionary and frame */
    dgtrealmp_phaseconv phase;
    const int *mask; /* which dictionaries; NULL for all */
} Synthesis;

/* Writes `count` samples, from `start` on, to `out`. */
int mg_synthesize_span(const Synthesis *synthesis, int worker, Index start, Index count,
                       double *out);

/* Writes the whole signal, section by section. */
int mg_synthesize(Plan *plan, const dgtrealmp_atoms *atoms, dgtrealmp_phaseconv phase,
                  const int *mask, double *out);

#endif
