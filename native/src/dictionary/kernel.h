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

typedef struct {
    /* Steps of the common grid per frame and per bin. Of each pair, one is 1. */
    int source_frame, target_frame;
    int source_bin, target_bin;

    Patch *patches; /* target_frame × target_bin of them, by the atom's offset in time, frequency */
    Complex32 *values;

    /* exp(2πi·k/period): an atom at `bin` turns the kernel by k = bin per step of time. */
    Complex32 *modulations;
    int period;

    /* An atom at least this many bins from DC and Nyquist has no mirror image within reach. */
    int clearance;
} Kernel;

int mg_kernel_init(Kernel *kernel, const Dictionary *source, const Dictionary *target,
                   double threshold, Team *team);
void mg_kernel_done(Kernel *kernel);

/* A patch, where it lies for one atom. */
typedef struct {
    const Patch *patch;
    Index first_frame, first_bin;
} Footprint;

/* The atom may be at any frame and bin, also negative. */
static inline Footprint footprint(const Kernel *kernel, Index frame, Index bin) {
    Index late = 0;
    Index above = 0;
    frame *= kernel->source_frame;
    bin *= kernel->source_bin;
    if (kernel->target_frame > 1) {
        late = modulo(frame, kernel->target_frame);
        frame = floor_div(frame, kernel->target_frame);
    }
    if (kernel->target_bin > 1) {
        above = modulo(bin, kernel->target_bin);
        bin = floor_div(bin, kernel->target_bin);
    }
    const Patch *patch = &kernel->patches[late * kernel->target_bin + above];
    return (Footprint){patch, frame + patch->first_frame, bin + patch->first_bin};
}

/* `column` counts from the patch's first frame; `bin` is the target's own. */
static inline const Complex32 *patch_value(const Footprint *under, Index column, Index bin) {
    return under->patch->values + column * (under->patch->bins + KERNEL_GAP) +
           (bin - under->first_bin);
}

#endif
