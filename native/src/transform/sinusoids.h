/* The atoms of one frame, and the sum of their sinusoids. */
#ifndef MG_SINUSOIDS_H
#define MG_SINUSOIDS_H

#include "plan.h"

typedef struct {
    const Simd *simd;
    const Dictionary *dictionary;
    const dgtrealmp_atoms *atoms;
    dgtrealmp_phaseconv phase;
    Index first, end; /* among the atoms */
} Frame;

/* One period of that sum, somewhere in the workspace. */
const double *mg_sum_sinusoids(const Frame *frame, const Workspace *workspace);

#endif
