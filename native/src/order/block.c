#include "block.h"

#include "../pursuit/sparse.h"

/* A step raises its neighbours a little. Scores this far above the last floor are errors. */
#define RUNAWAY_RISE 1000

/* The cells that are asked for ahead of the one being scored. */
enum { CELLS_AHEAD = 3, MEMBERS_AHEAD = 8 };

/* Atoms are rivals if their inner product is above about a quarter. */
enum { RIVAL_GRADE = 4 };

enum { PICKS_PER_POLL = 1024 };

/* Which list of the queue takes this score. The best come first. */
static int list_for(float score, int floor_depth) {
    return (int)larger(depth_of(score) - floor_depth + QUEUE_LISTS - 1, 0);
}

static void push(Visitor *visitor, int32_t candidate, int list) {
    visitor->candidates[candidate].next = visitor->filled >> list & 1 ? visitor->heads[list] : -1;
    visitor->heads[list] = candidate;
    visitor->filled |= (uint64_t)1 << list;
}

static int32_t pop(Visitor *visitor, int list) {
    const int32_t candidate = visitor->heads[list];
    visitor->heads[list] = visitor->candidates[candidate].next;
    visitor->filled ^= (uint64_t)(visitor->heads[list] < 0) << list;
    return candidate;
}

/* Scores again a plane's cells that may have reached the floor, and queues those that did. */
static int gather(Visitor *visitor, Interval samples, int w, float floor, int32_t *queued) {
    const Stretch *stretch = visitor->pursuit.stretch;
    const Plane *plane = &stretch->planes[w];
    const Index first_row = samples.start / plane->hop / CELL_FRAMES;
    const Interval leaves = leaves_under(plane, samples);
    const Index cells = leaves.end - leaves.start;
    float *scores = search_leaves(&stretch->search) + leaves.start;
    TRY(RESERVE(visitor->found, visitor->found_capacity, 0, cells));
    const int count = stretch->plan->simd->find(visitor->found, scores, (int)cells, floor);
    TRY(RESERVE(visitor->candidates, visitor->capacity, *queued, *queued + count));

    Candidate *found = visitor->candidates + *queued;
    for (int i = 0; i < count; i++) {
        const uint32_t cell = (uint32_t)visitor->found[i];
        const uint32_t strips = (uint32_t)plane->strips;
        found[i] = (Candidate){
            {w, (int)(cell % strips) * CELL_BINS, (first_row + cell / strips) * CELL_FRAMES},
            scores + cell,
            -1};
    }
    for (int i = 0; i < count; i++) {
        if (i + CELLS_AHEAD < count)
            prefetch_products(product_at(stretch, found[i + CELLS_AHEAD].corner), CELL_SIZE);
        *found[i].score = score_cell(stretch, found[i].corner);
    }
    for (int i = count - 1; i >= 0; i--) {
        if (*found[i].score >= floor)
            push(visitor, *queued + i, list_for(*found[i].score, depth_of(floor)));
    }
    *queued += count;
    return DGTREALMP_OK;
}

int mg_report(Visitor *visitor) {
    Meter *meter = visitor->meter;
    TRY(mg_team_hold(meter->team, visitor->new_picks, visitor->new_iterations));
    lock(&meter->team->lock);
    meter->iterations += visitor->new_iterations;
    note_progress(meter->team,
                  smaller(meter->run.iterations + meter->iterations, meter->run.last_iteration),
                  meter->run.error,
                  meter->fraction +
                      meter->share *
                          fmin(((double)meter->iterations + meter->refitted) / meter->expected, 1));
    unlock(&meter->team->lock);
    visitor->new_picks = visitor->new_iterations = visitor->work = 0;
    return mg_team_poll(meter->team);
}

/* Moves `*place` to an atom of its dictionary that overlaps it strongly and scores more, if there
 * is one. */
static bool find_rival(const Visitor *visitor, Place *place) {
    const Stretch *stretch = visitor->pursuit.stretch;
    const Plane *plane = &stretch->planes[place->dictionary];
    const Kernel *kernel = kernel_between(stretch->gram, place->dictionary, place->dictionary);
    const Range frames = kernel->frames[RIVAL_GRADE];
    const Range bins = kernel->bins[RIVAL_GRADE];
    const Place own = *place;
    const int first_bin = (int)larger(own.bin + bins.first, 0);
    const int last_bin = (int)smaller(own.bin + bins.end, plane->bins) - 1;
    const float own_score = score_at(stretch, own);
    float best = own_score;
    for (Index frame = own.frame + frames.first; frame < own.frame + frames.end; frame++) {
        Place other = {own.dictionary, first_bin, frame};
        if (frame * plane->hop < visitor->pursued.start ||
            frame * plane->hop >= visitor->pursued.end) {
            if (!stretch->periodic) continue;
            other.frame = modulo(frame, plane->frames);
        }
        const float *scores = search_leaves(&stretch->search) +
                              leaf_at(plane, (Index)((size_t)other.frame / CELL_FRAMES), 0);
        if (scores[(unsigned)first_bin / CELL_BINS] <= own_score &&
            scores[(unsigned)last_bin / CELL_BINS] <= own_score)
            continue;
        for (; other.bin <= last_bin; other.bin++) {
            const float score = score_at(stretch, other);
            if (score > best) *place = other;
            if (score > best) best = score;
        }
    }
    return best > own_score;
}

