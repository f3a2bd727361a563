#include "gauge.h"

/* The picks' own account is trusted until they have removed this share of the last measurement. */
#define TRUSTED_SHARE 0.85

/* A Gabor frame keeps energy, near enough, so products half a window apart tell the residual's. */
static Index frames_apart(const Dictionary *dictionary) {
    return larger(smaller(dictionary->length, dictionary->fft_size) / 2 / dictionary->hop, 1);
}

static double energy_of(const Pursuit *pursuit, Index strip) {
    const Dictionary *dictionary = &pursuit->stretch->plan->dictionaries[0];
    const Plane *plane = &pursuit->stretch->planes[0];
    const Index hop = dictionary->hop;
    const Index step = frames_apart(dictionary);
    const Index end = pursuit->own_end / hop;
    float sums[2 * CELL_BINS] = {0};
    for (Index frame = pursuit->own_start / hop; frame < end; frame += step) {
        const float *values = &plane->products[strip * plane->stride + frame * CELL_BINS].re;
        for (int i = 0; i < 2 * CELL_BINS; i++) sums[i] += values[i] * values[i];
    }
    /* Most bins count twice, for their conjugates. */
    double sum = 0;
    for (int i = 0; i < 2 * CELL_BINS; i++) {
        sum += is_real_bin(dictionary, strip * CELL_BINS + i / 2) ? sums[i] : 2 * sums[i];
    }
    return sum * (double)(step * hop) / (double)dictionary->fft_size;
}

static double scores_of(const Stretch *stretch, Index strip) {
    const Plane *plane = &stretch->planes[0];
    const Index step = ceil_div(frames_apart(&stretch->plan->dictionaries[0]), CELL_FRAMES);
    double sum = 0;
    for (Index row = 0; row * CELL_FRAMES < plane->frames; row += step) {
        sum += search_leaves(&stretch->search)[leaf_at(plane, row, strip)];
    }
    return sum;
}

static void measure(Gauge *gauge, const Pursuit *pursuit) {
    gauge->measured = 0;
    for (Index strip = 0; strip < pursuit->stretch->planes[0].strips; strip++) {
        Band *band = &gauge->bands[strip];
        const double scores = scores_of(pursuit->stretch, strip);
        if (scores != band->scores) *band = (Band){energy_of(pursuit, strip), scores};
        gauge->measured += band->energy;
    }
    gauge->removed_then = pursuit->removed;
    gauge->kept_then = pursuit->kept;
}

int mg_gauge_begin(Gauge *gauge, const Pursuit *pursuit) {
    const Index strips = pursuit->stretch->planes[0].strips;
    TRY(RESERVE(gauge->bands, gauge->capacity, 0, strips));
    for (Index strip = 0; strip < strips; strip++) gauge->bands[strip] = (Band){0, 0};
    measure(gauge, pursuit);
    return DGTREALMP_OK;
}

void mg_gauge_done(Gauge *gauge) { mg_release(gauge->bands); }

double mg_gauge_read(Gauge *gauge, const Pursuit *pursuit) {
    if (pursuit->removed - gauge->removed_then > TRUSTED_SHARE * gauge->measured) {
        measure(gauge, pursuit);
    }
    return gauge->measured - (pursuit->kept - gauge->kept_then);
}
