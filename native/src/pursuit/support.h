/* The atoms that a pursuit has chosen, found by where they lie. */
#ifndef MG_SUPPORT_H
#define MG_SUPPORT_H

#include "../base/allocate.h"
#include "stretch.h"

typedef struct Member {
    Place place;
    struct Member *next;      /* in the same cell */
    Complex32 coefficients[]; /* one for each channel */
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
    size_t used;   /* bytes of the first page */
    Member *spare; /* those that have left the support */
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

/* The link to the member at a place. It points to NULL if there is none. */
Member **mg_support_find(const Support *support, const Stretch *stretch, Place place);

/* Puts a member without coefficients at such a link. */
int mg_support_add(Arena *arena, const Stretch *stretch, Place place, Member **link);

/* Takes the member that `link` points to out of its cell. */
static inline void leave_support(Arena *arena, Member **link) {
    Member *member = *link;
    *link = member->next;
    member->next = arena->spare;
    arena->spare = member;
}

/* Lists the members over samples that begin with a row. */
int mg_support_list(const Support *support, const Stretch *stretch, Interval samples,
                    Members *list);

/* Lists the other chosen atoms that overlap `own`, and are centred within `bounds`. */
int mg_support_near(const Support *support, const Stretch *stretch, const Member *own,
                    Interval bounds, Members *nearby);

static inline int members_reserve(Members *members, Index more) {
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers */
    return RESERVE(members->items, members->capacity, members->count, members->count + more);
}

static inline int members_add(Members *members, Member *member) {
    TRY(members_reserve(members, 1));
    members->items[members->count++] = member;
    return DGTREALMP_OK;
}

/* Of one channel: false once it has been given back. */
static inline bool is_chosen(const Member *member) {
    return member->coefficients->re != 0 || member->coefficients->im != 0;
}

#endif
