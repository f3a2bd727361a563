/* What the caller has asked for. The functions in api/ check it as it comes in. */
#ifndef MG_JOB_H
#define MG_JOB_H

#include "../base/message.h"
#include "../dictionary/recipe.h"
#include "../simd/simd.h"

#define MAX_CHANNELS DGTREALMP_MAX_CHANNELS

/* Levels are ratios of energies, not decibels. */
typedef struct {
    double target;
    double tolerance;
    bool tolerance_restarts; /* at each reset */
    double min_magnitude;    /* of a product, in the caller's units; 0 for none */
    Index max_iterations;    /* negative: the padded length */
    Index max_atoms;
    double kernel_threshold;
    dgtrealmp_alg algorithm;
    int effort;
    bool pedantic;
    dgtrealmp_edges edges;
    dgtrealmp_detrend detrend;
    int channels;
    dgtrealmp_phaseconv phase;
    dgtrealmp_resetmode reset;
    Index reset_iterations;
    double reset_fall;
    dgtrealmp_order order;
    bool order_is_chosen;          /* by the caller, and not by the algorithm */
    Index span_start, span_length; /* where atoms may be centred; a length of 0 is everywhere */
    int threads;
    dgtrealmp_executor executor;
    Index max_memory;
} Settings;

struct dgtrealmp_parbuf {
    Recipe recipes[MAX_DICTIONARIES];
    int count;
    Settings settings;
    const Simd *simd;
    Message message;
};

/* In local order a small pick takes less of a kernel, and a large one more, than the caller's
 * threshold says. Without resets nothing would make up for that, so the threshold holds for all. */
static inline bool grades_kernels(const Settings *settings, dgtrealmp_order order) {
    return order == DGTREALMP_ORDER_LOCAL && settings->reset != DGTREALMP_RESET_NEVER;
}

/* Single-precision products gain nothing from a finer kernel than this. */
#define FINEST_THRESHOLD 1e-7

/* The threshold at which the whole kernels are cut. */
static inline double threshold_for(const Settings *settings, dgtrealmp_order order) {
    const double given = settings->kernel_threshold;
    return grades_kernels(settings, order) ? fmin(given, fmax(given / 10, FINEST_THRESHOLD))
                                           : given;
}

/* The padded length of a signal, or an error for a length or a job that has none. */
Index mg_padded_length(dgtrealmp_parbuf *parbuf, Index length);

#endif
