/* The mean or the least-squares line of a signal. */
#ifndef MG_TREND_H
#define MG_TREND_H

#include "../base/base.h"

/* Takes the trend from finite samples, whose peak `gain` brings to 1. */
dgtrealmp_trend mg_take_trend(double *samples, Index length, double gain, dgtrealmp_detrend kind);

static inline double trend_at(dgtrealmp_trend trend, Index at) {
    return trend.offset + trend.slope * (double)at;
}

static inline void add_trend(double *samples, Index length, dgtrealmp_trend trend) {
    for (Index i = 0; i < length; i++) samples[i] += trend_at(trend, i);
}

#endif
