#include "search.h"

#include "../base/allocate.h"

int mg_search_resize(Search *search, Index leaves) {
    Index counts[MAX_TIERS] = {leaves};
    int root = 0;
    do {
        counts[root + 1] = ceil_div(counts[root], FANOUT);
    } while (counts[++root] > ROOT_FANOUT);
    counts[++root] = 1;
    Index total = 0;
    for (int tier = 0; tier <= root; tier++) total += round_up(counts[tier], ROOT_FANOUT);
    TRY(RESERVE(search->memory, search->capacity, 0, total));

    search->leaves = leaves;
    search->tree.root = root;
    float *next = search->memory;
    for (int tier = 0; tier <= root; tier++) {
        search->tree.tiers[tier] = next;
        /* Padding loses against every score. */
        for (Index i = counts[tier]; i % ROOT_FANOUT != 0; i++) next[i] = -1;
        next += round_up(counts[tier], ROOT_FANOUT);
    }
    return DGTREALMP_OK;
}

void mg_search_done(Search *search) { mg_release(search->memory); }
