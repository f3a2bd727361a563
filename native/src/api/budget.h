/* What a job will take, worked out before anything is allocated, and the limits on that. */
#ifndef MG_BUDGET_H
#define MG_BUDGET_H

#include "../base/team.h"
#include "../transform/job.h"

/* A pick, its copies while they are merged and sorted, and its atom here and with the caller. */
enum { BYTES_PER_PICK = 200 };

typedef struct {
    int threads; /* those asked for, or fewer where their memory would crowd out the picks */
    bool local;
    Index table_bytes;    /* windows, FFT plans and kernels */
    Index scratch_bytes;  /* the products */
    Index stepping_bytes; /* in their place, for a run by hand */
    Index spare_bytes;    /* what the limit leaves for the picks, which nobody can count ahead */
    Index most_picks;
    Index limit;
} Budget;

/* Refuses a job that is past a limit, and says what would fit. */
int mg_budget(Budget *budget, dgtrealmp_parbuf *parbuf, Index length);

/* The same for one more window, and for a run by hand. */
int mg_budget_window(dgtrealmp_parbuf *parbuf, Index window_length);
int mg_budget_stepping(const Budget *budget, Message *message);

/* The error of a run that went past `most_picks`. */
int mg_budget_exceeded(const Budget *budget, const Team *team, Message *message);

#endif
