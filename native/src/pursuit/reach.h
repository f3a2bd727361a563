/* A walk over the cells that an atom's kernels reach:
 *
 *     for (Reach reach = reach_of(stretch, place, grade); next_cell(&reach);) ... */
#ifndef MG_REACH_H
#define MG_REACH_H

#include "stretch.h"

typedef struct {
    const Stretch *stretch;
    Place atom;
    int grade;

    Place corner; /* the first atom of the cell in hand */
    Index leaf;
    Footprint under; /* in its plane */
    Span span;
    int first_bin, end_bin;
} Reach;

static inline Reach reach_of(const Stretch *stretch, Place atom, int grade) {
    return (Reach){.stretch = stretch, .atom = atom, .grade = grade, .corner = {.dictionary = -1}};
}

/* Moves on to the next span that has cells, in this plane or a later one. */
static inline bool next_span(Reach *reach) {
    const Stretch *stretch = reach->stretch;
    Footprint *under = &reach->under;
    do {
        Index column = reach->span.column + reach->span.frames;
        if (reach->span.frames <= 0) {
            if (++reach->corner.dictionary == stretch->plan->count) return false;
            const Kernel *kernel =
                kernel_between(stretch->gram, reach->atom.dictionary, reach->corner.dictionary);
            *under = footprint(kernel, reach->atom.frame, reach->atom.bin, reach->grade);
            column = 0;
        }
        const Plane *plane = &stretch->planes[reach->corner.dictionary];
        reach->first_bin = (int)larger(under->first_bin, 0) / CELL_BINS * CELL_BINS;
        reach->end_bin = (int)smaller(under->first_bin + under->bins, plane->bins);
        reach->span = span_from(stretch, plane, under, column);
    } while (reach->span.frames <= 0 || reach->end_bin <= reach->first_bin);
    reach->corner.frame = reach->span.at / CELL_FRAMES * CELL_FRAMES;
    return true;
}

static inline bool next_cell(Reach *reach) {
    Place *corner = &reach->corner;
    corner->bin += CELL_BINS;
    if (corner->bin >= reach->end_bin) {
        corner->frame += CELL_FRAMES;
        if (corner->frame >= reach->span.at + reach->span.frames && !next_span(reach)) return false;
        corner->bin = reach->first_bin;
    }
    reach->leaf = leaf_at(&reach->stretch->planes[corner->dictionary], corner->frame / CELL_FRAMES,
                          corner->bin / CELL_BINS);
    return true;
}

#endif
