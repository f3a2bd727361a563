/* The sparse algorithm. Its atoms stay in the support, where they keep changing, and become picks
 * only at the end.
 *
 * An atom's worth is what it would score if it were given back. A refit gives back an atom of
 * little worth, and the search then finds it again only if its neighbours have not taken over. */
#ifndef MG_SPARSE_H
#define MG_SPARSE_H

#include "step.h"

/* Chooses or refits the atom that the search found. Returns 1, or 0 if it would hardly change. */
int mg_sparse_step(Pursuit *pursuit, Place place);

/* Refits a chosen atom, which may leave the support. */
void mg_refit(Pursuit *pursuit, Member *member);

/* Writes down a chosen atom. Its level is its worth; its energy, what giving it back costs. */
int mg_write_chosen(const Pursuit *pursuit, const Member *member);

#endif
