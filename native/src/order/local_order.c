#include "local_order.h"

#include "merge.h"

/* A stretch with this many picks asks the forecast, however far it is from the usual depth. */
enum { SURPRISING_PICKS = 2048 };

bool mg_local_applies(const Plan *plan) { return mg_territory_count(plan) > 0; }

/* The energy of these samples, taking that of a section as evenly spread. */
static double energy_between(const Round *round, Index start, Index end) {
    const Plan *plan = round->plan;
    double energy = start < 0 || end > plan->length ? round->residual.padding_energy : 0;
    for (Index at = start; at < end;) {
        const Index wrapped = modulo(at, plan->period);
        const Index section = wrapped / plan->section;
        Index run = plan->period - wrapped;
        if (wrapped < plan->length) {
            const Index length = section_length(plan, section);
            run = smaller(section * plan->section + length - wrapped, end - at);
            energy += round->residual.energies[section] * (double)run / (double)length;
        }
        at += run;
    }
    return energy;
}

static void drop_territories(LocalOrder *order) {
    for (Index i = 0; i < order->count; i++) picks_done(&order->territories[i].longer);
    mg_release(order->territories);
    mg_release(order->schedule);
    order->territories = NULL;
    order->schedule = NULL;
    order->count = 0;
}

static int divide(LocalOrder *order, const Plan *plan, Index count) {
    drop_territories(order);
    TRY(ALLOCATE(order->schedule, count));
    TRY(ALLOCATE_ZEROS(order->territories, count));
    order->count = count;
    for (Index i = 0; i < count; i++) {
        order->territories[i].start = mg_territory_start(plan, i, count);
        order->territories[i].end = mg_territory_start(plan, i + 1, count);
    }
    return DGTREALMP_OK;
}

int mg_local_begin(LocalOrder *order, const Round *round, Picks *picks) {
    const Plan *plan = round->plan;
    if (!order->desks) TRY(ALLOCATE_ZEROS(order->desks, plan->team.threads));
    order->desk_count = plan->team.threads;
    TRY(divide(order, plan, mg_territory_count_for(plan, &round->residual)));
    TRY(mg_forecast_begin(&order->forecast, order->count));
    TRY(mg_sorter_reserve(&order->sorter, order->count));
    mg_shelf_clear(&order->shelf);
    order->round = *round;
    order->picks = picks;
    order->released = order->usual_depth = 0;
    order->first_level = order->end_level = 0;

    const Index reach = mg_guessing_margin(plan) + 3 * plan->reach;
    for (Index i = 0; i < order->count; i++) {
        Territory *territory = &order->territories[i];
        const double energy = energy_between(round, territory->start, territory->end);
        const bool silent =
            energy_between(round, territory->start - reach, territory->end + reach) == 0;
        territory->depth = silent ? BOTTOM : 0;
        order->forecast.profiles[i].energy = energy;
        /* The loudest go first: they are the best models, and take longest. */
        order->sorter.memory[i] =
            (Entry){(uint64_t)(i % 2) << 32 | largest_first((float)energy), i};
    }
    const Entry *sorted = mg_sort(&order->sorter, order->count);
    for (Index i = 0; i < order->count; i++) order->schedule[i] = sorted[i].item;
    return DGTREALMP_OK;
}

/* Whether a territory may stop at `depth`. The caller holds the lock. */
static bool deep_enough(const LocalOrder *order, int depth, bool with_room) {
    const Goal *goal = &order->goal;
    const float first_level = goal->first_level > 0 ? goal->first_level : order->first_level;
    if (depth <= order->released) return false;
    return depth == BOTTOM || level_at(depth) <= order->end_level ||
           level_at(depth - 1) < goal->tolerance * first_level ||
           mg_forecast_suffices(&order->forecast, depth, with_room);
}

/* Pursues down to `depth`; to what the replays of an odd territory there need, for an even one. */
static int pursue_to(const LocalOrder *order, Index index, Pursuit *pursuit, int depth) {
    const float floor = level_at(depth) * (index % 2 == 0 ? REPLAY_LEAD : 1);
    while (!mg_pursuit_is_below(pursuit, floor)) {
        const Index before = pursuit->steps;
        TRY(mg_pursue(pursuit, floor, STEPS_PER_POLL));
        if (before / STEPS_PER_POLL != pursuit->steps / STEPS_PER_POLL) {
            TRY(mg_team_poll(&order->round.plan->team));
        }
    }
    return DGTREALMP_OK;
}

/* Goes down depth by depth, at most to `limit`, until the forecast is content. */
static int descend(LocalOrder *order, Index index, Desk *desk, int limit) {
    Team *team = &order->round.plan->team;
    Territory *territory = &order->territories[index];
    const Pursuit *pursuit = &desk->pursuit;
    const int top = depth_of(search_best(&desk->stretch.search));
    int depth = (int)smaller(larger(top - 1, 1), limit);
    /* Asking takes a pass over all territories, so it waits until an end is plausible. */
    Index surprising = SURPRISING_PICKS;
    for (bool enough = false; !enough; depth++) {
        TRY(pursue_to(order, index, &desk->pursuit, depth));
        const Yield yield = {(float)pursuit->iterations,
                             (float)mg_gauge_read(&desk->gauge, pursuit)};

        lock(&team->lock);
        mg_forecast_report(&order->forecast, index, depth, yield);
        order->first_level = fmaxf(order->first_level, pursuit->first_level);
        if (pursuit->ended) {
            order->end_level = fmaxf(order->end_level, pursuit->level);
            enough = true;
        } else if (depth > territory->depth &&
                   (depth + 2 >= order->usual_depth || desk->picks.count > surprising)) {
            surprising = larger(surprising, 2 * desk->picks.count);
            enough = deep_enough(order, depth, true);
            if (enough && yield.iterations > 0) order->usual_depth = depth;
        }
        unlock(&team->lock);
        enough = enough || depth == limit;
        if (enough) territory->depth = pursuit->ended ? limit : depth;
    }
    return DGTREALMP_OK;
}

