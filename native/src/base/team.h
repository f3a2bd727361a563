/* The threads of a run, and the monitor that watches them. */
#ifndef MG_TEAM_H
#define MG_TEAM_H

#include "base.h"
#include "threading.h"

#define MAX_THREADS DGTREALMP_MAX_THREADS

typedef struct {
    int threads;
    dgtrealmp_executor executor; /* without one, each batch of tasks starts threads of its own */
    Index most_picks;            /* that fit in memory */
    Lock lock;                   /* guards what follows; tasks may borrow it for what they share */
    dgtrealmp_monitor monitor;
    void *user;
    dgtrealmp_progress progress;
    Index picks, iterations; /* that the run holds, those made ahead included */
    int failure;             /* the first error of a task, which ends the others */
} Team;

/* `worker` is below team->threads, and no two tasks have the same one at a time. */
typedef int (*Task)(void *job, Index index, int worker);

/* Runs tasks 0 to count − 1, in any order, on at most so many threads. Returns the first error. */
int mg_team_run_on(Team *team, int threads, Index count, Task task, void *job);

static inline int mg_team_run(Team *team, Index count, Task task, void *job) {
    return mg_team_run_on(team, team->threads, count, task, job);
}

/* Notes a change in what the run holds. It is an error to hold more picks than fit. */
int mg_team_hold(Team *team, Index picks, Index iterations);

/* Calls the monitor. Returns an error if the work should stop; a long task asks now and then. */
int mg_team_poll(Team *team);

#endif
