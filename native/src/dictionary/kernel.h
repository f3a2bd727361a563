/* The truncated inner products of one dictionary's atoms with another's (the paper's section 4).
 *
 * They depend only on the distance between two atoms, on the common grid of the smaller hop and
 * the larger FFT size, and on a modulation. Where the target's own grid is coarser, an atom meets
 * it in one of several ways; each way has its samples of the kernel in a patch of its own. */
#ifndef MG_KERNEL_H
#define MG_KERNEL_H

#include "../base/team.h"
#include "../simd/simd.h"
#include "dictionary.h"

/* A rectangle on the target's grid, relative to the grid point at or before the source atom. */
typedef struct {
    int first_frame, frames;
    int first_bin, bins;
    Complex32 *values; /* by frame, bins + KERNEL_GAP apart */
} Patch;

/* A small atom needs only the middle of a kernel. Grade g is the rectangle around all values whose
 * squares exceed 2⁻ᵍ; the last grade is the whole kernel. */
enum { GRADES = 40, WHOLE_KERNEL = GRADES - 1 };

/* The first grade whose cut leaves out only values with squares below 1 / `ratio`. */
static inline int grade_for(float ratio) {
    const int octaves = (bits_of(ratio) - bits_of(0.5f)) >> MANTISSA_BITS;
    return (int)smaller(larger(octaves, 0), WHOLE_KERNEL);
}

typedef struct {
    int first, end;
} Range;

typedef struct {
    /* Steps of the common grid per frame and per bin. Of each pair, one is 1. */
    int source_frame, target_frame;
    int source_bin, target_bin;

    Patch *patches; /* target_frame × target_bin of them, by the atom's offset in time, frequency */
    Complex32 *values;
    float peak; /* the largest value, squared */

    /* The sides of each grade's rectangle, counted as a patch's are: by grade, then by the atom's
     * offset. */
    Range *frames, *bins;

    /* exp(2πi·k/period): an atom at `bin` turns the kernel by k = bin per step of time. */
    Complex32 *modulations;
    int period;

    /* An atom at least this many bins from DC and Nyquist has no mirror image within reach. */
    int clearance[GRADES];
} Kernel;

int mg_kernel_init(Kernel *kernel, const Dictionary *source, const Dictionary *target,
                   double threshold, Team *team);
void mg_kernel_done(Kernel *kernel);

/* One grade of a patch, where it lies for one atom. It may be empty. */
typedef struct {
    Index first_frame, first_bin;
    int frames, bins;
    const Complex32 *values; /* by frame, `stride` apart */
    int stride;
} Footprint;

/* Divides `*position`, rounding down, and returns the remainder. */
static inline int split_position(Index *position, int step) {
    if (step == 1) return 0;
    const bool plain = !(step & (step - 1));
    const int rest = (int)(plain ? *position & (step - 1) : modulo(*position, step));
    *position = plain ? *position >> lowest_bit((uint64_t)step) : (*position - rest) / step;
    return rest;
}

/* The atom may be at any frame and bin, also negative. */
static ALWAYS_INLINE Footprint footprint(const Kernel *kernel, Index frame, Index bin, int grade) {
    frame *= kernel->source_frame;
    bin *= kernel->source_bin;
    const int late = split_position(&frame, kernel->target_frame);
    const int above = split_position(&bin, kernel->target_bin);
    const Patch *patch = &kernel->patches[late * kernel->target_bin + above];
    const Range frames = kernel->frames[grade * kernel->target_frame + late];
    const Range bins = kernel->bins[grade * kernel->target_bin + above];

    const Index column = larger(frames.first - patch->first_frame, 0);
    const Index row = larger(bins.first - patch->first_bin, 0);
    const int stride = patch->bins + KERNEL_GAP;
    return (Footprint){
        .first_frame = frame + patch->first_frame + column,
        .first_bin = bin + patch->first_bin + row,
        .frames = (int)(smaller(frames.end - patch->first_frame, patch->frames) - column),
        .bins = (int)(smaller(bins.end - patch->first_bin, patch->bins) - row),
        .values = patch->values + column * stride + row,
        .stride = stride,
    };
}

/* `column` counts from the footprint's first frame; `bin` is the target's own. */
static inline const Complex32 *value_under(const Footprint *under, Index column, Index bin) {
    return under->values + column * under->stride + (bin - under->first_bin);
}

#endif
