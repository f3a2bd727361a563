/* The steps of a pursuit, in the order of their taking. */
#ifndef MG_PICKS_H
#define MG_PICKS_H

#include "../base/allocate.h"

/* What a pick does to the set of chosen atoms. Plain pursuit keeps no such set, and always adds. */
enum { ADDS_ATOM, KEEPS_ATOM, DROPS_ATOM };

typedef struct {
    Complex32 coefficient; /* timeinv, after the gain, and halved at a real bin */
    /* The least score so far. A step can raise its neighbours above its own score, and these come
     * next; so levels never rise, and the picks down to any level are a run of their own. */
    float level;
    float energy; /* what it took from the residual, as the products tell */
    uint32_t frame, bin;
    uint8_t dictionary;
    uint8_t effect;
    bool refines; /* it belongs to the step of the pick before */
    bool counts;  /* it begins an iteration: a step can also begin in a neighbour's territory */
} Pick;

typedef struct {
    Pick *items;
    Index count, capacity;
} Picks;

static inline int picks_reserve(Picks *picks, Index more) {
    return RESERVE(picks->items, picks->capacity, picks->count, picks->count + more);
}

static inline void picks_done(Picks *picks) {
    mg_release(picks->items);
    *picks = (Picks){0};
}

/* Equal for the same atom, and rising with dictionary, frame and bin. */
static inline uint64_t atom_key(uint64_t dictionary, uint64_t frame, uint64_t bin) {
    return dictionary << 54 | frame << 22 | bin;
}

static inline uint64_t key_of(const Pick *pick) {
    return atom_key(pick->dictionary, pick->frame, pick->bin);
}

#endif
