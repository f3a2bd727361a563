#include "descent.h"

#include "sweep.h"

/* An update may leave an error of this share of the last level's product. */
#define ERROR_SHARE 0.05

/* Below the level that they were graded for, kernels stay fine enough for this long. */
enum { LEEWAY = 2 * DEPTHS_PER_OCTAVE };

/* Even a forecast that has been corrected can be this far off. */
enum { APPROACH = DEPTHS_PER_OCTAVE / 3 };

/* A segment goes this far beyond the forecast, and further for the share that has not been seen. */
#define MARGIN_DB 0.08
#define UNSEEN_MARGIN_DB 0.3

/* A pick takes as long as the analysis of some hundred products. So few that they cost nothing
 * beside it are always made: the forecast is poor where there are few. */
enum { PRODUCTS_PER_FREE_PICK = 4096 };

static bool suffices(const Descent *descent, Yield yield) {
    const Plan *plan = descent->segment->round->plan;
    const Goal *goal = descent->goal;
    const double free =
        fmin((double)(plan->span_length * plan->products_per_sample) / PRODUCTS_PER_FREE_PICK,
             1.5 * (double)goal->iterations);
    const double margin = from_decibels(MARGIN_DB + UNSEEN_MARGIN_DB * descent->unseen);
    /* The iterations double where the energy falls to a quarter. */
    return yield.iterations >= free &&
           (yield.energy_left * margin <= goal->energy ||
            yield.iterations >= (double)goal->iterations * sqrt(margin));
}

/* The first depth past `too_shallow` that suffices, or the deepest. */
static int aim(const Descent *descent, const Yield *own, int too_shallow) {
    const int reached = descent->segment->depth;
    int enough = descent->deepest;
    for (too_shallow = (int)larger(too_shallow, descent->top); enough - too_shallow > 1;) {
        const int middle = (too_shallow + enough) / 2;
        *(suffices(descent, mg_forecast(descent->forecast, middle, own, reached)) ? &enough
                                                                                  : &too_shallow) =
            middle;
    }
    return enough;
}

static void grade_kernels(Descent *descent) {
    Segment *segment = descent->segment;
    const double error = ERROR_SHARE * segment->round->coarseness;
    const int depth = (int)smaller(descent->aim + descent->doubt, descent->deepest);
    if (error == 0) return;
    segment->stretch.precision = (float)(1 / (error * error * level_at(depth)));
    descent->deepest = (int)smaller(descent->deepest, depth + LEEWAY);
}

void mg_descent_begin(Descent *descent) {
    descent->aim = aim(descent, NULL, 0);
    descent->doubt = descent->forecast->actual.iterations > 0 ? 0 : DEPTHS_PER_OCTAVE;
    grade_kernels(descent);
}

/* The picks' own account of the energy drifts, so it serves only for a few dB. */
static int sweep_to(Descent *descent, int depth) {
    Segment *segment = descent->segment;
    const bool measures =
        descent->measured == 0 || descent->own.energy_left < descent->measured / 4;
    TRY(mg_sweep(segment, depth));
    double removed = 0;
    descent->own.iterations = 0;
    for (const Block *block = segment->blocks; block < segment->blocks + segment->count; block++) {
        if (block->guesses) continue;
        descent->own.iterations += (double)block->iterations;
        if (block->iterations >= descent->goal->iterations)
            descent->full = fmaxf(descent->full, block->picks.items[block->picks.count - 1].level);
        removed += block->removed;
    }
    if (measures) {
        TRY(mg_segment_energy(segment, &descent->measured));
        descent->removed = removed;
    }
    descent->own.energy_left = fmax(descent->measured - (removed - descent->removed), 0);
    return DGTREALMP_OK;
}

/* Lazy scores can miss an atom, and a visit can leave one waiting. A floor that the caller has set
 * holds for all. */
static int sweep_clean(Descent *descent) {
    Segment *segment = descent->segment;
    const int depth = segment->depth;
    for (double before = -1; descent->own.iterations > before && segment->sound >= depth;) {
        before = descent->own.iterations;
        TRY(mg_segment_score(segment));
        segment->depth--;
        TRY(sweep_to(descent, depth));
    }
    return DGTREALMP_OK;
}

int mg_descend(Descent *descent) {
    Segment *segment = descent->segment;
    /* It comes near in one go, and then asks the forecast again after each sweep. */
    int next = descent->aim - descent->doubt - APPROACH;
    do {
        TRY(sweep_to(descent, next));
        descent->aim = aim(descent, &descent->own, segment->depth - 1);
        descent->doubt = 0;
        grade_kernels(descent);
        descent->meter->expected =
            1 +
            mg_forecast(descent->forecast, descent->aim, &descent->own, segment->depth).iterations;
        const int left = descent->aim - segment->depth;
        next = segment->depth +
               (left > DEPTHS_PER_SWEEP ? (int)smaller(left / 2, DEPTHS_PER_SWEEP) : left);
    } while (descent->full == 0 && segment->depth < smaller(descent->aim, segment->sound));
    const float least = descent->goal->least_level;
    return least > 0 && level_at(segment->depth) <= least ? sweep_clean(descent) : DGTREALMP_OK;
}
