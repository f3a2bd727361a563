/* The state of a pursuit, and what the steps of all algorithms share. */
#ifndef MG_STEP_H
#define MG_STEP_H

#include "picks.h"
#include "support.h"

typedef struct {
    Stretch *stretch;
    dgtrealmp_alg algorithm;
    Picks *picks; /* where the picks go */
    float level;  /* that they are given */

    /* For steps that go back over earlier atoms. */
    Support *support;
    Interval bounds; /* the samples on which the atoms that they change are centred */
    float floor;     /* in a sweep, an atom that scores less is not worth keeping */
    Index dropped;   /* atoms given back for that: as many later steps count as no iteration */
    Arena arena;
    Members near;

    Index step_start; /* the picks before the step in hand */
    Index iterations;
    double removed; /* energy */
} Pursuit;

static inline const Pair *pair_for(const Stretch *stretch, Place place) {
    return pair_at(&stretch->gram->projections[place.dictionary], place.bin);
}

/* The coefficient that takes most from the residual. */
static inline Complex32 projection_at(const Stretch *stretch, Place place) {
    return project(pair_for(stretch, place), *product_at(stretch, place));
}

static inline double energy_at(const Stretch *stretch, Place place, Complex32 coefficient) {
    return energy_removed(pair_for(stretch, place), *product_at(stretch, place),
                          widen(coefficient));
}

static inline bool refines_steps(dgtrealmp_alg algorithm) {
    return algorithm == DGTREALMP_ALG_CYCLIC || algorithm == DGTREALMP_ALG_SELFPROJECTED;
}

/* Where a pick lies in a stretch. A margin may lie around the signal's wrap. */
static inline Place place_of(const Stretch *stretch, const Pick *pick) {
    const Plane *plane = &stretch->planes[pick->dictionary];
    Index frame = pick->frame - plane->first_frame;
    if (frame < 0) frame += plane->period;
    return (Place){pick->dictionary, pick->bin,
                   frame < plane->period ? frame : frame - plane->period};
}

static inline uint32_t frame_in_signal(const Stretch *stretch, Place place) {
    const Plane *plane = &stretch->planes[place.dictionary];
    Index frame = plane->first_frame + place.frame;
    if (frame < 0) frame += plane->period;
    return (uint32_t)(frame < plane->period ? frame : frame - plane->period);
}

/* The update: adds `change` to an atom, which removes `energy`, takes it from the products, and
 * writes the pick down. */
static inline int change_atom(Pursuit *pursuit, Place place, Complex32 change, double energy) {
    Picks *picks = pursuit->picks;
    TRY(picks_reserve(picks, 1));
    const bool refines = picks->count > pursuit->step_start;
    const bool counts = !refines && pursuit->dropped == 0;
    picks->items[picks->count++] = (Pick){
        .coefficient = change,
        .level = pursuit->level,
        .energy = (float)energy,
        .frame = frame_in_signal(pursuit->stretch, place),
        .bin = (unsigned)place.bin,
        .dictionary = (unsigned)place.dictionary,
        .refines = refines,
        .counts = counts,
    };
    pursuit->dropped -= !refines && !counts;
    pursuit->iterations += counts;
    pursuit->removed += energy;
    mg_stretch_subtract(pursuit->stretch, place, change);
    return DGTREALMP_OK;
}

#endif
