#include "annealing.h"

#include "../pursuit/analysis.h"

/* The errors of so many updates add up, so the products are made anew after every few sweeps. */
enum { SWEEPS_PER_REFRESH = 10 };

/* Shrinkage lets weaker atoms in, so the floor is this much higher meanwhile. */
enum { RISE = 3 * DEPTHS_PER_OCTAVE / 4 };

typedef struct {
    Segment *segment;
    int parity;
} Job;

static int subtract_chosen(void *data, Index index, int worker) {
    const Job *job = data;
    Segment *segment = job->segment;
    Members *chosen = &segment->visitors[worker].pursuit.nearby;
    TRY(mg_support_list(&segment->support, &segment->stretch,
                        segment->blocks[2 * index + job->parity].samples, chosen));
    for (Index i = 0; i < chosen->count; i++)
        mg_stretch_subtract(&segment->stretch, chosen->items[i]->place,
                            chosen->items[i]->coefficients);
    return DGTREALMP_OK;
}

static int refresh(Segment *segment) {
    Team *team = &segment->round->plan->team;
    TRY(mg_analyze(&segment->stretch, &segment->round->residual, team));
    for (int side = 0; side < 2; side++)
        mg_subtract_in_margin(segment, side, &segment->known[side], 1);
    for (Job job = {segment, 0}; job.parity < 2; job.parity++)
        TRY(mg_team_run(team, (segment->count + 1 - job.parity) / 2, subtract_chosen, &job));
    return mg_segment_score(segment);
}

int mg_anneal(Segment *segment, int number) {
    const int sweeps = segment->round->schedule->annealing_sweeps;
    const float heat = 1 - (float)number / (float)sweeps;
    segment->refitting = (Refitting){
        .least_worth = 1.2f,
        .least_change = 0.02f,
        .relaxation = 1.7f,
        .shrinkage = 0.3f + 0.7f * heat,
        .noise = 0.1f + 0.35f * heat,
        .seed = (uint32_t)number,
    };
    if (number == 0) segment->depth -= RISE;
    TRY(mg_sweep(segment, segment->depth, 1));
    return (sweeps - 1 - number) % SWEEPS_PER_REFRESH == 0 ? refresh(segment) : DGTREALMP_OK;
}
