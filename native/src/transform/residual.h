/* The residual in the time domain: the signal less its approximation, which is never stored. */
#ifndef MG_RESIDUAL_H
#define MG_RESIDUAL_H

#include "plan.h"

typedef struct {
    const double *signal;
    double *approximation;
    double *padding;   /* the approximation from the signal's length to its period */
    bool approximated; /* false: the two above count as zeros */

    /* The pursuit sees everything times `gain`, which brings the signal's peak to 1. So single
     * precision suffices at any scale, and a scaled signal rounds to the same numbers. */
    double gain;

    /* As last measured, after the gain: of each section, of all those, and of the padding. */
    double *energies;
    double energy, padding_energy;
} Residual;

int mg_residual_init(Residual *residual, const Plan *plan);
void mg_residual_done(Residual *residual);

/* Checks and measures a new signal. */
int mg_residual_begin(Residual *residual, Plan *plan, const double *signal, double *approximation,
                      Message *message);

/* Makes the approximation the sum of `atoms`, and measures what is left. */
int mg_residual_measure(Residual *residual, Plan *plan, const dgtrealmp_atoms *atoms,
                        dgtrealmp_phaseconv phase);

/* Any samples of the periodic residual. */
void mg_residual_read(const Residual *residual, const Plan *plan, Index start, Index count,
                      float *out);

#endif