/* The caller holds the lock. */
static void report_progress(LocalOrder *order) {
    const Course *before = &order->goal.run;
    const Yield start = mg_forecast_known(&order->forecast, order->released);
    const Yield now = mg_forecast_known(&order->forecast, BOTTOM);
    const Index ahead = smaller((Index)(now.iterations - start.iterations), order->goal.iterations);
    const double fall = fmax(now.energy_left / start.energy_left, order->goal.fall);
    const double swept = fmin((double)++order->visits / (double)order->count, 1);
    Course after = *before;
    after.iterations += (Index)((double)ahead / swept);
    after.error *= fall;
    note_progress(&order->round.plan->team, before->iterations + ahead, after.error,
                  fraction_done(before) +
                      swept * (fmin(fraction_done(&after), 1) - fraction_done(before)));
}

static int visit(LocalOrder *order, Index index, int worker) {
    Team *team = &order->round.plan->team;
    Territory *territory = &order->territories[index];
    const Territory *const neighbours[2] = {&order->territories[modulo(index - 1, order->count)],
                                            &order->territories[(index + 1) % order->count]};
    const bool odd = index % 2 == 1;
    const int limit = odd ? (int)smaller(neighbours[0]->depth, neighbours[1]->depth) : BOTTOM;
    lock(&team->lock);
    const bool enough = territory->depth >= limit || deep_enough(order, territory->depth, false);
    unlock(&team->lock);
    if (enough) return DGTREALMP_OK;

    Desk *desk = &order->desks[worker];
    TRY(mg_desk_open(desk, &order->round, territory, odd ? neighbours : NULL, worker));
    TRY(descend(order, index, desk, limit));
    TRY(mg_desk_close(desk, territory, &order->shelf));
    lock(&team->lock);
    report_progress(order);
    unlock(&team->lock);
    return DGTREALMP_OK;
}

static int visit_even(void *data, Index turn, int worker) {
    LocalOrder *order = data;
    return visit(order, order->schedule[turn], worker);
}

static int visit_odd(void *data, Index turn, int worker) {
    LocalOrder *order = data;
    return visit(order, order->schedule[order->count / 2 + turn], worker);
}

/* Hands the run all picks down to the depth that every territory has reached, by falling level. */
static int release(LocalOrder *order) {
    int depth = BOTTOM;
    for (Index i = 0; i < order->count; i++) {
        depth = (int)smaller(depth, order->territories[i].depth);
    }
    TRY(mg_merge(&order->round.plan->team, order->desks, order->territories, order->count,
                 order->released, depth, order->end_level, order->picks));
    order->released = order->end_level >= level_at(depth) ? BOTTOM : depth;
    return DGTREALMP_OK;
}

int mg_local_extend(LocalOrder *order, const Goal *goal) {
    Team *team = &order->round.plan->team;
    order->goal = *goal;
    order->visits = 0;
    for (const Index had = order->picks->count;
         order->picks->count == had && order->released < BOTTOM;) {
        if (level_at(order->released) <
            goal->tolerance * fmaxf(goal->first_level, order->first_level)) {
            /* Any pick at all will now show the run that it is below its tolerance. */
            order->goal.iterations = 1;
            order->goal.tolerance = 0;
        }
        mg_forecast_aim(&order->forecast, order->released, order->goal.iterations, goal->fall);
        TRY(mg_team_run(team, order->count / 2, visit_even, order));
        /* The first of those knew little. Any that stopped short would hold back two others. */
        TRY(mg_team_run(team, order->count / 2, visit_even, order));
        TRY(mg_team_run(team, order->count / 2, visit_odd, order));
        TRY(release(order));
    }
    return DGTREALMP_OK;
}

void mg_local_inherit(LocalOrder *heir, LocalOrder *order) {
    for (int i = 0; i < order->desk_count; i++) {
        Desk *desk = &order->desks[i];
        const Desk cleared = {.stretch = desk->stretch};
        desk->stretch = (Stretch){0};
        mg_desk_done(desk);
        *desk = cleared;
    }
    heir->desks = order->desks;
    heir->desk_count = order->desk_count;
    order->desks = NULL;
    order->desk_count = 0;
}

void mg_local_done(LocalOrder *order) {
    drop_territories(order);
    for (int i = 0; i < order->desk_count; i++) mg_desk_done(&order->desks[i]);
    mg_release(order->desks);
    mg_shelf_done(&order->shelf);
    mg_sorter_done(&order->sorter);
    mg_forecast_done(&order->forecast);
    *order = (LocalOrder){0};
}
