#include "team.h"

typedef struct {
    Team *team;
    Task task;
    void *job;
    Index left;
    /* Each worker has a run of tasks, so that it meets the same memory in batch after batch. */
    Interval *shares;
    int threads;
    int workers; /* that have begun, where they are threads of our own */
} Queue;

int mg_team_hold(Team *team, Index picks, Index iterations) {
    lock(&team->lock);
    team->picks += picks;
    team->iterations += iterations;
    const bool fits = team->picks <= team->most_picks;
    unlock(&team->lock);
    return fits ? DGTREALMP_OK : DGTREALMP_ERROR_LIMIT;
}

int mg_team_poll(Team *team) {
    const dgtrealmp_executor *executor = &team->executor;
    if (executor->pause && executor->pause(executor->user)) return DGTREALMP_ERROR_CANCELLED;
    lock(&team->lock);
    int status = team->failure;
    if (status == DGTREALMP_OK && team->monitor && team->monitor(team->user, &team->progress)) {
        status = DGTREALMP_ERROR_CANCELLED;
    }
    unlock(&team->lock);
    return status;
}

static bool has_tasks(const Queue *queue) {
    return queue->team->failure == DGTREALMP_OK && queue->left > 0;
}

/* The worker's next task, or else the last of whoever has most left. */
static Index take_task(Queue *queue, int worker) {
    queue->left--;
    Interval *share = &queue->shares[worker];
    if (share->start < share->end) return share->start++;
    for (Interval *other = queue->shares; other < queue->shares + queue->threads; other++) {
        if (other->end - other->start > share->end - share->start) share = other;
    }
    return --share->end;
}

static int do_task(void *data, int worker) {
    Queue *queue = data;
    Team *team = queue->team;
    lock(&team->lock);
    if (has_tasks(queue)) {
        const Index index = take_task(queue, worker);
        unlock(&team->lock);
        int status = mg_team_poll(team);
        if (status == DGTREALMP_OK) status = queue->task(queue->job, index, worker);
        lock(&team->lock);
        if (team->failure == DGTREALMP_OK) team->failure = status;
    }
    const bool more = has_tasks(queue);
    unlock(&team->lock);
    return more;
}

static THREAD_FUNCTION do_tasks(void *data) {
    Queue *queue = data;
    lock(&queue->team->lock);
    const int worker = queue->workers++;
    unlock(&queue->team->lock);
    while (do_task(queue, worker)) continue;
    return 0;
}

static void run_on_own_threads(Queue *queue, int threads) {
    Thread helpers[MAX_THREADS];
    int started = 0;
    /* A thread that cannot start only leaves more for the others. */
    while (started + 1 < threads && thread_start(&helpers[started], do_tasks, queue)) started++;
    do_tasks(queue);
    while (started > 0) thread_join(helpers[--started]);
}

int mg_team_run_on(Team *team, int threads, Index count, Task task, void *job) {
    threads = (int)larger(smaller(smaller(threads, team->threads), count), 1);
    Interval shares[MAX_THREADS];
    for (int i = 0; i < threads; i++)
        shares[i] = (Interval){count * i / threads, count * (i + 1) / threads};
    Queue queue = {team, task, job, count, shares, threads, 0};
    if (threads > 1 && team->executor.run) {
        team->executor.run(team->executor.user, threads, do_task, &queue);
    } else {
        run_on_own_threads(&queue, threads);
    }
    const int status = team->failure;
    team->failure = DGTREALMP_OK;
    return status;
}
