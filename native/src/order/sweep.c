#include "sweep.h"

#include <limits.h>
#include <stdlib.h>

/* Most visits find little to do, so a task is several. */
enum { VISITS_PER_TASK = 8 };

typedef struct {
    Segment *segment;
    int depth, count, threads;

    Lock lock; /* guards what follows */
    Signal visit_ended;
    int left;                /* visits that have not been begun */
    int visits[MOST_BLOCKS]; /* that have ended */
    bool busy[MOST_BLOCKS];
} Sweeps;

static int depth_after(const Sweeps *sweeps, int count) {
    const int start = sweeps->segment->depth;
    return start + (sweeps->depth - start) * count / sweeps->count;
}

/* Neighbours take turns, and the even one begins. That alone decides the result. */
static bool is_ready(const Sweeps *sweeps, int block) {
    const int last = sweeps->segment->count - 1;
    const bool wraps = sweeps->segment->stretch.periodic;
    const int needed = sweeps->visits[block] + block % 2;
    return !sweeps->busy[block] && sweeps->visits[block] < sweeps->count &&
           (block == 0 ? !wraps || sweeps->visits[last] >= needed
                       : sweeps->visits[block - 1] >= needed) &&
           (block == last ? !wraps || sweeps->visits[0] >= needed
                          : sweeps->visits[block + 1] >= needed);
}

/* Of the ready blocks that are furthest behind, the one nearest to the worker's own part of the
 * segment, whose products its cache holds. −1 if none is ready. */
static int choose_block(const Sweeps *sweeps, int worker) {
    const int count = sweeps->segment->count;
    const int home = count * (2 * worker + 1) / (2 * sweeps->threads);
    int chosen = -1;
    for (int block = 0, least = INT_MAX; block < count; block++) {
        const int rank = (2 * sweeps->visits[block] + block % 2) * count + abs(block - home);
        if (rank >= least || !is_ready(sweeps, block)) continue;
        least = rank;
        chosen = block;
    }
    return chosen;
}

/* A block that has run away rests. The others go on, or the result would depend on their timing. */
static int visit(const Sweeps *sweeps, int sweep, Block *block, Visitor *visitor) {
    const int above = depth_after(sweeps, sweep);
    if (block->sound < DEPTHS - 1) return DGTREALMP_OK;
    const float floor = fmaxf(level_at(depth_after(sweeps, sweep + 1)), sweeps->segment->lowest);
    const int status = mg_visit(visitor, block, level_at(above), floor);
    if (status == RAN_AWAY) block->sound = above;
    return status == RAN_AWAY ? DGTREALMP_OK : status;
}

static int visit_some(void *data, Index task, int worker) {
    (void)task;
    Sweeps *sweeps = data;
    Visitor *visitor = &sweeps->segment->visitors[worker];
    int status = DGTREALMP_OK;
    lock(&sweeps->lock);
    for (int made = 0; made < VISITS_PER_TASK && sweeps->left > 0 && status == DGTREALMP_OK;) {
        const int block = choose_block(sweeps, worker);
        if (block < 0) {
            await_signal(&sweeps->visit_ended, &sweeps->lock);
            continue;
        }
        made++;
        sweeps->left--;
        sweeps->busy[block] = true;
        const int sweep = sweeps->visits[block];
        unlock(&sweeps->lock);
        status = visit(sweeps, sweep, &sweeps->segment->blocks[block], visitor);
        lock(&sweeps->lock);
        sweeps->busy[block] = false;
        sweeps->visits[block]++;
        signal_all(&sweeps->visit_ended);
    }
    unlock(&sweeps->lock);
    return status < 0 ? status : mg_report(visitor);
}

int mg_sweep(Segment *segment, int depth, int count) {
    if (count <= 0) return DGTREALMP_OK;
    Team *team = &segment->round->plan->team;
    Sweeps sweeps = {.segment = segment,
                     .depth = depth,
                     .count = count,
                     .threads = (int)smaller(team->threads, (segment->count + 1) / 2),
                     .lock = UNLOCKED,
                     .visit_ended = NO_SIGNAL,
                     .left = count * segment->count};
    const Index tasks = ceil_div(sweeps.left, VISITS_PER_TASK) + sweeps.threads - 1;
    const int status = mg_team_run_on(team, sweeps.threads, tasks, visit_some, &sweeps);
    signal_done(&sweeps.visit_ended);
    TRY(status);
    segment->depth = depth;
    for (int i = 0; i < segment->count; i++)
        segment->sound = (int)smaller(segment->sound, segment->blocks[i].sound);
    return DGTREALMP_OK;
}
