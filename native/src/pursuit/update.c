/* The residual update in the coefficient domain. */
#include "stretch.h"

/* The products of one plane that an atom has changed. */
typedef struct {
    Span span;
    Index first_bin, end_bin;
} Area;

static void rescore(const Stretch *stretch, const Plane *plane, Area area) {
    const Simd *simd = stretch->plan->simd;
    const Index row = area.span.at / CELL_FRAMES;
    const Index rows = (area.span.at + area.span.frames - 1) / CELL_FRAMES + 1 - row;
    const Index strip = area.first_bin / CELL_BINS;
    const Index strips = (area.end_bin - 1) / CELL_BINS + 1 - strip;
    const Index leaf = leaf_at(plane, row, strip);
    const Cells cells = cells_at(plane, row, rows, strip, strips);
    simd->score(search_leaves(&stretch->search) + leaf, plane->strips, &cells);
    simd->refresh(&stretch->search.tree, leaf, plane->strips, &cells);
}

/* k mod period, without a division where the period is a power of two. */
static int phase_of(Index k, int period) {
    return (int)(period & (period - 1) ? modulo(k, period) : k & (period - 1));
}

/* Subtracts one complex atom, at any frame and bin, from one plane. What lies within `later` is
 * left for the caller to score. */
static void subtract_image(const Stretch *stretch, const Plane *plane, const Kernel *kernel,
                           Index frame, Index bin, Complex32 coefficient, const Footprint *later) {
    const Footprint under = footprint(kernel, frame, bin);
    const Index end_bin = under.first_bin + under.patch->bins;
    Subtraction job = {
        .product_stride = plane->stride,
        .kernel_stride = under.patch->bins + KERNEL_GAP,
        .first_bin = (int)larger(under.first_bin, 0),
        .end_bin = (int)smaller(end_bin, plane->bins),
        .coefficient = coefficient,
        .modulations = kernel->modulations,
        .phase_step = phase_of(bin * kernel->target_frame, kernel->period),
        .period = kernel->period,
    };
    if (job.first_bin >= job.end_bin) return;
    const bool covered =
        later && later->first_frame <= under.first_frame &&
        later->first_frame + later->patch->frames >= under.first_frame + under.patch->frames &&
        later->first_bin <= job.first_bin && later->first_bin + later->patch->bins >= job.end_bin;

    for (Span span = span_from(stretch, plane, &under, 0); span.frames > 0;
         span = span_from(stretch, plane, &under, span.column + span.frames)) {
        const Index delay =
            (under.first_frame + span.column) * kernel->target_frame - frame * kernel->source_frame;
        job.products = plane->products + span.at * CELL_BINS;
        job.kernel = patch_value(&under, span.column, job.first_bin);
        job.frames = (int)span.frames;
        job.phase = phase_of(bin * delay, kernel->period);
        stretch->plan->simd->subtract(&job);
        /* A vector runs on past Nyquist, where the kernel is not zero. */
        if (end_bin > plane->bins) clear_padding(plane, span.at, span.frames);
        if (!covered) rescore(stretch, plane, (Area){span, job.first_bin, job.end_bin});
    }
}

void mg_stretch_subtract(Stretch *stretch, Place place, Complex32 coefficient) {
    const Index size = stretch->plan->dictionaries[place.dictionary].fft_size;
    const Complex32 mirrored = {coefficient.re, -coefficient.im};
    const Index frame = place.frame;
    const Index bin = place.bin;
    for (int w = 0; w < stretch->plan->count; w++) {
        const Kernel *kernel = kernel_between(stretch->gram, place.dictionary, w);
        const Plane *plane = &stretch->planes[w];
        /* The conjugate shows below DC and above Nyquist, and the spectrum is periodic. */
        if (bin < kernel->clearance || bin + kernel->clearance > size / 2) {
            const Footprint own = footprint(kernel, frame, bin);
            subtract_image(stretch, plane, kernel, frame, -bin, mirrored, &own);
            subtract_image(stretch, plane, kernel, frame, size - bin, mirrored, &own);
            if (2 * bin == size) {
                subtract_image(stretch, plane, kernel, frame, -bin, coefficient, &own);
            }
        }
        subtract_image(stretch, plane, kernel, frame, bin, coefficient, NULL);
    }
}
