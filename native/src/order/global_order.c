#include "global_order.h"

#include "../pursuit/analysis.h"

typedef struct {
    const Stretch *stretch;
    const Residual *residual;
} Job;

static int analyze(void *data, Index piece, int worker) {
    const Job *job = data;
    return mg_analyze_piece(job->stretch, job->residual, piece, worker);
}

int mg_global_begin(GlobalOrder *order, const Round *round, Picks *picks) {
    Plan *plan = round->plan;
    Stretch *stretch = &order->stretch;
    TRY(mg_stretch_place(stretch, plan, round->gram, round->pedantic, plan->span_start,
                         plan->span_length));
    Job job = {stretch, &round->residual};
    TRY(mg_team_run(&plan->team, pieces_of(stretch), analyze, &job));
    search_rebuild(&stretch->search, plan->simd);
    return mg_pursuit_begin(&order->pursuit, round, stretch, picks);
}

int mg_global_extend(GlobalOrder *order, const Goal *goal) {
    note_progress(order->pursuit.team, goal->run.iterations, goal->run.error,
                  fraction_done(&goal->run));
    TRY(mg_team_poll(order->pursuit.team));
    return mg_pursue(&order->pursuit, 0, smaller(goal->iterations, STEPS_PER_POLL));
}

void mg_global_done(GlobalOrder *order) {
    mg_stretch_done(&order->stretch);
    mg_pursuit_done(&order->pursuit);
    *order = (GlobalOrder){0};
}
