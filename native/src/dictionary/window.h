/* The named windows. */
#ifndef MG_WINDOW_H
#define MG_WINDOW_H

#include "../base/base.h"

typedef struct Shape Shape;
struct Shape {
    const char *name;
    double (*at)(const Shape *shape, double x);
    double terms[4];
    /* 0 for a shape on ]−1/2, 1/2[ that is stretched to the window's length. Otherwise x counts in
     * units of sqrt(hop · fft_size), and the shape vanishes this far from its centre. */
    double reach;
};

bool mg_window_find(const char *name, Shape *shape);

Index mg_window_default_length(const Shape *shape, Index hop, Index fft_size);

/* Writes `length` samples with the centre at index 0, where the value is 1. */
void mg_window_sample(const Shape *shape, Index hop, Index fft_size, Index length, double *samples);

/* The offset from the centre of entry `index` of such a window. */
static inline Index window_offset(Index index, Index length) {
    return index < (length + 1) / 2 ? index : index - length;
}

#endif
