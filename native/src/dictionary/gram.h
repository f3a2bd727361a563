/* The truncated Gram matrix of all dictionaries. Its size does not depend on the signal's. */
#ifndef MG_GRAM_H
#define MG_GRAM_H

#include "kernel.h"
#include "projection.h"

typedef struct {
    double threshold;
    int count;
    Kernel *kernels;         /* count × count, by source, then target */
    Projection *projections; /* one for each dictionary */
} Gram;

int mg_gram_init(Gram *gram, const Dictionary *dictionaries, int count, double threshold,
                 Team *team);
void mg_gram_done(Gram *gram);

static inline const Kernel *kernel_between(const Gram *gram, int source, int target) {
    return &gram->kernels[source * gram->count + target];
}

#endif
