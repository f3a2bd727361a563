#include "sweep.h"

/* Most visits find little to do, so a task is several. */
enum { VISITS_PER_TASK = 8 };

/* A neighbour's visit is usually about to end, so a thread watches for a while before it sleeps. */
enum { SPINS = 50000 };

typedef struct {
    Segment *segment;
    int depth, count;
    Counter next_visit;
} Sweeps;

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

/* The block of a sweep's visit number `turn`, once it is free to be visited. */
static Block *await_turn(const Segment *segment, int sweep, int turn) {
    const int count = segment->count;
    const int evens = (count + 1) / 2;
    const int odd = turn >= evens;
    /* Each half of a sweep starts further on, and so away from where the last one ends. */
    const int index =
        2 * ((turn - odd * evens + 2 * sweep + odd) % (odd ? count - evens : evens)) + odd;
    await_visits(&segment->blocks[index], sweep);
    for (int other = index - 1; other <= index + 1; other += 2) {
        if (segment->stretch.periodic || (other >= 0 && other < count)) {
            await_visits(&segment->blocks[(other + count) % count], sweep + odd);
        }
    }
    return &segment->blocks[index];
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
    for (int i = 0; i < VISITS_PER_TASK; i++) {
        const int number = counter_add(&sweeps->next_visit, 1);
        const int sweep = number / segment->count;
        if (sweep >= sweeps->count) break;
        Block *block = await_turn(segment, sweep, number % segment->count);
        lock(&block->busy);
        const int status = visit(sweeps, sweep, block, visitor);
        counter_add(&block->visits, 1);
        unlock(&block->busy);
        TRY(status);
    }
    return mg_report(visitor);
}

int mg_sweep(Segment *segment, int depth, int count) {
    if (count <= 0) return DGTREALMP_OK;
    Sweeps sweeps = {segment, depth, count, 0};
    for (int i = 0; i < segment->count; i++) segment->blocks[i].visits = 0;
    Team *team = &segment->round->plan->team;
    const int threads = (int)smaller(team->threads, (segment->count + 1) / 2);
    const Index tasks =
        ceil_div((Index)sweeps.count * segment->count, VISITS_PER_TASK) + threads - 1;
    TRY(mg_team_run_on(team, threads, tasks, visit_some, &sweeps));
    segment->depth = depth;
    for (int i = 0; i < segment->count; i++)
        segment->sound = (int)smaller(segment->sound, segment->blocks[i].sound);
    return DGTREALMP_OK;
}
