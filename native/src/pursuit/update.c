/* The residual update in the coefficient domain. */
#include "stretch.h"

/* A lazy update raises a cell's score by this share of the most that it can add to a product,
 * squared. A true bound would be far more, and have every cell scored again for nothing. */
#define RAISE 0.15f

static void rescore(const Stretch *stretch, const Plane *plane, Index leaf, const Cells *cells) {
    const Simd *simd = stretch->plan->simd;
    simd->score(search_leaves(&stretch->search) + leaf, plane->strips, cells);
    simd->refresh(&stretch->search.tree, leaf, plane->strips, cells);
}

/* The longer side makes the inner loop. */
static ALWAYS_INLINE void raise_scores(float *scores, Index rows, Index strips, Index row_stride,
                                       float amount) {
    const bool tall = rows > strips;
    const Index inner = tall ? row_stride : 1;
    const Index outer = tall ? 1 : row_stride;
    const Index end = tall ? rows * row_stride : strips;
    for (Index lines = tall ? strips : rows; lines > 0; lines--, scores += outer) {
        for (Index i = 0; i < end; i += inner) scores[i] += amount;
    }
}

/* k mod period, without a division where the period is a power of two. */
static int phase_of(Index k, int period) {
    return (int)(period & (period - 1) ? modulo(k, period) : k & (period - 1));
}

/* One complex atom, at any frame and bin, as one plane sees it. */
typedef struct {
    const Plane *plane;
    const Kernel *kernel;
    Index frame, bin;
    const Complex32 *coefficients;
    float size; /* the sum of their squares */
    Footprint under;
} Image;

static ALWAYS_INLINE void subtract_span(const Stretch *stretch, const Image *image, Span span,
                                        Index first_bin, Index end_bin, bool scored_later) {
    const Plane *plane = image->plane;
    const Kernel *kernel = image->kernel;
    const Index delay = (image->under.first_frame + span.column) * kernel->target_frame -
                        image->frame * kernel->source_frame;
    const Subtraction subtraction = {
        .products = frame_at(plane, span.at),
        .kernel = value_under(&image->under, span.column, first_bin),
        .product_stride = plane->stride,
        .kernel_stride = image->under.stride,
        .frames = (int)span.frames,
        .first_bin = (int)first_bin,
        .end_bin = (int)end_bin,
        .channels = (int)plane->channels,
        .coefficients = image->coefficients,
        .modulations = kernel->modulations,
        .phase = phase_of(image->bin * delay, kernel->period),
        .phase_step = phase_of(image->bin * kernel->target_frame, kernel->period),
        .period = kernel->period,
    };
    stretch->plan->simd->subtract(&subtraction);
    /* A vector runs on past Nyquist, where the kernel is not zero. */
    if (end_bin + KERNEL_GAP > plane->bins) clear_padding(plane, span.at, span.frames);

    const Index row = (Index)((size_t)span.at / CELL_FRAMES);
    const Index rows = (Index)((size_t)(span.at + span.frames - 1) / CELL_FRAMES) + 1 - row;
    const Index strip = (Index)((size_t)first_bin / CELL_BINS);
    const Index strips = (Index)((size_t)(end_bin - 1) / CELL_BINS) + 1 - strip;
    const Index leaf = leaf_at(plane, row, strip);
    if (stretch->lazy) {
        raise_scores(search_leaves(&stretch->search) + leaf, rows, strips, plane->strips,
                     RAISE * kernel->peak * image->size);
    } else if (!scored_later) {
        const Cells cells = cells_at(plane, row, rows, strip, strips);
        rescore(stretch, plane, leaf, &cells);
    }
}

/* Clips the image to its plane, or wraps it. What lies within `later` will be scored with that. */
static void subtract_image(const Stretch *stretch, const Image *image, const Footprint *later) {
    const Footprint *under = &image->under;
    const Index first_bin = larger(under->first_bin, 0);
    const Index end_bin = smaller(under->first_bin + under->bins, image->plane->bins);
    if (first_bin >= end_bin) return;
    const bool covered = later && later->first_frame <= under->first_frame &&
                         later->first_frame + later->frames >= under->first_frame + under->frames &&
                         later->first_bin <= first_bin && later->first_bin + later->bins >= end_bin;
    for (Span span = span_from(stretch, image->plane, under, 0); span.frames > 0;
         span = span_from(stretch, image->plane, under, span.column + span.frames)) {
        subtract_span(stretch, image, span, first_bin, end_bin, covered);
    }
}

/* The conjugate shows below DC and above Nyquist, and the spectrum is periodic. */
static void subtract_mirrors(const Stretch *stretch, Image own, Index size, int grade) {
    Complex32 conjugates[MAX_CHANNELS];
    for (Index c = 0; c < own.plane->channels; c++)
        conjugates[c] = (Complex32){own.coefficients[c].re, -own.coefficients[c].im};
    for (int i = 0; i < (2 * own.bin == size ? 3 : 2); i++) {
        Image image = own;
        image.bin = i == 1 ? size - own.bin : -own.bin;
        image.coefficients = i == 2 ? own.coefficients : conjugates;
        image.under = footprint(own.kernel, own.frame, image.bin, grade);
        subtract_image(stretch, &image, &own.under);
    }
}

static void subtract_at_an_edge(const Stretch *stretch, Image own, Index size, int grade) {
    if (own.bin < own.kernel->clearance[grade] || own.bin + own.kernel->clearance[grade] > size / 2)
        subtract_mirrors(stretch, own, size, grade);
    subtract_image(stretch, &own, NULL);
}

void mg_stretch_subtract(Stretch *stretch, Place place, const Complex32 coefficients[]) {
    const Index fft_size = stretch->plan->dictionaries[place.dictionary].fft_size;
    const Index to_edge = smaller(place.bin, (fft_size >> 1) - place.bin);
    const float size = sum_of_squares(coefficients, stretch->plan->channels);
    const int coarse =
        isinf(stretch->precision) ? WHOLE_KERNEL : grade_for(size * stretch->precision);
    const int fine = (int)smaller(coarse + stretch->own_grades, WHOLE_KERNEL);
    const Kernel *kernel = kernel_between(stretch->gram, place.dictionary, 0);
    for (const Plane *plane = stretch->planes; plane < stretch->planes + stretch->plan->count;
         plane++, kernel++) {
        const int grade = plane == &stretch->planes[place.dictionary] ? fine : coarse;
        const Footprint under = footprint(kernel, place.frame, place.bin, grade);
        const Image image = {plane, kernel, place.frame, place.bin, coefficients, size, under};
        if (to_edge < kernel->clearance[grade] || under.first_frame < plane->open.start ||
            under.first_frame + under.frames > plane->open.end) {
            subtract_at_an_edge(stretch, image, fft_size, grade);
        } else if (under.frames > 0 && under.bins > 0) {
            subtract_span(stretch, &image, (Span){under.first_frame, 0, under.frames},
                          under.first_bin, under.first_bin + under.bins, false);
        }
    }
}
