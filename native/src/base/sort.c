#include "sort.h"

#include "allocate.h"

enum { DIGIT_BITS = 11, DIGITS = 1 << DIGIT_BITS };

/* Up to this many, clearing the counters of a pass would take longer than inserting. */
enum { FEW = 48 };

int mg_entries_reserve(Entries *entries, Index count) {
    return RESERVE(entries->memory, entries->capacity, 0, count + 1);
}

void mg_entries_done(Entries *entries) {
    mg_release(entries->memory);
    *entries = (Entries){0};
}

static void sort_few(Entry *entries, Index count) {
    for (Index i = 1; i < count; i++) {
        const Entry entry = entries[i];
        Index at = i;
        for (; at > 0 && entries[at - 1].key > entry.key; at--) entries[at] = entries[at - 1];
        entries[at] = entry;
    }
}

int mg_sort(Entry *entries, Index count, Entries *spare) {
    if (count <= FEW) {
        sort_few(entries, count);
        return DGTREALMP_OK;
    }
    TRY(mg_entries_reserve(spare, count));
    Entry *from = entries;
    Entry *to = spare->memory;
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
    if (from != entries) memcpy(entries, from, (size_t)count * sizeof *entries);
    return DGTREALMP_OK;
}
