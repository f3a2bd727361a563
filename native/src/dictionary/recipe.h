/* What a dictionary is made from. */
#ifndef MG_RECIPE_H
#define MG_RECIPE_H

#include "../base/base.h"

/* These keep frames and bins within their fields, and all index arithmetic within 63 bits. */
#define MAX_DICTIONARIES 256
#define MAX_FFT_SIZE ((Index)1 << 22)
#define MAX_WINDOW_LENGTH ((Index)1 << 26)
#define MAX_LENGTH (((Index)1 << 32) - MAX_FFT_SIZE)

enum { DIFFERENCES = 3 };

typedef struct {
    double *window; /* unit energy, centre at index 0 */
    Index window_length, hop, fft_size;
    Interval support;    /* the offsets from the centre at which the window is not zero */
    Index first, extent; /* and those at which it is not negligible */
    /* Σ|Δⁿg| / Σ|g| for n = 1, 2 ..., which bound the decay of its spectrum. */
    double roughness[DIFFERENCES];
} Recipe;

#endif
