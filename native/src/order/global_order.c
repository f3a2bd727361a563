#include "global_order.h"

#include "../pursuit/analysis.h"

#include <float.h>

/* A sound pursuit raises scores for a few steps in a row. A long streak is errors feeding on
 * themselves, if picks are within this factor of the errors of truncation; further above those it
 * is the slow zigzag of a badly conditioned dictionary. */
enum { LONG_STREAK = 256 };
#define NEAR_THE_ERRORS 100

/* With more cells than this, each step lands outside the cache. */
enum { CACHED_CELLS = 16384 };

int mg_global_begin(GlobalOrder *order, const Round *round, Picks *picks) {
    Plan *plan = round->plan;
    mg_pursuit_done(&order->pursuit);
    *order = (GlobalOrder){
        .team = &plan->team,
        .stretch = order->stretch,
        .support = order->support,
        .pursuit = {.stretch = &order->stretch,
                    .algorithm = round->algorithm,
                    .picks = picks,
                    .level = INFINITY,
                    .support = &order->support,
                    .bounds = {0, plan->span_length}},
        .range = round->range,
        .sound = picks->count,
    };
    Stretch *stretch = &order->stretch;
    TRY(mg_stretch_place(stretch, plan, round->gram, round->pedantic, plan->span_start,
                         plan->span_length));
    TRY(mg_analyze(stretch, &round->residual, order->team));
    search_rebuild(&stretch->search, plan->simd);
    return refines_steps(round->algorithm)
               ? mg_support_begin(&order->support, stretch, round->overlap_grade)
               : DGTREALMP_OK;
}

/* Sets the level for the next step, or ends the round there. */
static void descend(GlobalOrder *order, float score) {
    const Index most_steps = MOST_STEPS_PER_SAMPLE * order->stretch.length + MOST_STEPS_BESIDES;
    if (order->steps == 0) order->first_level = score;
    if (score < order->pursuit.level) order->pursuit.level = score;
    order->streak = 0;
    order->ended = score < LEAST_SCORE || score < order->range * order->first_level ||
                   order->steps > most_steps;
}

static bool runs_away(const GlobalOrder *order) {
    const double errors = NEAR_THE_ERRORS * fmax(order->stretch.gram->threshold, FLT_EPSILON);
    return order->pursuit.level < errors * errors * order->first_level;
}

static int step_at_the_best(GlobalOrder *order) {
    const Stretch *stretch = &order->stretch;
    const Place place = mg_stretch_best(stretch);
    if (order->pursuit.algorithm == DGTREALMP_ALG_MP && stretch->periodic &&
        stretch->search.leaves > CACHED_CELLS) {
        mg_stretch_look_ahead(stretch, place);
    }
    return mg_step(&order->pursuit, place);
}

/* Takes about so many steps: it never stops within a streak, which may have to be given back. */
static int pursue(GlobalOrder *order, Index steps) {
    Pursuit *pursuit = &order->pursuit;
    for (; !order->ended; order->steps++, steps--) {
        const float score = search_best(&order->stretch.search);
        if (score > pursuit->level && order->streak < LONG_STREAK) {
            order->streak++;
        } else if (score > pursuit->level && runs_away(order)) {
            pursuit->picks->count = order->sound;
            order->ended = true;
        } else if (steps <= 0) {
            break;
        } else {
            descend(order, score);
        }
        if (order->ended) break;

        const int stepped = step_at_the_best(order);
        TRY(stepped);
        order->ended = !stepped;
        if (order->streak == 0) order->sound = pursuit->picks->count;
    }
    return DGTREALMP_OK;
}

int mg_global_extend(GlobalOrder *order, const Goal *goal) {
    const Pursuit *pursuit = &order->pursuit;
    note_progress(order->team, goal->run.iterations, goal->run.error, fraction_done(&goal->run));
    TRY(mg_team_poll(order->team));
    const Index picks = pursuit->picks->count;
    const Index iterations = pursuit->iterations;
    TRY(pursue(order, smaller(goal->iterations, STEPS_PER_POLL)));
    return mg_team_hold(order->team, pursuit->picks->count - picks,
                        pursuit->iterations - iterations);
}

void mg_global_done(GlobalOrder *order) {
    mg_stretch_done(&order->stretch);
    mg_support_done(&order->support);
    mg_pursuit_done(&order->pursuit);
    *order = (GlobalOrder){0};
}
