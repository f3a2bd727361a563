#include "sweep.h"

#include <stdlib.h>

/* Most visits find little to do, so a task is several. */
enum { VISITS_PER_TASK = 8 };

/* A neighbour's visit is usually about to end, so a thread watches for a while before it sleeps. */
enum { SPINS = 50000 };

typedef struct {
    Segment *segment;
    int depth, count, threads;

    Lock lock;
    int halves;       /* of sweeps, that have been begun */
    uint64_t waiting; /* a bit for each block that the last half has still to hand out */
} Sweeps;

typedef struct {
    int sweep, block;
} Turn;

static int depth_after(const Sweeps *sweeps, int count) {
    const int start = sweeps->segment->depth;
    return start + (sweeps->depth - start) * count / sweeps->count;
}

/* Visits are handed out in order, so those that one waits for have been begun. */
static void await_visits(Block *block, int visits) {
    for (int spins = 0; counter_read(&block->visits) < visits; spins += spins < SPINS) {
        if (spins < SPINS) continue;
        lock(&block->busy);
        unlock(&block->busy);
    }
}

/* Hands out the even blocks, then the odd, sweep after sweep. A worker gets the one nearest to its
 * own part of the segment, whose products its cache holds. Returns false after the last. */
static bool take_turn(Sweeps *sweeps, int worker, Turn *turn) {
    const int count = sweeps->segment->count;
    const int home = count * (2 * worker + 1) / (2 * sweeps->threads);
    lock(&sweeps->lock);
    while (!sweeps->waiting) {
        for (int i = sweeps->halves++ % 2; i < count; i += 2) sweeps->waiting |= (uint64_t)1 << i;
    }
    *turn = (Turn){(sweeps->halves - 1) / 2, lowest_bit(sweeps->waiting)};
    for (int i = turn->block; i < count; i += 2) {
        if (sweeps->waiting >> i & 1 && abs(i - home) < abs(turn->block - home)) turn->block = i;
    }
    sweeps->waiting ^= (uint64_t)1 << turn->block;
    unlock(&sweeps->lock);
    return turn->sweep < sweeps->count;
}

static void await_turn(const Segment *segment, Turn turn) {
    const int count = segment->count;
    await_visits(&segment->blocks[turn.block], turn.sweep);
    for (int other = turn.block - 1; other <= turn.block + 1; other += 2) {
        if (segment->stretch.periodic || (other >= 0 && other < count))
            await_visits(&segment->blocks[(other + count) % count], turn.sweep + turn.block % 2);
    }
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
    const Segment *segment = sweeps->segment;
    Visitor *visitor = &segment->visitors[worker];
    Turn turn;
    for (int i = 0; i < VISITS_PER_TASK && take_turn(sweeps, worker, &turn); i++) {
        await_turn(segment, turn);
        Block *block = &segment->blocks[turn.block];
        lock(&block->busy);
        const int status = visit(sweeps, turn.sweep, block, visitor);
        counter_add(&block->visits, 1);
        unlock(&block->busy);
        TRY(status);
    }
    return mg_report(visitor);
}

int mg_sweep(Segment *segment, int depth, int count) {
    if (count <= 0) return DGTREALMP_OK;
    for (int i = 0; i < segment->count; i++) segment->blocks[i].visits = 0;
    Team *team = &segment->round->plan->team;
    const int threads = (int)smaller(team->threads, (segment->count + 1) / 2);
    Sweeps sweeps = {segment, depth, count, threads, UNLOCKED, 0, 0};
    const Index tasks =
        ceil_div((Index)sweeps.count * segment->count, VISITS_PER_TASK) + threads - 1;
    TRY(mg_team_run_on(team, threads, tasks, visit_some, &sweeps));
    segment->depth = depth;
    for (int i = 0; i < segment->count; i++)
        segment->sound = (int)smaller(segment->sound, segment->blocks[i].sound);
    return DGTREALMP_OK;
}
