/* The state of a pursuit, and what the steps of all algorithms share. */
#ifndef MG_STEP_H
#define MG_STEP_H

#include "picks.h"
#include "support.h"

/* How the sparse algorithm refits its atoms. Worths and changes are shares of the floor. */
typedef struct {
    float least_worth;  /* of an atom that stays */
    float least_change; /* that is made */
    float relaxation;   /* a refit goes so many times the way to the best coefficient */
    /* An atom keeps 1 − (shrinkage / worth)^(1 − softness) of that coefficient. */
    float shrinkage, softness;
    float noise; /* the worth of a random change that a refit adds */
    uint32_t seed;
} Refitting;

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
    Members nearby;
    const Refitting *refitting;

    Index step_start; /* the picks before the step in hand */
    Index iterations;
    double removed; /* energy */
} Pursuit;

static inline const Pair *pair_for(const Stretch *stretch, Place place) {
    return pair_at(&stretch->gram->projections[place.dictionary], place.bin);
}

/* The coefficients that take most from the residual, one for each channel. */
static inline void project_at(const Stretch *stretch, Place place, Complex32 coefficients[]) {
    const Complex32 *product = product_at(stretch, place);
    const Pair *pair = pair_for(stretch, place);
    for (Index c = 0; c < stretch->plan->channels; c++)
        coefficients[c] = project(pair, product[c * CELL_BINS]);
}

static inline double energy_at(const Stretch *stretch, Place place,
                               const Complex32 coefficients[]) {
    const Complex32 *product = product_at(stretch, place);
    const Pair *pair = pair_for(stretch, place);
    double energy = 0;
    for (Index c = 0; c < stretch->plan->channels; c++)
        energy += energy_removed(pair, product[c * CELL_BINS], widen(coefficients[c]));
    return energy;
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

/* Writes down a change to an atom, as the beginning of an iteration. Returns it, or NULL if there
 * is no memory. */
static inline Pick *write_picks(Picks *picks, const Stretch *stretch, Place place,
                                const Complex32 coefficients[], float level) {
    if (picks_reserve(picks, stretch->plan->channels) < 0) return NULL;
    Pick *first = picks->items + picks->count;
    for (int c = 0; c < stretch->plan->channels; c++) {
        picks->items[picks->count++] = (Pick){
            .coefficient = coefficients[c],
            .level = level,
            .frame = frame_in_signal(stretch, place),
            .bin = (unsigned)place.bin,
            .dictionary = (unsigned)place.dictionary,
            .refines = c > 0,
            .counts = c == 0,
        };
    }
    return first;
}

/* The update: adds `change` to an atom, which removes `energy`, takes it from the products, and
 * writes the pick down. */
static inline int change_atom(Pursuit *pursuit, Place place, const Complex32 change[],
                              double energy) {
    const bool refines = pursuit->picks->count > pursuit->step_start;
    const bool counts = !refines && pursuit->dropped == 0;
    Pick *pick = write_picks(pursuit->picks, pursuit->stretch, place, change, pursuit->level);
    if (!pick) return DGTREALMP_ERROR_MEMORY;
    pick->energy = (float)energy;
    pick->refines = refines;
    pick->counts = counts;
    pursuit->dropped -= !refines && !counts;
    pursuit->iterations += counts;
    pursuit->removed += energy;
    mg_stretch_subtract(pursuit->stretch, place, change);
    return DGTREALMP_OK;
}

#endif
