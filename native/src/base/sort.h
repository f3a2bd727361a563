/* A stable radix sort, of keys that each stand for an item elsewhere. */
#ifndef MG_SORT_H
#define MG_SORT_H

#include "base.h"

#include <string.h>

typedef struct {
    uint64_t key;
    Index item;
} Entry;

typedef struct {
    Entry *memory;
    Index capacity;
} Sorter;

/* Makes room for `count` entries, which the caller writes to sorter->memory. */
int mg_sorter_reserve(Sorter *sorter, Index count);
void mg_sorter_done(Sorter *sorter);

/* Those entries by rising key, until the sorter is next used. */
const Entry *mg_sort(const Sorter *sorter, Index count);

/* A key that puts larger numbers first. They must not be negative. */
static inline uint64_t largest_first(float value) {
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return UINT32_MAX - bits;
}

#endif
