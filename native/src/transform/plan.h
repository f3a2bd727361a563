/* Dictionaries fitted to a signal length, and the means to work with them. */
#ifndef MG_PLAN_H
#define MG_PLAN_H

#include "../base/sort.h"
#include "../base/team.h"
#include "../dictionary/dictionary.h"
#include "job.h"

/* One worker's scratch memory. */
typedef struct {
    FftSpace fft;
    float *samples; /* a piece of the residual, for each channel */
    double *wave;   /* one period of a frame's sinusoids */
    Entries spare;  /* for sorting */
} Workspace;

typedef struct {
    Dictionary *dictionaries;
    int count;
    Index largest_hop, largest_fft_size;
    Index products_per_sample; /* over all dictionaries, rounded up */
    Index reach;               /* no window extends further from its centre */

    Index length;                  /* the caller's samples */
    Index period;                  /* the padded length */
    Index span_start, span_length; /* where atoms may be centred: multiples of every hop */
    dgtrealmp_edges edges;
    bool periodic; /* the span is the period, and its ends meet */
    int channels;

    /* Work is cut up the same way whatever the number of threads, so that no sum depends on it.
     * Analysis goes by pieces; synthesis and measurement go by sections. */
    Index piece, section, sections;

    const Simd *simd;
    Team team;
    Workspace *workspaces;
} Plan;

int mg_plan_init(Plan *plan, dgtrealmp_parbuf *parbuf, Index length);
void mg_plan_done(Plan *plan);

/* The sizes alone of the plan for a valid length. It owns nothing. */
Plan mg_plan_outline(dgtrealmp_parbuf *parbuf, Index length);

/* Changes to a valid length and to other settings, for which the dictionaries are the same. */
void mg_plan_refit(Plan *plan, dgtrealmp_parbuf *parbuf, Index length);

/* The frames of a dictionary that the edges allow. Those before the start are negative. */
Interval mg_allowed_frames(const Plan *plan, int dictionary);

/* Allocates a worker's scratch memory when it first asks. */
int mg_plan_workspace(const Plan *plan, int worker, Workspace **workspace);

/* The fewest samples that are whole rows of cells in every dictionary. */
static inline Index grain_of(const Plan *plan) { return CELL_FRAMES * plan->largest_hop; }

/* The samples that a piece needs of each channel: its own, and `reach` more on each side. */
static inline Index piece_stride(const Plan *plan) { return plan->piece + 2 * plan->reach; }

static inline Index section_length(const Plan *plan, Index section) {
    return smaller(plan->section, plan->length - section * plan->section);
}

static inline Index frames_of(const Plan *plan, int dictionary) {
    return plan->period / plan->dictionaries[dictionary].hop;
}

#endif
