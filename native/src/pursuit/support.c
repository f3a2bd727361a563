#include "support.h"

#include "../base/allocate.h"

#include <string.h>

int mg_support_begin(Support *support, const Stretch *stretch) {
    const Index cells = stretch->search.leaves;
    TRY(RESERVE(support->heads, support->head_capacity, 0, cells));
    memset(support->heads, 0xff, (size_t)cells * sizeof *support->heads);
    support->count = 0;
    return DGTREALMP_OK;
}

void mg_support_done(Support *support) {
    mg_release(support->members);
    mg_release(support->heads);
    mg_release(support->nearby);
    *support = (Support){0};
}

static bool same_place(Place a, Place b) {
    return a.frame == b.frame && a.bin == b.bin && a.dictionary == b.dictionary;
}

int mg_support_member(Support *support, const Stretch *stretch, Place place, Member **member) {
    const Plane *plane = &stretch->planes[place.dictionary];
    int32_t *head =
        &support->heads[leaf_at(plane, place.frame / CELL_FRAMES, place.bin / CELL_BINS)];
    int32_t at = *head;
    while (at >= 0 && !same_place(support->members[at].place, place)) {
        at = support->members[at].next;
    }
    if (at < 0) {
        if (support->count == INT32_MAX) return DGTREALMP_ERROR_MEMORY;
        TRY(RESERVE(support->members, support->capacity, support->count, support->count + 1));
        at = (int32_t)support->count++;
        support->members[at] = (Member){place, {0, 0}, *head};
        *head = at;
    }
    *member = &support->members[at];
    return DGTREALMP_OK;
}

static int list(Support *support, const Member *member) {
    const Index count = support->nearby_count;
    TRY(RESERVE(support->nearby, support->nearby_capacity, count, count + 1));
    support->nearby[support->nearby_count++] = (int32_t)(member - support->members);
    return DGTREALMP_OK;
}

/* Whether the truncated kernel has a value at `place`. */
static bool reaches(const Footprint *under, Span span, Place place) {
    const Index column = place.frame - span.at;
    const Index row = place.bin - under->first_bin;
    return column >= 0 && column < span.frames && row >= 0 && row < under->patch->bins &&
           squared(widen(*patch_value(under, span.column + column, place.bin))) > 0;
}

static int list_under(Support *support, const Plane *plane, const Footprint *under, Span span,
                      const Member *except) {
    const Index first_strip = larger(under->first_bin, 0) / CELL_BINS;
    const Index end_bin = smaller(under->first_bin + under->patch->bins, plane->bins);
    for (Index row = span.at / CELL_FRAMES; row * CELL_FRAMES < span.at + span.frames; row++) {
        for (Index strip = first_strip; strip * CELL_BINS < end_bin; strip++) {
            for (int32_t at = support->heads[leaf_at(plane, row, strip)]; at >= 0;) {
                const Member *member = &support->members[at];
                if (member != except && is_chosen(member) && reaches(under, span, member->place)) {
                    TRY(list(support, member));
                }
                at = member->next;
            }
        }
    }
    return DGTREALMP_OK;
}

int mg_support_near(Support *support, const Stretch *stretch, Place place) {
    Member *own = NULL;
    TRY(mg_support_member(support, stretch, place, &own));
    support->nearby_count = 0;
    for (int w = 0; w < stretch->plan->count; w++) {
        const Plane *plane = &stretch->planes[w];
        const Footprint under =
            footprint(kernel_between(stretch->gram, place.dictionary, w), place.frame, place.bin);
        for (Span span = span_from(stretch, plane, &under, 0); span.frames > 0;
             span = span_from(stretch, plane, &under, span.column + span.frames)) {
            TRY(list_under(support, plane, &under, span, own));
        }
    }
    return support->nearby_count > 0 ? list(support, own) : DGTREALMP_OK;
}
