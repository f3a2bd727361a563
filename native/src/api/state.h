/* What stands behind a dgtrealmp_state. */
#ifndef MG_STATE_H
#define MG_STATE_H

#include "../run/run.h"
#include "budget.h"

struct dgtrealmp_state {
    Recipe *recipes; /* copies of those that the kernels were made from */
    Plan plan;
    Gram gram;
    Budget budget;
    Index scratch_bytes; /* the most that any run has left behind */

    Run run;
    bool has_run;
    dgtrealmp_trend trends[MAX_CHANNELS];
    /* For a caller who lends no arrays, or none for long enough: all channels, end to end.
     * Allocated when first needed. */
    double *signal, *approximation;
    Message message;
};

#endif
