#include "local_order.h"

/* Segments may end this far apart. Beyond that, a new round is worth more than it costs. */
enum { SLACK = DEPTHS_PER_OCTAVE / 2 };

void mg_local_begin(LocalOrder *order, const Round *round, Picks *picks) {
    order->round = *round;
    order->picks = picks;
    order->pursued = false;
}

static float end_of_range(const LocalOrder *order) {
    return fmaxf((float)(order->round.range * order->first_level), LEAST_SCORE);
}

/* The lowest level that the run has a use for, and that the products can be trusted to. */
static float lowest_level(const LocalOrder *order, const Goal *goal) {
    const float first =
        goal->first_level > 0 ? goal->first_level : level_at(depth_of(order->first_level));
    const float wanted =
        fmaxf((float)(goal->tolerance * first), nextafterf(goal->least_level, INFINITY));
    return fmaxf(wanted, end_of_range(order));
}

/* Bounds the descent, and grades the kernels for it. */
static void prepare(LocalOrder *order, Descent *descent) {
    Segment *segment = &order->segment;
    const Round *round = &order->round;
    order->first_level = fmaxf(order->first_level, mg_best_score(segment, segment->own));
    segment->lowest = lowest_level(order, descent->goal);
    descent->top = depth_of(order->first_level);
    /* Products that are all below this leave less energy than the goal allows. */
    const int certain = depth_of((float)(descent->goal->energy / (double)round->plan->period));
    descent->deepest = (int)smaller(larger(certain, descent->top + 2 * DEPTHS_PER_OCTAVE),
                                    smaller(depth_of(segment->lowest), order->last_depth));
    mg_descent_begin(descent);
}

/* Moves the picks of a segment to those of the round, but for its guesses. */
static int keep_picks(LocalOrder *order, Record *record) {
    Segment *segment = &order->segment;
    Picks *made = &order->made;
    for (Block *block = segment->blocks; block < segment->blocks + segment->count; block++) {
        TRY(mg_block_finish(segment->visitors, block, level_at(segment->depth)));
        const Picks *picks = &block->picks;
        order->removed += block->removed;
        if (block->guesses && order->round.coarseness == 0) {
            order->removed += mg_subtract_in_margin(segment, block > segment->blocks, picks, -1);
        }
        if (block->guesses || picks->count == 0) continue;
        TRY(picks_reserve(made, picks->count));
        memcpy(made->items + made->count, picks->items, (size_t)picks->count * sizeof(Pick));
        const Interval kept = {made->count, made->count + picks->count};
        made->count = kept.end;
        if (block->samples.start == segment->own.start) record->edges[0] = kept;
        if (block->samples.end == segment->own.end) record->edges[1] = kept;
    }
    record->done = true;
    return DGTREALMP_OK;
}

/* Notes how deep the segment's picks are complete, and so how deep those of all can count. */
static void note_floor(LocalOrder *order, float full) {
    const Segment *segment = &order->segment;
    const float swept =
        fmaxf(level_at((int)smaller(segment->depth, segment->sound)), segment->lowest);
    const bool ran_away = segment->sound < segment->depth;
    const float best = ran_away ? swept : mg_best_score(segment, segment->own);
    const float floor = full > 0 ? full : fminf(nextafterf(swept, 0), best);
    order->floor = fmaxf(order->floor, floor);
    order->last_depth =
        (int)smaller(smaller(order->last_depth, segment->sound), depth_of(floor) + SLACK);
    order->exhausted |= ran_away;
}

static int pursue_segment(LocalOrder *order, Index index, Descent descent) {
    const Round *round = &order->round;
    Segment *segment = &order->segment;
    const Record *neighbours[2];
    Margin margins[2];
    for (int side = 0; side < 2; side++) {
        neighbours[side] = &order->records[modulo(index + 2 * side - 1, order->count)];
        margins[side] = !mg_has_neighbour(round->plan, index, side) ? NO_MARGIN
                        : neighbours[side]->done                    ? KNOWN
                                                                    : GUESSED;
    }
    TRY(mg_segment_begin(segment, round, mg_segment_samples(round, index), margins, &order->meter));
    mg_forecast_open(&order->forecast, index);
    prepare(order, &descent);
    for (int side = 0; side < 2; side++) {
        const Interval edge = neighbours[side]->edges[1 - side];
        const bool known = margins[side] == KNOWN && edge.end > edge.start;
        segment->known[side] =
            known ? (Picks){order->made.items + edge.start, edge.end - edge.start, 0} : (Picks){0};
        mg_subtract_in_margin(segment, side, &segment->known[side], 1);
    }
    segment->depth = depth_of(mg_best_score(segment, (Interval){0, segment->stretch.length})) - 1;
    TRY(mg_descend(&descent));

    note_floor(order, descent.full);
    const Index before = order->made.count;
    TRY(keep_picks(order, &order->records[index]));
    const Index spare = is_sparse(round) ? 0 : order->made.count - before;
    mg_forecast_close(&order->forecast, order->made.items + before, spare, descent.own,
                      segment->depth);
    return DGTREALMP_OK;
}

