#include "descent.h"

#include "annealing.h"

/* Below the level that they were graded for, kernels stay fine enough for this long. */
enum { LEEWAY = 2 * DEPTHS_PER_OCTAVE };

/* Even a forecast that has been corrected can be this far off. */
enum { APPROACH = DEPTHS_PER_OCTAVE / 3 };

/* A pick takes as long as the analysis of some hundred products. So few that they cost nothing
 * beside it are always made: the forecast is poor where there are few. Sparse atoms are fitted to
 * each other, so it is not free to leave some out. */
enum { PRODUCTS_PER_FREE_PICK = 4096 };

/* For the progress: a sweep that only refits takes about this share of a descent's time. */
#define REFIT_WORK 0.15

static bool suffices(const Descent *descent, Yield yield) {
    const Round *round = descent->segment->round;
    const Goal *goal = descent->goal;
    const double products = (double)(round->plan->span_length * round->plan->products_per_sample);
    const double least =
        is_sparse(round) ? 1
                         : fmin(products / PRODUCTS_PER_FREE_PICK, 1.5 * (double)goal->iterations);
    const double margin = from_decibels(round->schedule->margin_db +
                                        round->schedule->unseen_margin_db * descent->unseen);
    /* The iterations double where the energy falls to a quarter. */
    return yield.iterations >= least &&
           (yield.energy_left * margin <= goal->energy ||
            yield.iterations >= floor((double)goal->iterations * sqrt(margin)));
}

static bool has_arrived(const Descent *descent) {
    const int depth = descent->segment->depth;
    return suffices(descent, mg_forecast(descent->forecast, depth, &descent->own, depth));
}

/* The first depth past `too_shallow` that suffices, or the deepest. */
static int aim(const Descent *descent, const Yield *own, int too_shallow) {
    int enough = descent->deepest;
    if (own && has_arrived(descent)) enough = (int)smaller(enough, descent->segment->depth);
    for (too_shallow = (int)larger(too_shallow, descent->top); enough - too_shallow > 1;) {
        const int middle = (too_shallow + enough) / 2;
        const Yield yield = mg_forecast(descent->forecast, middle, own, descent->segment->depth);
        *(suffices(descent, yield) ? &enough : &too_shallow) = middle;
    }
    return enough;
}

static void grade_kernels(Descent *descent) {
    Segment *segment = descent->segment;
    const double error = segment->round->schedule->error_share * segment->round->coarseness;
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

/* Sums up the blocks. Their own account of the energy drifts, so it serves only for a few dB, and
 * not for refits. */
static int take_stock(Descent *descent, bool measures) {
    const Segment *segment = descent->segment;
    double removed = 0;
    descent->own.iterations = 0;
    for (const Block *block = segment->blocks; block < segment->blocks + segment->count; block++) {
        if (block->guesses) continue;
        descent->own.iterations += (double)block->iterations;
        if (block->iterations >= descent->meter->wanted)
            descent->full = fmaxf(descent->full, block->picks.items[block->picks.count - 1].level);
        removed += block->removed;
    }
    if (measures || descent->measured == 0 || descent->own.energy_left < descent->measured / 4) {
        TRY(mg_segment_energy(segment, &descent->measured));
        descent->removed = removed;
    }
    descent->own.energy_left = fmax(descent->measured - (removed - descent->removed), 0);
    return DGTREALMP_OK;
}

/* Sweeps to a depth, and aims again: from `rise` depths above it on. */
static int sweep_to(Descent *descent, int depth, int sweeps, int rise) {
    Segment *segment = descent->segment;
    const Schedule *schedule = segment->round->schedule;
    TRY(mg_sweep(segment, depth, sweeps));
    TRY(take_stock(descent, is_sparse(segment->round)));
    descent->aim = aim(descent, &descent->own, segment->depth - 1 - rise);
    descent->doubt = 0;
    grade_kernels(descent);
    const Yield yield = mg_forecast(descent->forecast, descent->aim, &descent->own, segment->depth);
    descent->meter->expected =
        (1 + yield.iterations) *
        (1 + REFIT_WORK * (schedule->annealing_sweeps + schedule->settling_sweeps));
    return DGTREALMP_OK;
}

static bool can_go_on(const Descent *descent) {
    return descent->full == 0 && descent->segment->depth < descent->segment->sound;
}

/* Follows the first aim, which may be far too deep where the forecast has missed a short sound.
 * Picks can be left out afterwards, so they go in one run; sparse atoms must stop in time. */
static int come_near(Descent *descent) {
    Segment *segment = descent->segment;
    const int almost = descent->aim - descent->doubt - APPROACH;
    int sweeps = (int)ceil_div(almost - segment->depth, segment->round->schedule->step);
    for (; is_sparse(segment->round) && sweeps > 1 && can_go_on(descent); sweeps--) {
        TRY(mg_sweep(segment, segment->depth + (almost - segment->depth) / sweeps, 1));
        TRY(take_stock(descent, false));
        if (has_arrived(descent)) return sweep_to(descent, segment->depth, 0, APPROACH);
    }
    return sweep_to(descent, almost, sweeps, 0);
}

/* Asks the forecast again after each sweep. */
static int approach(Descent *descent) {
    const Segment *segment = descent->segment;
    const int step = segment->round->schedule->step;
    while (can_go_on(descent) && segment->depth < descent->aim) {
        const int left = descent->aim - segment->depth;
        TRY(sweep_to(descent, segment->depth + (left > step ? (int)smaller(left / 2, step) : left),
                     1, 0));
    }
    return DGTREALMP_OK;
}

/* The sweeps that go no deeper. They lower the error, so the level may rise again. */
static int polish(Descent *descent) {
    Segment *segment = descent->segment;
    const Schedule *schedule = segment->round->schedule;
    for (int i = 0;
         i < schedule->annealing_sweeps + schedule->settling_sweeps && can_go_on(descent); i++) {
        if (i < schedule->annealing_sweeps) {
            TRY(mg_anneal(segment, i));
            descent->aim = segment->depth;
        } else {
            segment->refitting = schedule->ending;
            TRY(sweep_to(descent, (int)smaller(descent->aim, segment->depth + APPROACH), 1,
                         APPROACH));
        }
        descent->meter->refitted += REFIT_WORK * descent->own.iterations;
    }
    return approach(descent);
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
        TRY(sweep_to(descent, depth, 1, 0));
    }
    return DGTREALMP_OK;
}

int mg_descend(Descent *descent) {
    Segment *segment = descent->segment;
    const Schedule *schedule = segment->round->schedule;
    TRY(come_near(descent));
    segment->refitting = schedule->ending;
    TRY(approach(descent));
    TRY(polish(descent));
    const float least = descent->goal->least_level;
    return least > 0 && level_at(segment->depth) <= least ? sweep_clean(descent) : DGTREALMP_OK;
}
