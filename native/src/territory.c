#include "territory.h"

#include "analysis.h"

/* Sizes count in reaches of the longest window. Short windows get these sizes in samples instead: a
 * note goes on for as long whatever the window. */
enum { LEAST_REACH = 2048, USUAL_TERRITORY = 262144 };

/* A wrong guess at a border costs a few picks, so territories are long and guesses have wide
 * margins. An odd territory does not guess: its margins only let it mend what a wrong one left. */
enum { TERRITORY_REACHES = 64, GUESSING_REACHES = 12, MENDING_REACHES = 2 };

/* Borders fall between rows of cells, so that ties are broken as in global order. */
static Index grain_of(const Plan *plan) { return CELL_FRAMES * plan->largest_hop; }

static Index reaches(const Plan *plan, Index count) {
    return round_up(count * larger(plan->reach, LEAST_REACH), grain_of(plan));
}

Index mg_territory_count(const Plan *plan) {
    const Index length =
        larger(larger(TERRITORY_REACHES * plan->reach, USUAL_TERRITORY), 16 * grain_of(plan));
    const Index count = plan->period / length / 2 * 2;
    /* Each half then divides evenly among two threads. */
    return count == 2 ? 4 : count / 4 * 4;
}

Index mg_territory_start(const Plan *plan, Index index) {
    const Index count = mg_territory_count(plan);
    if (index == count) return plan->period;
    return plan->period / grain_of(plan) * index / count * grain_of(plan);
}

Index mg_widest_margin(const Plan *plan) { return reaches(plan, GUESSING_REACHES); }

Index mg_longest_stretch(const Plan *plan) {
    return plan->period / mg_territory_count(plan) + 2 * grain_of(plan) +
           2 * mg_widest_margin(plan);
}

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

/* A Gabor frame keeps energy, near enough, so a sample of its products tells the residual's. The
 * picks alone cannot: those at the borders take energy from both sides. */
static void measure(Desk *desk) {
    const Plan *plan = desk->stretch.plan;
    const Dictionary *dictionary = &plan->dictionaries[0];
    const Plane *plane = &desk->stretch.planes[0];
    const Index end = desk->pursuit.own_end / dictionary->hop;
    const Index step =
        larger(smaller(dictionary->length, dictionary->fft_size) / 2 / dictionary->hop, 1);
    const Index first = desk->pursuit.own_start / dictionary->hop;
    double sum = 0;
    for (Index strip = 0; strip < plane->strips; strip++) {
        float sums[2 * CELL_BINS] = {0};
        for (Index frame = first; frame < end; frame += step) {
            const float *values = &plane->products[strip * plane->stride + frame * CELL_BINS].re;
            for (int i = 0; i < 2 * CELL_BINS; i++) sums[i] += values[i] * values[i];
        }
        /* Most bins count twice, for their conjugates. */
        for (int i = 0; i < 2 * CELL_BINS; i++) {
            sum += is_real_bin(dictionary, strip * CELL_BINS + i / 2) ? sums[i] : 2 * sums[i];
        }
    }
    desk->measured = sum * (double)(step * dictionary->hop) / (double)dictionary->fft_size;
    desk->removed_then = desk->pursuit.removed;
    desk->kept_then = desk->pursuit.kept;
}

double mg_desk_energy_left(Desk *desk) {
    if (desk->pursuit.removed - desk->removed_then > 0.85 * desk->measured) measure(desk);
    return desk->measured - (desk->pursuit.kept - desk->kept_then);
}

int mg_desk_open(Desk *desk, const Round *round, const Territory *territory,
                 const Territory *const neighbours[2], int worker) {
    Plan *plan = round->plan;
    const Index margin = reaches(plan, neighbours ? MENDING_REACHES : GUESSING_REACHES);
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
    TRY(picks_reserve(&desk->picks, HUGE_PAGE * 3 / 4 / sizeof(Pick)));
    TRY(mg_pursuit_begin(&desk->pursuit, round, &desk->stretch, &desk->picks));
    desk->pursuit.own_start = margin;
    desk->pursuit.own_end = margin + length;
    desk->pursuit.guessing = !neighbours;
    measure(desk);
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
    mg_sorter_done(&desk->sorter);
    mg_release(desk->replays);
}
