#include "stretch.h"

#include "../base/allocate.h"

int mg_stretch_place(Stretch *stretch, const Plan *plan, const Gram *gram, bool pedantic,
                     Index start, Index length) {
    if (!stretch->planes) TRY(ALLOCATE(stretch->planes, plan->count));
    stretch->plan = plan;
    stretch->gram = gram;
    stretch->start = start;
    stretch->length = length;
    stretch->fades[0] = stretch->fades[1] = stretch->lazy = false;
    stretch->precision = INFINITY;
    stretch->own_grades = 0;
    stretch->periodic = plan->periodic && length == plan->period;

    Index cells = 0;
    Index size = 0;
    for (int w = 0; w < plan->count; w++) {
        const Dictionary *dictionary = &plan->dictionaries[w];
        Plane *plane = &stretch->planes[w];
        *plane = (Plane){
            .channels = plan->channels,
            .weights = pedantic ? gram->projections[w].weights : NULL,
            .bins = (int)dictionary->bins,
            .strips = (int)dictionary->strips,
            .hop = dictionary->hop,
            .frames = length / dictionary->hop,
            .period = frames_of(plan, w),
            .first_frame = start / dictionary->hop,
            .first_leaf = cells,
        };
        const Interval allowed = mg_allowed_frames(plan, w);
        plane->open = (Interval){larger(allowed.start - plane->first_frame, 0),
                                 smaller(allowed.end - plane->first_frame, plane->frames)};
        const Index rows = rows_of(plane);
        /* An odd number of cells, or the strips would all meet in the same sets of the cache. */
        plane->stride = (rows * plan->channels | 1) * CELL_SIZE;
        cells += rows * plane->strips;
        size += plane->stride * plane->strips;
    }
    TRY(RESERVE(stretch->memory, stretch->capacity, 0, size));
    Complex32 *next = stretch->memory;
    for (Plane *plane = stretch->planes; plane < stretch->planes + plan->count; plane++) {
        plane->products = next;
        next += plane->stride * plane->strips;
    }
    return mg_search_resize(&stretch->search, cells);
}

void mg_stretch_done(Stretch *stretch) {
    mg_release(stretch->planes);
    mg_release(stretch->memory);
    mg_search_done(&stretch->search);
    *stretch = (Stretch){0};
}

/* The first atom of the cell with the best score. */
static Place best_cell(const Stretch *stretch) {
    const Index leaf = stretch->plan->simd->winner(&stretch->search.tree);
    int w = stretch->plan->count - 1;
    while (leaf < stretch->planes[w].first_leaf) w--;
    const Plane *plane = &stretch->planes[w];
    const Index row = (leaf - plane->first_leaf) / plane->strips;
    const Index strip = (leaf - plane->first_leaf) % plane->strips;
    return (Place){w, (int)strip * CELL_BINS, row * CELL_FRAMES};
}

Place mg_stretch_best(const Stretch *stretch) {
    return locate(stretch, best_cell(stretch), search_best(&stretch->search));
}

/* A patch is many short runs of memory, which the processor cannot foresee. Asking for those of
 * all planes at once lets their cache misses overlap. Several channels make the runs longer, but
 * the processor follows a run that has begun. */
static void prefetch_patches(const Stretch *stretch, Place place) {
    for (int w = 0; w < stretch->plan->count; w++) {
        const Kernel *kernel = kernel_between(stretch->gram, place.dictionary, w);
        const Plane *plane = &stretch->planes[w];
        const Footprint under = footprint(kernel, place.frame, place.bin, WHOLE_KERNEL);
        const Span span = span_from(stretch, plane, &under, 0);
        if (span.frames <= 0) continue;
        const Index end_bin = smaller(under.first_bin + under.bins, plane->bins);
        Index strip = larger(under.first_bin, 0) / CELL_BINS;
        for (; strip * CELL_BINS < end_bin; strip++) {
            prefetch_products(frame_at(plane, span.at) + strip * plane->stride,
                              span.frames * CELL_BINS);
        }
    }
}

void mg_stretch_look_ahead(const Stretch *stretch, Place place) {
    prefetch_patches(stretch, place);

    /* The update is about to score this cell anew, so it can step aside for the runner-up. */
    const Plane *plane = &stretch->planes[place.dictionary];
    const Index leaf = leaf_at(plane, place.frame / CELL_FRAMES, place.bin / CELL_BINS);
    search_leaves(&stretch->search)[leaf] = 0;
    stretch->plan->simd->refresh(&stretch->search.tree, leaf, 0, &(Cells){.rows = 1, .strips = 1});

    const Place next = best_cell(stretch);
    plane = &stretch->planes[next.dictionary];
    const Index row = next.frame / CELL_FRAMES;
    const Index strip = next.bin / CELL_BINS;
    const Index first = larger(row - 1, 0);
    const Index rows = smaller(row + 2, rows_of(plane)) - first;
    for (Index each = larger(strip - 1, 0); each < smaller(strip + 2, plane->strips); each++) {
        prefetch_products(cells_at(plane, first, rows, each, 1).products, rows * CELL_SIZE);
    }
}
