#include "trend.h"

#include <float.h>

/* A signal that is its own trend leaves no more than this share of its peak, through rounding. */
#define ROUNDING (8 * DBL_EPSILON)

/* Adds to `trend` the fit of what it leaves. */
static void refine(dgtrealmp_trend *trend, const double *samples, Index length, double gain,
                   bool slopes) {
    const double count = (double)length;
    const double middle = (count - 1) / 2;
    double sum = 0;
    double moment = 0;
    for (Index i = 0; i < length; i++) {
        const double rest = (samples[i] - trend_at(*trend, i)) * gain;
        sum += rest;
        moment += rest * ((double)i - middle);
    }
    const double slope = slopes ? 12 * moment / (count * (count * count - 1)) : 0;
    trend->offset += (sum / count - slope * middle) / gain;
    trend->slope += slope / gain;
}

dgtrealmp_trend mg_take_trend(double *samples, Index length, double gain, dgtrealmp_detrend kind) {
    dgtrealmp_trend trend = {0, 0};
    /* The second pass removes what the long sums of the first have rounded. */
    for (int pass = 0; pass < 2; pass++)
        refine(&trend, samples, length, gain, kind == DGTREALMP_DETREND_LINEAR && length > 1);
    bool is_left = false;
    for (Index i = 0; i < length; i++) {
        samples[i] -= trend_at(trend, i);
        is_left |= fabs(samples[i]) * gain > ROUNDING;
    }
    if (!is_left) memset(samples, 0, (size_t)length * sizeof *samples);
    return trend;
}