/* Hands the run the picks that count, by falling level. */
static int merge(LocalOrder *order, Index next[DEPTHS]) {
    const Picks *made = &order->made;
    Picks *picks = order->picks;
    double claimed = 0;
    for (Index i = 0; i < made->count; i++) {
        next[depth_of(made->items[i].level)]++;
        claimed += made->items[i].energy;
    }
    order->shown += claimed;
    order->counted += claimed;
    Index end = picks->count;
    for (int depth = 0; depth <= order->last_depth; depth++) {
        end += next[depth];
        next[depth] = end - next[depth];
    }
    TRY(picks_reserve(picks, end - picks->count));
    for (Index i = 0; i < made->count; i++) {
        const int depth = depth_of(made->items[i].level);
        if (depth <= order->last_depth) picks->items[next[depth]++] = made->items[i];
    }
    picks->count = end;
    return DGTREALMP_OK;
}

/* Puts first the segments with the most to do, which are the best guide to the rest. */
static int rank_segments(LocalOrder *order, const Goal *goal) {
    const Forecast *forecast = &order->forecast;
    int depth = DEPTHS / 4;
    Yield all = mg_model(&forecast->rest, depth);
    while (depth < DEPTHS - DEPTHS_PER_OCTAVE && all.energy_left > goal->energy &&
           all.iterations < (double)goal->iterations) {
        all = mg_model(&forecast->rest, depth += DEPTHS_PER_OCTAVE / 2);
    }
    Course after = goal->run;
    after.iterations += (Index)all.iterations;
    after.error = all.energy_left / goal->signal_energy;
    const double fraction = fraction_done(&goal->run);
    Team *team = &order->round.plan->team;
    order->meter = (Meter){
        .team = team,
        .run = goal->run,
        .fraction = fraction,
        .share = fmin(fraction_done(&after), 1) - fraction,
        .expected = all.iterations + 1,
        .wanted = is_sparse(&order->round) ? INDEX_MAX : goal->iterations,
    };

    TRY(picks_reserve(&order->made, (Index)fmin(1.2 * all.iterations * order->round.plan->channels,
                                                (double)team->most_picks)));
    TRY(mg_entries_reserve(&order->ranking, order->count));
    for (Index i = 0; i < order->count; i++) {
        const float work = (float)mg_model(&forecast->histograms[i], depth).iterations;
        order->ranking.memory[i] = (Entry){(uint64_t)depth_of(work), {i}};
    }
    return mg_sort(order->ranking.memory, order->count, &order->spare);
}

int mg_local_pursue(LocalOrder *order, const Goal *goal) {
    const Round *round = &order->round;
    const Index count = order->count = mg_segment_count(round->plan);
    order->pursued = true;
    order->exhausted = false;
    order->floor = order->first_level = 0;
    order->removed = 0;
    order->last_depth = DEPTHS - 1;
    order->made.count = 0;
    TRY(RESERVE(order->records, order->capacity, 0, count));
    memset(order->records, 0, (size_t)count * sizeof *order->records);
    TRY(mg_forecast_begin(&order->forecast, round));
    TRY(rank_segments(order, goal));

    const double start = round->residual.energy + round->residual.padding_energy;
    for (Index i = 0; i < count; i++) {
        const double unseen = 1 - (double)(i + 1) / (double)count;
        TRY(pursue_segment(order, order->ranking.memory[i].item.index,
                           (Descent){.segment = &order->segment,
                                     .forecast = &order->forecast,
                                     .goal = goal,
                                     .meter = &order->meter,
                                     .unseen = unseen}));
        order->meter.run.error =
            (order->forecast.actual.energy_left + unseen * start) / goal->signal_energy;
    }
    order->last_depth = (int)smaller(order->last_depth, depth_of(end_of_range(order)));
    /* Sparse segments make up for each other, so all their atoms count. */
    if (is_sparse(round)) order->last_depth = DEPTHS - 1;
    order->exhausted |= order->floor < end_of_range(order);
    order->shown = order->forecast.actual.energy_left;
    order->counted = start - order->removed;

    Index *next = NULL;
    TRY(ALLOCATE_ZEROS(next, DEPTHS));
    const int status = merge(order, next);
    mg_release(next);
    picks_done(&order->made);
    return status;
}

void mg_local_done(LocalOrder *order) {
    mg_segment_done(&order->segment);
    mg_forecast_done(&order->forecast);
    mg_entries_done(&order->ranking);
    mg_entries_done(&order->spare);
    mg_release(order->records);
    picks_done(&order->made);
    *order = (LocalOrder){0};
}
