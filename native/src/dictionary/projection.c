#include "projection.h"

#include "../base/allocate.h"
#include "../simd/simd.h"
#include "overlap.h"

/* A pair spans a plane with a strong axis, of energy norm + |overlap|, and a weak one, of energy
 * norm − |overlap|. Projecting divides by these, so where the weak axis is as small as the errors
 * in the products, the step keeps to the strong one. */
static Pair pair_of(double norm, Complex overlap, double threshold) {
    const double size = sqrt(squared(overlap));
    if (norm <= 0) return (Pair){0};
    if (size <= threshold * norm && threshold < 1) {
        return (Pair){(float)(1 / norm), 0, (float)(1 / norm), (float)norm, {0, 0}};
    }
    const double weakest = fmin(fmax(10 * threshold, 1e-6), 0.25) * norm;
    const double strong = 1 / (norm + size);
    const double weak = norm - size > weakest ? 1 / (norm - size) : 0;
    const double mean = (strong + weak) / 2;
    const Complex tilt = scaled(overlap, size > 0 ? (strong - weak) / 2 / size : 0);
    return (Pair){(float)(mean + tilt.re), (float)tilt.im, (float)(mean - tilt.re), (float)norm,
                  narrow(overlap)};
}

static void tabulate(Projection *projection, const Dictionary *dictionary, const Complex *spectrum,
                     double threshold) {
    const double norm = spectrum[0].re;
    for (Index bin = 0; bin < dictionary->bins; bin++) {
        const Complex overlap =
            is_real_bin(dictionary, bin) ? (Complex){norm, 0} : spectrum[2 * bin];
        const Pair pair = projection->pairs[bin] = pair_of(norm, overlap, threshold);
        float *weights = projection->weights + bin / CELL_BINS * CELL_WEIGHTS + bin % CELL_BINS;
        weights[0] = pair.direct_re;
        weights[CELL_BINS] = 2 * pair.cross;
        weights[CELL_WEIGHTS - CELL_BINS] = pair.direct_im;
    }

    const Pair *pairs = projection->pairs;
    int from = (int)dictionary->bins / 2;
    int to = from;
    while (to < dictionary->bins && squared(widen(pairs[to].overlap)) == 0) to++;
    while (to > from && from > 0 && squared(widen(pairs[from - 1].overlap)) == 0) from--;
    projection->distinct_from = from;
    projection->distinct_to = to;
}

int mg_projection_init(Projection *projection, const Dictionary *dictionary, double threshold) {
    *projection = (Projection){0};
    TRY(ALLOCATE(projection->pairs, dictionary->bins));
    TRY(ALLOCATE_ZEROS(projection->weights, dictionary->strips * CELL_WEIGHTS));
    Overlap overlap;
    const int status = mg_overlap_init(&overlap, dictionary->fft_size);
    if (status == DGTREALMP_OK) {
        const Complex *spectrum = mg_overlap_spectrum(&overlap, dictionary, dictionary, 0);
        tabulate(projection, dictionary, spectrum, threshold);
    }
    mg_overlap_done(&overlap);
    return status;
}

void mg_projection_done(Projection *projection) {
    mg_release(projection->pairs);
    mg_release(projection->weights);
}
