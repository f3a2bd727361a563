/* Foresees what the whole signal will yield down to any depth. A few frames of each segment give a
 * rough model of it, and the segments that have been pursued correct the model. */
#ifndef MG_FORECAST_H
#define MG_FORECAST_H

#include "segment.h"

typedef struct {
    double iterations, energy_left;
} Yield;

enum { EXPONENTS = DEPTHS / DEPTHS_PER_OCTAVE };

/* How many samples' worth of products have a score with each exponent. */
typedef struct {
    float samples[EXPONENTS];
} Histogram;

typedef struct {
    Histogram *histograms; /* one for each segment */
    Histogram *open, rest; /* of the segment in hand, and of those still to come */

    Yield *done, *steps;    /* of the earlier segments, down to each depth; and room to work in */
    Yield actual, modelled; /* of each of them at its own last depth */
} Forecast;

/* Samples the residual, in a zeroed or used forecast. */
int mg_forecast_begin(Forecast *forecast, const Round *round);
void mg_forecast_done(Forecast *forecast);

/* What the model, uncorrected, makes of a histogram. */
Yield mg_model(const Histogram *histogram, int depth);

void mg_forecast_open(Forecast *forecast, Index segment);

/* Where the open segment has yielded `own` down to `reached`, or NULL before it has begun. */
Yield mg_forecast(const Forecast *forecast, int depth, const Yield *own, int reached);

/* The picks are those of the open segment that the run could do without. */
void mg_forecast_close(Forecast *forecast, const Pick *picks, Index count, Yield own, int reached);

#endif
