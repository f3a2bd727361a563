/* The atoms that a pursuit has chosen, found by where they lie. */
#ifndef MG_SUPPORT_H
#define MG_SUPPORT_H

#include "../base/allocate.h"
#include "stretch.h"

typedef struct Member {
    Place place;
    Complex32 coefficient; /* zero once it has been given back */
    struct Member *next;   /* in the same cell */
} Member;

/* Threads may share a support while they keep to different cells. */
typedef struct {
    Member **heads; /* the first member of each cell */
    Index capacity;
    int grade; /* of the kernels within which atoms overlap */
} Support;

/* One thread's memory for members, which never move. */
typedef struct {
    struct Page *pages;
    int used; /* of the first page */
} Arena;

typedef struct {
    Member **items;
    Index count, capacity;
} Members;

/* Empties a zeroed or used support. */
int mg_support_begin(Support *support, const Stretch *stretch, int grade);
void mg_support_done(Support *support);

/* Leaves it empty, and ready for use. */
void mg_arena_done(Arena *arena);

/* The member at a place. A new one has no coefficient yet. */
int mg_support_member(Support *support, Arena *arena, const Stretch *stretch, Place place,
                      Member **member);

/* Lists the other chosen atoms that overlap `own`, and are centred within `bounds`. */
int mg_support_near(const Support *support, const Stretch *stretch, const Member *own,
                    Interval bounds, Members *near);

static inline int members_add(Members *members, Member *member) {
    TRY(RESERVE(members->items, members->capacity, members->count, members->count + 1));
    members->items[members->count++] = member;
    return DGTREALMP_OK;
}

static inline bool is_chosen(const Member *member) {
    return member->coefficient.re != 0 || member->coefficient.im != 0;
}

#endif
