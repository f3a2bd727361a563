#include "forecast.h"

#include "../base/allocate.h"

/* How music typically goes on, per depth, below what has been seen of it. */
#define GROWTH_OF_PICKS 0.07f
#define FALL_OF_ENERGY 0.10f

/* A stretch aims at up to this much more than the picks needed. Some are always to spare, for the
 * run to land on a measured target. */
#define ROOM 0.35
#define LEAST_ROOM 1.02

int mg_forecast_begin(Forecast *forecast, Index count) {
    TRY(RESERVE(forecast->profiles, forecast->capacity, 0, count));
    forecast->count = count;
    for (Profile *profile = forecast->profiles; profile < forecast->profiles + count; profile++) {
        profile->depth = 0;
        profile->model = NULL;
    }
    return DGTREALMP_OK;
}

void mg_forecast_done(Forecast *forecast) { mg_release(forecast->profiles); }

static Yield known_yield(const Profile *profile, int depth) {
    depth = (int)smaller(depth, profile->depth);
    return depth > 0 ? profile->yields[depth] : (Yield){0, (float)profile->energy};
}

/* Picks grow as they lately did, but no faster than in music: promising too many costs a sweep. */
static Yield extrapolated_yield(const Profile *profile, int depth) {
    const Yield known = known_yield(profile, depth);
    if (depth <= profile->depth) return known;
    const float beyond = (float)(depth - profile->depth);
    const float earlier = known_yield(profile, profile->depth - DEPTHS_PER_OCTAVE).iterations;
    const float lately = (known.iterations - earlier) / DEPTHS_PER_OCTAVE;
    const float usual = GROWTH_OF_PICKS * known.iterations;
    const float growth = lately < usual ? lately : usual * (1 + GROWTH_OF_PICKS * beyond / 4);
    const float fall = 1 + FALL_OF_ENERGY * beyond / 2;
    return (Yield){known.iterations + growth * beyond, known.energy_left / (fall * fall)};
}

/* A stretch without picks of its own is taken for a louder or softer copy of its model. */
static Yield expected_yield(const Profile *profile, int depth) {
    if (depth <= profile->depth || !profile->model) return known_yield(profile, depth);
    const Yield yield = extrapolated_yield(profile->model, depth - profile->shift);
    return (Yield){yield.iterations,
                   (float)(yield.energy_left * (profile->energy / profile->model->energy))};
}

static Yield total(const Forecast *forecast, int depth, Yield (*of)(const Profile *, int)) {
    Yield sum = {0, 0};
    for (Index i = 0; i < forecast->count; i++) {
        const Yield yield = of(&forecast->profiles[i], depth);
        sum.iterations += yield.iterations;
        sum.energy_left += yield.energy_left;
    }
    return sum;
}

Yield mg_forecast_known(const Forecast *forecast, int depth) {
    return total(forecast, depth, known_yield);
}

void mg_forecast_aim(Forecast *forecast, int reached, Index iterations, double fall) {
    const Yield all = total(forecast, reached, expected_yield);
    forecast->reached = reached;
    forecast->iterations = all.iterations + (double)iterations;
    forecast->energy = all.energy_left * fall;
}

static double disparity(double a, double b) { return a > b ? a / b : b / a; }

static void offer_as_model(Forecast *forecast, const Profile *model) {
    for (Index i = 0; i < forecast->count; i++) {
        Profile *profile = &forecast->profiles[i];
        const bool nearer = !profile->model || profile == model ||
                            disparity(profile->energy, model->energy) <
                                disparity(profile->energy, profile->model->energy);
        if (!nearer || !(profile->energy > 0)) continue;
        profile->model = model;
        profile->shift = (int)lround(DEPTHS_PER_OCTAVE * log2(model->energy / profile->energy));
    }
}

void mg_forecast_report(Forecast *forecast, Index stretch, int depth, Yield yield) {
    Profile *profile = &forecast->profiles[stretch];
    while (profile->depth < depth) profile->yields[++profile->depth] = yield;
    if (yield.iterations > 0 && profile->energy > 0 && profile->model != profile) {
        offer_as_model(forecast, profile);
    }
}

/* The iterations that the aim takes, if it is met by `depth`. */
static double iterations_needed(const Forecast *forecast, int depth, Yield all) {
    if (all.energy_left > forecast->energy) return forecast->iterations;
    for (; depth > forecast->reached + 1; depth--) {
        const Yield above = total(forecast, depth - 1, expected_yield);
        if (above.energy_left > forecast->energy) break;
        all = above;
    }
    return fmin(all.iterations, forecast->iterations);
}

/* The error shrinks with the sample that has been seen, and with what is left to guess. */
static double doubt(const Forecast *forecast) {
    double seen = 0;
    double unseen = 0;
    for (Index i = 0; i < forecast->count; i++) {
        const Profile *profile = &forecast->profiles[i];
        if (profile->energy > 0) *(profile->depth > 0 ? &seen : &unseen) += 1;
    }
    return ROOM * unseen / fmax(seen + unseen, 1) / sqrt(fmax(seen, 1));
}

bool mg_forecast_suffices(const Forecast *forecast, int depth, bool with_room) {
    if (depth <= forecast->reached) return false;
    const Yield all = total(forecast, depth, expected_yield);
    const double room = LEAST_ROOM + (with_room ? doubt(forecast) : 0);
    return all.iterations > 0 && all.iterations >= room * iterations_needed(forecast, depth, all);
}
