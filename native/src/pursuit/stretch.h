/* The residual's inner products with every atom that is centred in a stretch of time, and the
 * search among them. The whole signal is the one stretch that is periodic. */
#ifndef MG_STRETCH_H
#define MG_STRETCH_H

#include "../dictionary/gram.h"
#include "../transform/plan.h"
#include "search.h"

/* One dictionary's products, in strips. Padding up to whole cells holds zeros. */
typedef struct {
    Complex32 *products;
    Index channels;
    const float *weights; /* NULL in plain search */
    int bins, strips;
    Index stride; /* from strip to strip */
    Index hop, frames;
    Interval open;     /* the frames that the edges allow; the others hold zeros */
    Index period;      /* the signal's frames */
    Index first_frame; /* in the signal; beyond its ends where the stretch wraps around them */
    Index first_leaf;  /* the search has a leaf for each cell */
} Plane;

/* An atom of a stretch. Its frame counts from the stretch's start. */
typedef struct {
    int dictionary, bin;
    Index frame;
} Place;

typedef struct {
    const Plan *plan;
    const Gram *gram;
    Index start, length; /* in samples: multiples of every hop */
    bool periodic;
    bool fades[2]; /* analysis fades the residual out at the start, and at the end */

    /* An update normally scores the cells that it changes, and keeps the search tree. A lazy one
     * only raises their scores by about what it can have added, and there is no tree. */
    bool lazy;
    /* 1 / the squared error that an update may leave in a product; infinite for whole kernels. */
    float precision;
    int own_grades; /* by which an atom's kernel in its own dictionary is finer */

    Plane *planes;
    Search search;
    Complex32 *memory;
    Index capacity;
} Stretch;

/* Lays a zeroed or used stretch over these samples. Analysis then fills it. */
int mg_stretch_place(Stretch *stretch, const Plan *plan, const Gram *gram, bool pedantic,
                     Index start, Index length);
void mg_stretch_done(Stretch *stretch);

/* The atom with the best score. */
Place mg_stretch_best(const Stretch *stretch);

/* Starts to fetch what the step at `place` will change, and what the one after it will probably
 * need. The step at `place` must follow. */
void mg_stretch_look_ahead(const Stretch *stretch, Place place);

/* Takes an atom and its conjugate from the products, and brings the search up to date (the paper's
 * Algorithm 3). It has a coefficient for each channel, and may lie outside a stretch that is not
 * periodic. */
void mg_stretch_subtract(Stretch *stretch, Place place, const Complex32 coefficients[]);

static inline bool lies_in(const Stretch *stretch, Place place, Interval samples) {
    Index past_start = place.frame * stretch->planes[place.dictionary].hop - samples.start;
    if (stretch->periodic && (past_start < 0 || past_start >= stretch->length))
        past_start = modulo(past_start, stretch->length);
    return past_start >= 0 && past_start < samples.end - samples.start;
}

/* Bin 0 of a frame, in the first channel. */
static inline Complex32 *frame_at(const Plane *plane, Index frame) {
    return plane->products + frame * frame_stride(plane->channels);
}

/* An atom's product in the first channel. Those in the others follow, CELL_BINS apart. */
static inline Complex32 *product_at(const Stretch *stretch, Place place) {
    const Plane *plane = &stretch->planes[place.dictionary];
    return frame_at(plane, place.frame) + bin_offset(place.bin, plane->stride);
}

static inline float score_at(const Stretch *stretch, Place place) {
    const Plane *plane = &stretch->planes[place.dictionary];
    const unsigned bin = (unsigned)place.bin;
    return joint_score(product_at(stretch, place),
                       plane->weights ? plane->weights + (size_t)(bin / CELL_BINS) * CELL_WEIGHTS
                                      : NULL,
                       (int)(bin % CELL_BINS), plane->channels);
}

/* Frames of a plane, from `at` on, under the columns of a footprint from `column` on. A periodic
 * stretch wraps a patch, however often; any other clips it. The last span has no frames. */
typedef struct {
    Index at, column, frames;
} Span;

static inline Span span_from(const Stretch *stretch, const Plane *plane, const Footprint *under,
                             Index column) {
    Index at = under->first_frame + column;
    if (stretch->periodic && (at < 0 || at >= plane->frames)) at = modulo(at, plane->frames);
    if (at < plane->open.start) {
        column += plane->open.start - at;
        at = plane->open.start;
    }
    return (Span){at, column, smaller(under->frames - column, plane->open.end - at)};
}

static inline void clear_padding(const Plane *plane, Index first_frame, Index frames) {
    Complex32 *products = frame_at(plane, first_frame) + (plane->strips - 1) * plane->stride;
    for (Index left = frames * plane->channels; left > 0; left--, products += CELL_BINS) {
        for (int i = (plane->bins - 1) % CELL_BINS + 1; i < CELL_BINS; i++) {
            products[i] = (Complex32){0, 0};
        }
    }
}

static inline Index rows_of(const Plane *plane) { return ceil_div(plane->frames, CELL_FRAMES); }

static inline Index leaf_at(const Plane *plane, Index row, Index strip) {
    return plane->first_leaf + row * plane->strips + strip;
}

/* The cells over samples that begin with a row. */
static inline Interval leaves_under(const Plane *plane, Interval samples) {
    const Index row = CELL_FRAMES * plane->hop;
    return (Interval){leaf_at(plane, samples.start / row, 0),
                      leaf_at(plane, ceil_div(samples.end, row), 0)};
}

static inline Cells cells_at(const Plane *plane, Index row, Index rows, Index strip, Index strips) {
    return (Cells){frame_at(plane, row * CELL_FRAMES) + strip * plane->stride,
                   plane->weights ? plane->weights + strip * CELL_WEIGHTS : NULL,
                   plane->stride,
                   rows,
                   strips,
                   plane->channels};
}

static inline Cells cell_at(const Stretch *stretch, Place corner) {
    return cells_at(&stretch->planes[corner.dictionary],
                    (Index)((size_t)corner.frame / CELL_FRAMES), 1,
                    (unsigned)corner.bin / CELL_BINS, 1);
}

/* The best score in the cell that begins at `corner`. */
static inline float score_cell(const Stretch *stretch, Place corner) {
    const Cells cell = cell_at(stretch, corner);
    return stretch->plan->simd->best(cell.products, cell.weights, cell.channels);
}

/* The first atom of that cell with that score. */
static inline Place locate(const Stretch *stretch, Place corner, float score) {
    const Cells cell = cell_at(stretch, corner);
    const int within = stretch->plan->simd->locate(&cell, score);
    return (Place){corner.dictionary, corner.bin + within % CELL_BINS,
                   corner.frame + within / CELL_BINS};
}

#endif
