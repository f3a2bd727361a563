/* The residual in the time domain: the signal less its approximation, which is never stored. */
#ifndef MG_RESIDUAL_H
#define MG_RESIDUAL_H

#include "plan.h"

typedef struct {
    const double *signal;
    double *approximation;
    double *padding; /* the approximation from the signal's length to its period */

    double gain;                  /* brings this channel's peak to 1 */
    double signal_energy, energy; /* after that gain, of the signal and of what is left */
    double padding_energy;
    double *energies, *peaks; /* of each section */
} Channel;

typedef struct {
    Channel *channels;
    bool approximated; /* false: approximations and paddings count as zeros */
    bool *current;     /* of each section, and of the padding: its atoms are as last measured */

    /* The pursuit sees everything times `gain`, which brings the highest peak to 1. So single
     * precision suffices at any scale, and a scaled signal rounds to the same numbers. */
    double gain;
    double energy, padding_energy; /* of all channels as last measured, after that gain */
    double *memory;
} Residual;

int mg_residual_init(Residual *residual, const Plan *plan);
void mg_residual_done(Residual *residual);

/* Checks and measures the signals that have been put in the channels. */
int mg_residual_begin(Residual *residual, Plan *plan, Message *message);

/* Notes a change to an atom with this centre. */
void mg_residual_touch(Residual *residual, const Plan *plan, Index centre);

/* Makes each approximation the sum of its channel of `atoms`, and measures what is left. It skips
 * the sections that have not been touched since the last time. */
int mg_residual_measure(Residual *residual, Plan *plan, const dgtrealmp_atoms *atoms,
                        dgtrealmp_phaseconv phase);

/* Any samples of a channel's periodic residual. */
void mg_residual_read(const Residual *residual, const Plan *plan, int channel, Index start,
                      Index count, float *out);

/* In the core's own lists, each channel's coefficients follow those of the one before. */
static inline dgtrealmp_atoms channel_of(dgtrealmp_atoms atoms, int channel) {
    atoms.re += 2 * atoms.count * channel;
    atoms.im += 2 * atoms.count * channel;
    return atoms;
}

#endif
