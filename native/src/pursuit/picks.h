/* The steps of a pursuit, in the order of their taking. */
#ifndef MG_PICKS_H
#define MG_PICKS_H

#include "../base/allocate.h"

enum { BIN_BITS = 22, FRAME_BITS = 32 };

/* A change to one atom. Of several channels each has a pick, and the others refine the first. */
typedef struct {
    Complex32 coefficient; /* timeinv, after the gain, and halved at a real bin */
    /* The least score so far. A step can raise its neighbours above its own score, and these come
     * next; so levels never rise, and the picks down to any level are a run of their own. */
    float level;
    float energy; /* what it took from the residual, as the products tell */
    uint32_t frame;
    unsigned bin : BIN_BITS, dictionary : 8;
    unsigned refines : 1; /* it belongs to the step of the pick before */
    unsigned counts : 1;  /* it begins an iteration */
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
    return (dictionary << FRAME_BITS | frame) << BIN_BITS | bin;
}

static inline uint8_t dictionary_in(uint64_t key) {
    return (uint8_t)(key >> (FRAME_BITS + BIN_BITS));
}
static inline uint32_t frame_in(uint64_t key) { return (uint32_t)(key >> BIN_BITS); }
static inline uint32_t bin_in(uint64_t key) { return (uint32_t)(key & ((1 << BIN_BITS) - 1)); }

static inline uint64_t key_of(const Pick *pick) {
    return atom_key(pick->dictionary, pick->frame, pick->bin);
}

#endif
