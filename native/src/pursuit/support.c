#include "support.h"

#include "reach.h"

enum { PAGE_BYTES = 32768 };

typedef struct Page {
    struct Page *next;
    char members[PAGE_BYTES];
} Page;

int mg_support_begin(Support *support, const Stretch *stretch, int grade) {
    const Index cells = stretch->search.leaves;
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the heads are pointers */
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
    arena->spare = NULL;
}

static int new_member(Arena *arena, size_t size, Member **member) {
    if (arena->spare) {
        *member = arena->spare;
        arena->spare = arena->spare->next;
        return DGTREALMP_OK;
    }
    if (!arena->pages || arena->used + size > PAGE_BYTES) {
        Page *page = NULL;
        TRY(ALLOCATE(page, 1));
        page->next = arena->pages;
        *arena = (Arena){page, 0, NULL};
    }
    *member = (Member *)(void *)(arena->pages->members + arena->used);
    arena->used += size;
    return DGTREALMP_OK;
}

static bool same_place(Place a, Place b) {
    return a.frame == b.frame && a.bin == b.bin && a.dictionary == b.dictionary;
}

Member **mg_support_find(const Support *support, const Stretch *stretch, Place place) {
    const Plane *plane = &stretch->planes[place.dictionary];
    Member **link =
        &support->heads[leaf_at(plane, place.frame / CELL_FRAMES, place.bin / CELL_BINS)];
    while (*link && !same_place((*link)->place, place)) link = &(*link)->next;
    return link;
}

int mg_support_add(Arena *arena, const Stretch *stretch, Place place, Member **link) {
    const size_t size = sizeof(Member) + (size_t)stretch->plan->channels * sizeof(Complex32);
    TRY(new_member(arena, size, link));
    memset(*link, 0, size);
    (*link)->place = place;
    return DGTREALMP_OK;
}

int mg_support_list(const Support *support, const Stretch *stretch, Interval samples,
                    Members *list) {
    list->count = 0;
    for (int w = stretch->plan->count - 1; w >= 0; w--) {
        const Interval leaves = leaves_under(&stretch->planes[w], samples);
        TRY(members_reserve(list, leaves.end - leaves.start));
        for (Index leaf = leaves.start; leaf < leaves.end; leaf++) {
            list->items[list->count] = support->heads[leaf];
            list->count += support->heads[leaf] != NULL;
        }
    }
    /* Across the cells, not along each, so that no member's cache miss waits for another's. */
    for (Index i = 0; i < list->count; i++) {
        Member *next = list->items[i]->next;
        TRY(members_add(list, next));
        list->count -= !next;
    }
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
                    Interval bounds, Members *nearby) {
    nearby->count = 0;
    for (Reach reach = reach_of(stretch, own->place, support->grade); next_cell(&reach);) {
        for (Member *member = support->heads[reach.leaf]; member; member = member->next) {
            if (member == own || !is_chosen(member) ||
                !reaches(&reach.under, reach.span, member->place))
                continue;
            if (lies_in(stretch, member->place, bounds)) TRY(members_add(nearby, member));
        }
    }
    return DGTREALMP_OK;
}
