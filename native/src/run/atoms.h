/* Atoms as callers see them. */
#ifndef MG_ATOMS_H
#define MG_ATOMS_H

#include "../base/sort.h"
#include "../pursuit/picks.h"
#include "../transform/plan.h"

typedef struct {
    dgtrealmp_atoms list; /* its arrays lie in `memory`; see channel_of */
    uint8_t *memory;
    Index capacity;
} Atoms;

void mg_atoms_done(Atoms *atoms);

/* Sums the picks of each atom, and undoes the gain. */
int mg_atoms_from_picks(Atoms *atoms, Entries *entries, Plan *plan, const Pick *picks, Index count,
                        double gain, dgtrealmp_phaseconv phase);

/* An ordered copy. */
int mg_atoms_from_list(Atoms *atoms, const dgtrealmp_atoms *list);

/* The coefficients that are not zero, of the dictionaries in `mask` (NULL for all). */
int mg_atoms_from_dense(Atoms *atoms, const Plan *plan, Complex *const dense[], const int *mask);

void mg_atoms_to_dense(const dgtrealmp_atoms *list, const Plan *plan, Complex *const dense[]);

#endif
