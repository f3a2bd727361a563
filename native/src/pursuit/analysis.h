/* The real discrete Gabor transform, in timeinv phase, of the residual under a stretch. */
#ifndef MG_ANALYSIS_H
#define MG_ANALYSIS_H

#include "../transform/residual.h"
#include "stretch.h"

/* Fills in the products, and scores each cell. It does not build the search tree. */
int mg_analyze(const Stretch *stretch, const Residual *residual, Team *team);

/* The products of the frame around `centre`, in strips that are `stride` apart. */
void mg_analyze_frame(const Simd *simd, const Dictionary *dictionary, const float *centre,
                      const FftSpace *space, Complex32 *products, Index stride);

#endif
