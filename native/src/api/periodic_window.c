/* Named windows on their own, without a lattice. */
#include "../dictionary/window.h"
#include "../transform/job.h"

#include <string.h>

/* Sums the shape's copies `length` apart; x counts in units of `width` samples. */
static void wrap(const Shape *shape, double width, Index length, double *samples) {
    /* From a width of 16 periods on, the sum is flat to the last bit, and only grows with it. */
    const double unit = fmin(width, 16 * (double)length);
    const double weight = width / unit;
    /* Both shapes are below 1e-17 of their peak there. */
    const Index reach = (Index)ceil(1.4 * shape->reach * unit);
    memset(samples, 0, (size_t)length * sizeof *samples);
    for (Index u = reach; u > 0; u--) {
        const double value = weight * shape->at(shape, (double)u / unit);
        samples[u % length] += value;
        samples[modulo(-u, length)] += value;
    }
    samples[0] += weight;
}

int dgtrealmp_window(dgtrealmp_parbuf *parbuf, const char *win, int64_t gl, double tfr,
                     double g[]) {
    if (!parbuf) return DGTREALMP_ERROR_ARGUMENT;
    Message *message = &parbuf->message;
    if (!win) return is_null(message, "win");
    Shape shape;
    if (!mg_window_find(win, &shape)) {
        return FAIL(message, DGTREALMP_ERROR_DICTIONARY, "Unknown window '%.40s'", win);
    }
    if (gl < 1 || gl > MAX_LENGTH) {
        return FAIL(message, DGTREALMP_ERROR_DICTIONARY,
                    "Expected a window length from 1 to %" PRId64 ", but received %" PRId64,
                    MAX_LENGTH, gl);
    }
    if (!g) return is_null(message, "g");
    if (shape.reach == 0) {
        mg_window_sample(&shape, 1, 1, gl, g);
        return DGTREALMP_OK;
    }
    if (!(tfr > 0 && isfinite(tfr))) {
        return FAIL(message, DGTREALMP_ERROR_DICTIONARY,
                    "Expected a positive, finite time-frequency ratio, but received %g", tfr);
    }
    wrap(&shape, sqrt(tfr) * sqrt((double)gl), gl, g);
    return DGTREALMP_OK;
}
