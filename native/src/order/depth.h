/* A depth is a level on a logarithmic scale: the float's top bits, counted down from infinity. */
#ifndef MG_DEPTH_H
#define MG_DEPTH_H

#include "../base/base.h"

enum {
    DEPTH_BITS = 5,
    DEPTHS_PER_OCTAVE = 1 << DEPTH_BITS, /* so a depth is about 0.1 dB */
    DEPTHS = 256 * DEPTHS_PER_OCTAVE
};

static inline int depth_of(float level) {
    return DEPTHS - 1 - (bits_of(level) >> (MANTISSA_BITS - DEPTH_BITS));
}

/* The lowest level that has this depth. */
static inline float level_at(int depth) {
    return float_of((DEPTHS - 1 - depth) << (MANTISSA_BITS - DEPTH_BITS));
}

#endif
