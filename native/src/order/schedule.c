#include "schedule.h"

#include "depth.h"

/* Steps of 1.5 dB: twice that is hardly faster, and costs atoms. An atom's neighbours in its own
 * dictionary often score almost alike, so that small errors would choose among them. */
#define GREEDY                                                                                     \
    .step = DEPTHS_PER_OCTAVE / 2, .own_grades = 7, .margin_db = 0.08, .unseen_margin_db = 0.3

static const Schedule plain = {GREEDY, .error_share = 0.05};

/* Its step is dozens of small updates, whose errors add up. */
static const Schedule self_projected = {GREEDY, .error_share = 0.005};

/* These come from a search on music, speech and noise, for the fewest atoms in a given time. */
static const Schedule efforts[] = {
    {
        .step = 24,
        .error_share = 0.05,
        .margin_db = 0.02,
        .descending = {.least_worth = 0.8f, .least_change = 0.2f, .relaxation = 1.2f},
        .ending = {.least_worth = 0.8f, .least_change = 0.05f, .relaxation = 1.3f},
        .settling_sweeps = 1,
    },
    {
        .step = 9,
        .error_share = 0.025,
        .margin_db = 0.02,
        .descending = {.least_worth = 2, .least_change = 0.1f, .relaxation = 1.7f},
        .ending = {.least_worth = 1.5f, .least_change = 0.01f, .relaxation = 1.4f},
        .settling_sweeps = 4,
    },
    {
        .step = 8,
        .error_share = 0.015,
        .margin_db = 0.02,
        /* Nearly soft thresholding, under which even a strong atom yields to better ones. */
        .descending = {.least_worth = 1,
                       .least_change = 0.01f,
                       .relaxation = 1.8f,
                       .shrinkage = 1,
                       .softness = 0.4f},
        .ending = {.least_worth = 1, .least_change = 0.01f, .relaxation = 1.4f},
        .annealing_sweeps = 36,
        .settling_sweeps = 6,
    },
};

const Schedule *mg_schedule(dgtrealmp_alg algorithm, int effort) {
    if (algorithm == DGTREALMP_ALG_SPARSE) return &efforts[effort - 1];
    return algorithm == DGTREALMP_ALG_SELFPROJECTED ? &self_projected : &plain;
}
