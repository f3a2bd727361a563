/* Levels are counted in depths, 0.75 dB apart, from above any score to below the least. */
#ifndef MG_DEPTH_H
#define MG_DEPTH_H

#include "../base/base.h"

enum { DEPTHS_PER_OCTAVE = 4, TOP_OCTAVE = 32, BOTTOM = 150 * DEPTHS_PER_OCTAVE };

static inline float level_at(int depth) {
    if (depth <= 0 || depth >= BOTTOM) return depth <= 0 ? INFINITY : 0;
    return (float)exp2(TOP_OCTAVE - (double)depth / DEPTHS_PER_OCTAVE);
}

/* The first depth whose level is at most `level`. */
static inline int depth_of(double level) {
    const double depth = ceil((TOP_OCTAVE - log2(level)) * DEPTHS_PER_OCTAVE);
    return depth < BOTTOM ? (int)fmax(depth, 0) : BOTTOM;
}

#endif
