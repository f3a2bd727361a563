/* What a run does once it has measured: land on the target, give back bad steps, or reset. */
#ifndef MG_RESET_H
#define MG_RESET_H

#include "run.h"

/* Why a run stopped taking picks: one of these, or the status of a stopping rule. */
enum { HALT_ESTIMATE = DGTREALMP_STATUS_CAN_CONTINUE + 1, HALT_SCHEDULE, HALT_EXHAUSTED };

/* Measures after a halt, and returns the run's status. */
int mg_run_settle(Run *run, int halt);

#endif
