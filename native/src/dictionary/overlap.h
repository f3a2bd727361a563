/* The spectrum of the product of two windows, from which all inner products of atoms come. */
#ifndef MG_OVERLAP_H
#define MG_OVERLAP_H

#include "dictionary.h"

typedef struct {
    Index size;
    Fft *fft;
    FftSpace space;
} Overlap;

int mg_overlap_init(Overlap *overlap, Index size);
void mg_overlap_done(Overlap *overlap);

/* Σᵤ g₁(u + delay)·g₂(u)·exp(−2πi·k·u/size) for each k below the size, until the next call. */
const Complex *mg_overlap_spectrum(Overlap *overlap, const Dictionary *one, const Dictionary *two,
                                   Index delay);

/* Σᵤ |g₁(u + delay)·g₂(u)|: the peak of that spectrum, or a bound where a window changes sign. */
double mg_overlap_peak(const Dictionary *one, const Dictionary *two, Index delay);

#endif
