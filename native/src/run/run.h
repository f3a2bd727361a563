/* One decomposition (the paper's Algorithm 2). It goes in rounds, each from one analysis of the
 * residual to the next. stopping.c takes an order's picks and applies the stopping rules; reset.c
 * measures wherever that halts, and decides how to go on. */
#ifndef MG_RUN_H
#define MG_RUN_H

#include "../order/global_order.h"
#include "../order/local_order.h"
#include "atom_count.h"
#include "atoms.h"

/* The run ends at most this far beyond its target, unless a single step carries it further. */
#define LANDING_DB 0.02

/* The truth after so many picks. */
typedef struct {
    Index picks;
    double error;  /* the residual's energy in the caller's samples */
    double energy; /* in the whole period, which is what picks lower */
} Checkpoint;

typedef struct {
    Plan *plan;
    const Gram *gram;
    Settings settings;
    Message *message;
    int status;

    Residual residual;
    Atoms atoms; /* with the residual, as of `measured` */
    Checkpoint measured;
    Entries entries;
    double signal_energy;

    Picks picks;
    Index taken; /* the picks that count; the rest were made ahead */
    Index iterations;
    AtomCount distinct; /* of the picks taken, where the atoms are limited */
    double estimate;    /* of the energy in the whole period */
    double aim;         /* the estimate at which to measure */
    double unseen;      /* energy that the products of the last round did not show */

    dgtrealmp_alg algorithm; /* plain pursuit takes over where the sparse algorithm fails */
    bool local;
    GlobalOrder global_order;
    LocalOrder local_order;
    Gram own_gram; /* in place of a `gram` that is too coarse, or for the other order */
    Checkpoint round_start;
    Index iterations_before; /* those of earlier rounds */
    Index short_of_target;   /* the most picks that were measured and did not meet it */
    Index resets, resets_capacity;
    double *reset_errors;
} Run;

int mg_run_init(Run *run, Plan *plan, const Gram *gram, const Settings *settings, Message *message);
void mg_run_done(Run *run);

/* The residual has begun, on arrays that last until the run is left. */
int mg_run_begin(Run *run, dgtrealmp_order order);

/* Counts the distinct atoms of the picks taken anew. */
int mg_run_recount(Run *run);

/* Brings the atoms, the approximation and `measured` to the first `picks` picks. */
int mg_run_measure(Run *run, Index picks);

/* The run has ended, and been measured. Frees a long log of picks, since the caller is about to
 * copy the atoms. A short one stays for the next run. */
void mg_run_end(Run *run);

int mg_run_begin_round(Run *run, Checkpoint start);

int mg_run_cut_kernels(Run *run, double threshold);

/* Takes the estimate from a measurement that fell short of the target. */
void mg_run_trust(Run *run, Checkpoint truth);

static inline const Gram *gram_of(const Run *run) {
    return run->own_gram.count > 0 ? &run->own_gram : run->gram;
}

static inline bool may_reset(const Run *run) {
    return run->settings.reset != DGTREALMP_RESET_NEVER;
}
static inline double target_of(const Run *run) { return run->settings.target * run->signal_energy; }

#endif
