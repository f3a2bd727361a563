/* An order is a source of picks, by falling level, for one round: from an analysis to the next.
 * It may run ahead. Which picks count, and when to stop, is for the run to say. */
#ifndef MG_ROUND_H
#define MG_ROUND_H

#include "../dictionary/gram.h"
#include "../pursuit/picks.h"
#include "../transform/residual.h"
#include "schedule.h"

/* Even the slowest steps then leave a cancelled run within milliseconds. */
enum { STEPS_PER_POLL = 64 };

/* No pursuit needs this many steps a sample from one analysis. It bounds any loop. */
enum { MOST_STEPS_PER_SAMPLE = 16, MOST_STEPS_BESIDES = 4096 };

/* Below this a score is within reach of underflow. */
#define LEAST_SCORE 1e-34f

typedef struct {
    Plan *plan;
    const Gram *gram;
    Residual residual; /* as the round finds it */
    dgtrealmp_alg algorithm;
    const Schedule *schedule; /* of local order */
    bool pedantic;
    double coarseness; /* of graded kernels: 1 at first, less once they have misled, 0 for whole
                          ones */
    int overlap_grade; /* within which a refined step counts atoms as overlapping */
    /* The errors of the products grow with the first picks, so a pursuit ends at this share of its
     * first level. */
    double range;
} Round;

static inline bool is_sparse(const Round *round) {
    return round->algorithm == DGTREALMP_ALG_SPARSE;
}

/* Where a run stands, and where it ends. Errors are shares of the signal's energy. */
typedef struct {
    Index iterations;
    double error;
    Index last_iteration;
    double target;
} Course;

/* When the run expects to halt, counted from the last pick that it was given. */
typedef struct {
    Index iterations;
    double energy;     /* that is then left in the whole period */
    double tolerance;  /* the lowest level of interest, as a share of the run's first */
    float first_level; /* 0 before the first pick */
    float least_level; /* only those above it are of interest */
    Course run;
    double signal_energy;
} Goal;

/* Moves the progress on, where `fraction` is done. With threads, hold the team's lock. */
static inline void note_progress(Team *team, Index iterations, double error, double fraction) {
    dgtrealmp_progress *progress = &team->progress;
    progress->iterations = iterations;
    if (error > 0) progress->errdb = fmin(to_decibels(error), 0);
    progress->fraction = fmin(fmax(progress->fraction, fraction), 0.99);
}

/* How much of a run is done. Iterations typically double for every 6 dB. */
static inline double fraction_done(const Course *run) {
    const double by_error = (sqrt(1 / run->error) - 1) / (sqrt(1 / run->target) - 1);
    return fmax((double)run->iterations / (double)run->last_iteration, by_error);
}

#endif
