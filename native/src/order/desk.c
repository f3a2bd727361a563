#include "desk.h"

#include "../pursuit/analysis.h"

/* Moves `*next` on to a neighbour's next pick that reaches into the stretch, and describes it. */
static bool find_replay(const Stretch *stretch, const Picks *picks, Index *next, Replay *replay) {
    const Plan *plan = stretch->plan;
    const Index reach = 2 * plan->reach;
    for (; *next < picks->count; ++*next) {
        const Pick *pick = &picks->items[*next];
        const Index hop = plan->dictionaries[pick->dictionary].hop;
        Index centre = pick->frame * hop - stretch->start;
        if (centre < -reach) centre += plan->period;
        if (centre >= plan->period - reach) centre -= plan->period;
        if (centre >= stretch->length + reach) continue;
        *replay = (Replay){pick, {pick->dictionary, (int)pick->bin, centre / hop}, false};
        return true;
    }
    return false;
}

static int gather_replays(Desk *desk, const Territory *const neighbours[2]) {
    Replay heads[2] = {{0}};
    Index next[2] = {0, 0};
    bool more[2] = {false, false};
    for (int side = 0; side < 2; side++) {
        more[side] =
            find_replay(&desk->stretch, &neighbours[side]->picks, &next[side], &heads[side]);
    }
    Index count = 0;
    while (more[0] || more[1]) {
        const int side = !more[0] || (more[1] && heads[1].pick->level > heads[0].pick->level);
        TRY(RESERVE(desk->replays, desk->capacity, count, count + 1));
        const Pick *pick = heads[side].pick;
        heads[side].follows =
            pick->refines && count > 0 && desk->replays[count - 1].pick->level == pick->level;
        desk->replays[count++] = heads[side];
        next[side]++;
        more[side] =
            find_replay(&desk->stretch, &neighbours[side]->picks, &next[side], &heads[side]);
    }
    desk->pursuit.replays = desk->replays;
    desk->pursuit.replays_left = count;
    return DGTREALMP_OK;
}

int mg_desk_open(Desk *desk, const Round *round, const Territory *territory,
                 const Territory *const neighbours[2], int worker) {
    Plan *plan = round->plan;
    const Index margin = neighbours ? mg_mending_margin(plan) : mg_guessing_margin(plan);
    const Index length = territory->end - territory->start;
    TRY(mg_stretch_place(&desk->stretch, plan, round->gram, round->pedantic,
                         territory->start - margin, length + 2 * margin));
    desk->stretch.fades = !neighbours;
    for (Index piece = 0; piece < pieces_of(&desk->stretch); piece++) {
        TRY(mg_team_poll(&plan->team));
        TRY(mg_analyze_piece(&desk->stretch, &round->residual, piece, worker));
    }
    search_rebuild(&desk->stretch.search, plan->simd);

    Index iterations = 0;
    for (Index i = 0; i < territory->picks.count; i++) {
        iterations += territory->picks.items[i].counts;
    }
    TRY(mg_team_hold(&plan->team, -territory->picks.count, -iterations));
    desk->picks.count = 0;
    /* One huge page costs less than growing through small ones. */
    TRY(picks_reserve(&desk->picks, HUGE_PAGE * 3 / 4 / sizeof(Pick)));
    TRY(mg_pursuit_begin(&desk->pursuit, round, &desk->stretch, &desk->picks));
    desk->pursuit.own_start = margin;
    desk->pursuit.own_end = margin + length;
    desk->pursuit.guessing = !neighbours;
    TRY(mg_gauge_begin(&desk->gauge, &desk->pursuit));
    return neighbours ? gather_replays(desk, neighbours) : DGTREALMP_OK;
}

int mg_desk_close(const Desk *desk, Territory *territory, Shelf *shelf) {
    Picks *picks = &territory->picks;
    const Index count = desk->picks.count;
    if (!picks->items) {
        lock(&desk->pursuit.team->lock);
        *picks = (Picks){mg_shelf_take(shelf, count), 0, count};
        unlock(&desk->pursuit.team->lock);
        if (!picks->items) return DGTREALMP_ERROR_MEMORY;
    } else if (count > picks->capacity) {
        TRY(picks_reserve(&territory->longer, count));
        *picks = territory->longer;
    }
    memcpy(picks->items, desk->picks.items, (size_t)count * sizeof(Pick));
    picks->count = count;
    return DGTREALMP_OK;
}

void mg_desk_done(Desk *desk) {
    picks_done(&desk->picks);
    mg_stretch_done(&desk->stretch);
    mg_pursuit_done(&desk->pursuit);
    mg_gauge_done(&desk->gauge);
    mg_sorter_done(&desk->sorter);
    mg_release(desk->replays);
}
