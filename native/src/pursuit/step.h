/* The state of a pursuit on one stretch, and what the steps of all algorithms share. */
#ifndef MG_STEP_H
#define MG_STEP_H

#include "round.h"
#include "support.h"

/* A neighbouring stretch's pick that reaches into this one. */
typedef struct {
    const Pick *pick;
    Place place;
    bool follows; /* it refines the replay before it */
} Replay;

/* A pick of our own in a neighbour's territory, which the neighbour knew nothing of. */
typedef struct {
    Place place;
    Complex32 coefficient;
} Mend;

/* A neighbour's pick and a score of our own count as tied within this ratio: the two stretches see
 * slightly different products. */
#define REPLAY_LEAD 0.9f

typedef struct {
    Team *team;
    Stretch *stretch;
    dgtrealmp_alg algorithm;
    double range;
    Support support; /* only where steps are refined */

    Picks *picks;             /* where the picks go */
    Index own_start, own_end; /* the samples of the stretch that are its own territory */
    bool guessing;            /* picks outside those only guess at a neighbour's, and are dropped */
    const Replay *replays;    /* by falling level */
    Index replays_left;
    Mend *mends;
    Index mend_count, mend_capacity;

    float first_level, level;
    bool ended; /* no pick below `level` is to be trusted, or there is none */

    Index steps;
    Index iterations;     /* the steps that were kept */
    Index step_start;     /* the picks before the step in hand */
    bool refining;        /* the step in hand has picked its atom */
    Index streak;         /* steps since the level was last set */
    Index sound;          /* the picks up to and with the step that set it */
    double removed, kept; /* energy: by all steps, and by those in `picks` */
    double owed;          /* what replays removed beyond their own account */
} Pursuit;

/* Writes down a pick. It does not touch the products. */
int mg_pursuit_record(Pursuit *pursuit, Place place, Complex32 coefficient, double energy,
                      int effect);

static inline bool owns(const Pursuit *pursuit, Place place) {
    const Index centre = place.frame * pursuit->stretch->plan->dictionaries[place.dictionary].hop;
    return centre >= pursuit->own_start && centre < pursuit->own_end;
}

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

#endif
