/* A stable radix sort, of keys that each carry an item. */
#ifndef MG_SORT_H
#define MG_SORT_H

#include "base.h"

typedef struct {
    uint64_t key;
    union {
        Index index;
        Complex32 value;
    } item;
} Entry;

typedef struct {
    Entry *memory;
    Index capacity;
} Entries;

int mg_entries_reserve(Entries *entries, Index count);
void mg_entries_done(Entries *entries);

/* Sorts by rising key. `spare` gives the room for that. */
int mg_sort(Entry *entries, Index count, Entries *spare);

#endif
