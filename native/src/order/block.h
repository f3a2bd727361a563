/* A block is the stretch of time that one thread pursues at once. A visit takes a step at each of
 * its atoms that score at least some floor, best first. One that overlaps a better atom of the next
 * block waits for a later visit. */
#ifndef MG_BLOCK_H
#define MG_BLOCK_H

#include "../pursuit/pursuit.h"
#include "depth.h"
#include "round.h"

/* Keeps what one thread writes off the cache lines that another reads. They are fetched in pairs.
 */
typedef char Gap[2 * CACHE_LINE];

typedef struct {
    Interval samples;          /* of the stretch, where it picks: whole rows of cells */
    Interval bounds;           /* where its steps may change other atoms */
    bool guesses;              /* its picks will be dropped */
    Picks picks;               /* by falling level */
    Index dropped, iterations; /* see Pursuit */
    double removed;
    int sound; /* its picks below this depth are not to be trusted */
    Gap gap;
} Block;

/* Turns the picks of a round into the run's progress. The team's lock guards it. */
typedef struct {
    Team *team;
    Course run;       /* as the round found it, but for the error */
    double fraction;  /* of the run that was done then */
    double share;     /* of the run that this round is */
    double expected;  /* work of the round, in iterations */
    double refitted;  /* the work of the sweeps that went no deeper */
    Index wanted;     /* at most, so that no block need make more */
    Index iterations; /* that it has made */
} Meter;

/* A cell whose best atom reached the floor when it was last scored. */
typedef struct {
    Place corner;
    float *score;
    int32_t next; /* in the queue */
} Candidate;

enum { QUEUE_LISTS = 64 };

/* What one thread needs to visit blocks. */
typedef struct {
    Pursuit pursuit;
    Interval pursued; /* the samples of all blocks */
    Meter *meter;
    Index new_picks, new_iterations, work; /* that the meter has not been told of */

    int32_t *found;
    Candidate *candidates;
    Index found_capacity, capacity;
    /* The queue is a list of candidates for each depth above the floor, and a bit for each list. */
    int32_t heads[QUEUE_LISTS];
    uint64_t filled;
    Gap gap;
} Visitor;

enum { RAN_AWAY = 1 };

/* Picks what scores at least `floor`, at levels below `ceiling`. Returns RAN_AWAY if errors in the
 * products fed on themselves: then its picks are not to be trusted. */
int mg_visit(Visitor *visitor, Block *block, float ceiling, float floor);

/* Makes the block's picks complete, after its last visit. */
int mg_block_finish(Visitor *visitor, Block *block, float floor);

/* Tells the team of new picks, and asks whether to go on. */
int mg_report(Visitor *visitor);

void mg_visitor_done(Visitor *visitor);

#endif
