/* Tells local order how deep to pursue each stretch, from what the stretches so far have shown.
 * Too deep wastes picks and too shallow repeats a stretch; neither changes the result. */
#ifndef MG_FORECAST_H
#define MG_FORECAST_H

#include "depth.h"

/* What a stretch holds down to some depth. */
typedef struct {
    float iterations, energy_left;
} Yield;

typedef struct Profile Profile;
struct Profile {
    double energy;
    int depth;            /* yields are known down to here */
    const Profile *model; /* the profile with picks that is nearest in energy */
    int shift;            /* how many depths the model lies above this one */
    Yield yields[BOTTOM + 1];
};

typedef struct {
    Profile *profiles;
    Index count, capacity;
    int reached;               /* the depth that all had reached when the aim was set */
    double iterations, energy; /* the aim: this many iterations, or this little energy left */
} Forecast;

/* Begins with `count` unseen profiles, whose energies the caller then fills in. */
int mg_forecast_begin(Forecast *forecast, Index count);
void mg_forecast_done(Forecast *forecast);

/* All stretches are known down to `reached`. Aims at so many more iterations, or at such a fall. */
void mg_forecast_aim(Forecast *forecast, int reached, Index iterations, double fall);

/* Notes the yield of a stretch at each depth that is new, down to `depth`. */
void mg_forecast_report(Forecast *forecast, Index stretch, int depth, Yield yield);

/* Whether the aim should be met at `depth`: just, or with room for the error of the forecast. */
bool mg_forecast_suffices(const Forecast *forecast, int depth, bool with_room);

/* What the stretches have yielded so far, down to `depth` at most. */
Yield mg_forecast_known(const Forecast *forecast, int depth);

#endif
