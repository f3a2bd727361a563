#include "support.h"

#include "reach.h"

enum { PAGE_MEMBERS = 1024 };

typedef struct Page {
    struct Page *next;
    Member members[PAGE_MEMBERS];
} Page;

int mg_support_begin(Support *support, const Stretch *stretch, int grade) {
    const Index cells = stretch->search.leaves;
    TRY(RESERVE(support->heads, support->capacity, 0, cells));
    support->grade = grade;
    for (Index i = 0; i < cells; i++) support->heads[i] = NULL;
    return DGTREALMP_OK;
}

void mg_support_done(Support *support) {
    mg_release(support->heads);
    *support = (Support){0};
}

void mg_arena_done(Arena *arena) {
    while (arena->pages) {
        Page *page = arena->pages;
        arena->pages = page->next;
        mg_release(page);
    }
}

static int new_member(Arena *arena, Member **member) {
    if (!arena->pages || arena->used == PAGE_MEMBERS) {
        Page *page = NULL;
        TRY(ALLOCATE(page, 1));
        page->next = arena->pages;
        *arena = (Arena){page, 0};
    }
    *member = &arena->pages->members[arena->used++];
    return DGTREALMP_OK;
}

static bool same_place(Place a, Place b) {
    return a.frame == b.frame && a.bin == b.bin && a.dictionary == b.dictionary;
}

int mg_support_member(Support *support, Arena *arena, const Stretch *stretch, Place place,
                      Member **member) {
    const Plane *plane = &stretch->planes[place.dictionary];
    Member **head =
        &support->heads[leaf_at(plane, place.frame / CELL_FRAMES, place.bin / CELL_BINS)];
    for (*member = *head; *member; *member = (*member)->next) {
        if (same_place((*member)->place, place)) return DGTREALMP_OK;
    }
    TRY(new_member(arena, member));
    **member = (Member){place, {0, 0}, *head};
    *head = *member;
    return DGTREALMP_OK;
}

/* Whether the truncated kernel has a value at `place`. */
static bool reaches(const Footprint *under, Span span, Place place) {
    const Index column = place.frame - span.at;
    const Index row = place.bin - under->first_bin;
    return column >= 0 && column < span.frames && row >= 0 && row < under->bins &&
           squared(widen(*value_under(under, span.column + column, place.bin))) > 0;
}

int mg_support_near(const Support *support, const Stretch *stretch, const Member *own,
                    Interval bounds, Members *near) {
    near->count = 0;
    for (Reach reach = reach_of(stretch, own->place, support->grade); next_cell(&reach);) {
        for (Member *member = support->heads[reach.leaf]; member; member = member->next) {
            if (member == own || !is_chosen(member) ||
                !reaches(&reach.under, reach.span, member->place))
                continue;
            if (lies_in(stretch, member->place, bounds)) TRY(members_add(near, member));
        }
    }
    return DGTREALMP_OK;
}
