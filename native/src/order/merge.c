#include "merge.h"

#include "depth.h"

/* More than the longest signal has. */
enum { MOST_TERRITORIES = 1 << 17 };

/* Each depth is a task of its own, small enough to be sorted in the cache. */
typedef struct {
    Desk *desks;
    const Territory *territories;
    Index count;
    int deepest;
    float floor;
    Pick *out;
    Index before; /* the picks above all these depths */
} Job;

static Index picks_down_to(const Picks *picks, float level) {
    Index low = 0;
    for (Index high = picks->count; low < high;) {
        const Index middle = low + (high - low) / 2;
        if (picks->items[middle].level >= level) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static float level_in(const Job *job, int depth) { return fmaxf(level_at(depth), job->floor); }

static Index all_down_to(const Job *job, int depth) {
    const float level = level_in(job, depth);
    Index total = 0;
    for (Index i = 0; i < job->count; i++) {
        total += picks_down_to(&job->territories[i].picks, level);
    }
    return total;
}

static int merge_depth(void *data, Index index, int worker) {
    const Job *job = data;
    const int depth = job->deepest - (int)index;
    const Index start = all_down_to(job, depth - 1);
    const Index count = all_down_to(job, depth) - start;
    if (count == 0) return DGTREALMP_OK;
    Sorter *sorter = &job->desks[worker].sorter;
    TRY(mg_sorter_reserve(sorter, count));

    const float top = level_in(job, depth - 1);
    const float bottom = level_in(job, depth);
    Entry *entry = sorter->memory;
    for (Index i = 0; i < job->count; i++) {
        const Picks *picks = &job->territories[i].picks;
        for (Index k = picks_down_to(picks, top), end = picks_down_to(picks, bottom); k < end;
             k++) {
            *entry++ = (Entry){largest_first(picks->items[k].level) - largest_first(top),
                               k * MOST_TERRITORIES + i};
        }
    }
    const Entry *sorted = mg_sort(sorter, count);
    Pick *out = job->out + (start - job->before);
    for (Index k = 0; k < count; k++) {
        const size_t item = (size_t)sorted[k].item;
        out[k] = job->territories[item % MOST_TERRITORIES].picks.items[item / MOST_TERRITORIES];
    }
    return DGTREALMP_OK;
}

int mg_merge(Team *team, Desk *desks, const Territory *territories, Index count, int from, int to,
             float floor, Picks *merged) {
    Job job = {desks, territories, count, to, floor, NULL, 0};
    job.before = all_down_to(&job, from);
    const Index total = all_down_to(&job, to) - job.before;
    if (total == 0) return DGTREALMP_OK;
    TRY(picks_reserve(merged, total));
    job.out = merged->items + merged->count;
    TRY(mg_team_run(team, to - from, merge_depth, &job));
    merged->count += total;
    return DGTREALMP_OK;
}