/* Global order would take the rivals first. Returns false if one of them is another block's. */
static bool climb(const Visitor *visitor, const Block *block, Place *place) {
    while (find_rival(visitor, place)) {
        if (!lies_in(visitor->pursuit.stretch, *place, block->samples)) return false;
    }
    return true;
}

static bool refits(const Visitor *visitor) {
    return visitor->pursuit.algorithm == DGTREALMP_ALG_SPARSE;
}

/* Books what the pursuit has done since it was last asked, and now and then reports it. */
static int account(Visitor *visitor, Block *block, Index changes) {
    Pursuit *pursuit = &visitor->pursuit;
    if (!block->guesses) {
        visitor->new_iterations += pursuit->iterations - block->iterations;
        visitor->new_picks += refits(visitor) ? (pursuit->iterations - block->iterations) *
                                                    pursuit->stretch->plan->channels
                                              : changes;
    }
    block->iterations = pursuit->iterations;
    visitor->work += changes;
    return visitor->work < PICKS_PER_POLL ? DGTREALMP_OK : mg_report(visitor);
}

static int take_best_first(Visitor *visitor, Block *block, float floor) {
    Pursuit *pursuit = &visitor->pursuit;
    const float highest = RUNAWAY_RISE * pursuit->level;
    const int floor_depth = depth_of(floor);
    Index steps_left =
        MOST_STEPS_PER_SAMPLE * (block->samples.end - block->samples.start) + MOST_STEPS_BESIDES;
    while (visitor->filled && block->iterations < visitor->meter->wanted) {
        const int list = lowest_bit(visitor->filled);
        const int32_t index = pop(visitor, list);
        const Candidate *candidate = &visitor->candidates[index];
        const float score = *candidate->score = score_cell(pursuit->stretch, candidate->corner);
        if (!(score >= floor)) continue;
        if (list_for(score, floor_depth) > list) {
            push(visitor, index, list_for(score, floor_depth));
            continue;
        }
        Place place = locate(pursuit->stretch, candidate->corner, score);
        if (!climb(visitor, block, &place)) continue;
        if (score > highest || steps_left-- == 0) return RAN_AWAY;
        if (score < pursuit->level) pursuit->level = score;

        const Index picks = block->picks.count;
        const int stepped = mg_step(pursuit, place);
        TRY(stepped);
        if (!stepped && refits(visitor)) continue;
        if (!stepped) return RAN_AWAY;
        push(visitor, index, list);
        TRY(account(visitor, block, larger(block->picks.count - picks, 1)));
    }
    return DGTREALMP_OK;
}

/* A member of a list, with the product of a later one on its way. */
static Member *member_of(const Pursuit *pursuit, const Members *list, Index i) {
    if (i + MEMBERS_AHEAD < list->count)
        prefetch(product_at(pursuit->stretch, list->items[i + MEMBERS_AHEAD]->place));
    return list->items[i];
}

static int refit(Visitor *visitor, Block *block) {
    Pursuit *pursuit = &visitor->pursuit;
    TRY(mg_support_list(pursuit->support, pursuit->stretch, block->samples, &pursuit->nearby));
    for (Index i = 0; i < pursuit->nearby.count; i++) {
        mg_refit(pursuit, member_of(pursuit, &pursuit->nearby, i));
        TRY(account(visitor, block, 1));
    }
    return DGTREALMP_OK;
}

int mg_visit(Visitor *visitor, Block *block, float ceiling, float floor) {
    Pursuit *pursuit = &visitor->pursuit;
    pursuit->picks = &block->picks;
    pursuit->bounds = block->bounds;
    pursuit->dropped = block->dropped;
    pursuit->iterations = block->iterations;
    pursuit->removed = block->removed;
    pursuit->level = float_of(bits_of(ceiling) - 1);
    pursuit->floor = floor;
    if (refits(visitor)) TRY(refit(visitor, block));
    visitor->filled = 0;
    int32_t queued = 0;
    /* Of atoms that tie, the first comes first, as in global order: each list is a stack. */
    for (int w = pursuit->stretch->plan->count - 1; w >= 0; w--)
        TRY(gather(visitor, block->samples, w, floor, &queued));
    const int status = take_best_first(visitor, block, floor);
    block->removed = pursuit->removed;
    block->dropped = pursuit->dropped;
    return status;
}

int mg_block_finish(Visitor *visitor, Block *block, float floor) {
    Pursuit *pursuit = &visitor->pursuit;
    pursuit->picks = &block->picks;
    pursuit->floor = floor;
    if (!refits(visitor)) return DGTREALMP_OK;
    TRY(mg_support_list(pursuit->support, pursuit->stretch, block->samples, &pursuit->nearby));
    for (Index i = 0; i < pursuit->nearby.count; i++)
        TRY(mg_write_chosen(pursuit, member_of(pursuit, &pursuit->nearby, i)));
    return DGTREALMP_OK;
}

void mg_visitor_done(Visitor *visitor) {
    mg_pursuit_done(&visitor->pursuit);
    mg_release(visitor->found);
    mg_release(visitor->candidates);
}
