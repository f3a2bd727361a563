/* The atoms that a pursuit has chosen, found by where they lie. */
#ifndef MG_SUPPORT_H
#define MG_SUPPORT_H

#include "stretch.h"

typedef struct {
    Place place;
    Complex32 coefficient; /* zero once it has been given back */
    int32_t next;          /* in the same cell, or −1 */
} Member;

typedef struct {
    Member *members;
    Index count, capacity;
    int32_t *heads; /* the first member of each cell, or −1 */
    Index head_capacity;
    int32_t *nearby; /* the answer of mg_support_near */
    Index nearby_count, nearby_capacity;
} Support;

/* Empties a zeroed or used support. */
int mg_support_begin(Support *support, const Stretch *stretch);
void mg_support_done(Support *support);

/* The member at a place, until the next call. A new one has no coefficient yet. */
int mg_support_member(Support *support, const Stretch *stretch, Place place, Member **member);

/* Lists the chosen atoms that overlap the one at `place` and then, if there are any, that one. */
int mg_support_near(Support *support, const Stretch *stretch, Place place);

static inline bool is_chosen(const Member *member) {
    return member->coefficient.re != 0 || member->coefficient.im != 0;
}

#endif
