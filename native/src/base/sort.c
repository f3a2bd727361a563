#include "sort.h"

#include "allocate.h"

enum { DIGIT_BITS = 11, DIGITS = 1 << DIGIT_BITS };

int mg_sorter_reserve(Sorter *sorter, Index count) {
    return RESERVE(sorter->memory, sorter->capacity, 0, 2 * count + 1);
}

void mg_sorter_done(Sorter *sorter) {
    mg_release(sorter->memory);
    *sorter = (Sorter){0};
}

const Entry *mg_sort(const Sorter *sorter, Index count) {
    Entry *from = sorter->memory;
    Entry *to = from + count;
    uint64_t varying = 0;
    for (Index i = 0; i < count; i++) varying |= from[i].key ^ from[0].key;

    for (int shift = 0; shift < 64 && varying >> shift; shift += DIGIT_BITS) {
        while (!(varying >> shift & 1)) shift++;
        Index next[DIGITS] = {0};
        for (Index i = 0; i < count; i++) next[(from[i].key >> shift) % DIGITS]++;
        for (Index digit = 0, before = 0; digit < DIGITS; digit++) {
            before += next[digit];
            next[digit] = before - next[digit];
        }
        for (Index i = 0; i < count; i++) to[next[(from[i].key >> shift) % DIGITS]++] = from[i];
        Entry *const sorted = to;
        to = from;
        from = sorted;
    }
    return from;
}
