/* Counts the distinct atoms while a run goes on. */
#ifndef MG_ATOM_COUNT_H
#define MG_ATOM_COUNT_H

#include "../pursuit/picks.h"

typedef struct {
    uint64_t key; /* an atom's key + 1, or 0 in a free slot */
    Complex coefficient;
} Slot;

typedef struct {
    Slot *slots; /* open addressing */
    Index size;  /* 0 or a power of two */
    Index used;
    Index count; /* the atoms whose picks do not cancel */
} AtomCount;

/* Notes the picks of whole steps. */
int mg_atom_count_note(AtomCount *distinct, const Pick *picks, Index count, int channels);

/* Leaves it empty, and ready for use. */
void mg_atom_count_done(AtomCount *distinct);

#endif
