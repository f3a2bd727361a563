/* How local order sweeps. The sparse algorithm has a schedule for each effort. */
#ifndef MG_SCHEDULE_H
#define MG_SCHEDULE_H

#include "../pursuit/step.h"

typedef struct {
    int step;           /* in depths, from sweep to sweep */
    double error_share; /* an update may leave an error of this share of the last level's product */
    int own_grades;     /* see Stretch */
    /* A segment goes this far beyond the forecast, and further for the share that has not been
     * seen. */
    double margin_db, unseen_margin_db;

    Refitting descending, ending; /* far from the last level, and near it */
    int annealing_sweeps;         /* see annealing.h */
    int settling_sweeps;          /* after those, each at the level that the forecast then gives */
} Schedule;

const Schedule *mg_schedule(dgtrealmp_alg algorithm, int effort);

#endif
