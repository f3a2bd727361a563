#include "atom_count.h"

static Slot *slot_for(const AtomCount *distinct, uint64_t key) {
    const uint64_t mask = (uint64_t)distinct->size - 1;
    uint64_t at = scrambled(key) >> 24 & mask;
    while (distinct->slots[at].key && distinct->slots[at].key != key) at = (at + 1) & mask;
    return &distinct->slots[at];
}

static int grow(AtomCount *distinct) {
    AtomCount grown = *distinct;
    grown.size = larger(1024, 2 * distinct->size);
    TRY(ALLOCATE_ZEROS(grown.slots, grown.size));
    for (Index i = 0; i < distinct->size; i++) {
        if (distinct->slots[i].key) *slot_for(&grown, distinct->slots[i].key) = distinct->slots[i];
    }
    mg_release(distinct->slots);
    *distinct = grown;
    return DGTREALMP_OK;
}

static int note(AtomCount *distinct, const Pick *pick, Complex change) {
    if (2 * distinct->used >= distinct->size) TRY(grow(distinct));
    const uint64_t key = key_of(pick) + 1;
    Slot *slot = slot_for(distinct, key);
    distinct->used += slot->key == 0;
    distinct->count -= !is_zero(slot->coefficient);
    *slot = (Slot){key, plus(slot->coefficient, change)};
    distinct->count += !is_zero(slot->coefficient);
    return DGTREALMP_OK;
}

int mg_atom_count_note(AtomCount *distinct, const Pick *picks, Index count, int channels) {
    /* Only cyclic pursuit gives back an atom that it has written down, and it has one channel. */
    for (const Pick *pick = picks; pick < picks + count; pick += channels)
        TRY(note(distinct, pick, channels == 1 ? widen(pick->coefficient) : (Complex){1, 0}));
    return DGTREALMP_OK;
}

void mg_atom_count_done(AtomCount *distinct) {
    mg_release(distinct->slots);
    *distinct = (AtomCount){0};
}
