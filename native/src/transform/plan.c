#include "plan.h"

#include "../base/allocate.h"

/* Samples that stay in the second-level cache while every dictionary goes over them. */
enum { CACHED_SAMPLES = 32768 };

/* A frame that straddles two sections is synthesised for both, so a section is many frames long. */
enum { SECTION_REACHES = 16 };

static void widen_reach(Plan *plan, Index first, Index length) {
    plan->reach = larger(plan->reach, larger(-first, first + length));
}

static void place_span(Plan *plan, const Settings *settings) {
    plan->span_start = settings->span_start;
    plan->span_length = settings->span_length > 0 ? settings->span_length : plan->period;
    plan->periodic = plan->edges == DGTREALMP_EDGES_PERIODIC && plan->span_length == plan->period;
    if (plan->edges == DGTREALMP_EDGES_ZEROS && settings->span_length == 0) {
        plan->span_start = -round_up(plan->reach, plan->largest_hop);
        plan->span_length =
            round_up(plan->length + plan->reach, plan->largest_hop) - plan->span_start;
    }
}

static void workspace_done(Workspace *workspace) {
    mg_fft_space_done(&workspace->fft);
    mg_release(workspace->samples);
    mg_release(workspace->wave);
    mg_entries_done(&workspace->spare);
    *workspace = (Workspace){0};
}

static void empty_workspaces(const Plan *plan) {
    for (int i = 0; plan->workspaces && i < MAX_THREADS; i++) workspace_done(&plan->workspaces[i]);
}

void mg_plan_refit(Plan *plan, dgtrealmp_parbuf *parbuf, Index length) {
    const Settings *settings = &parbuf->settings;
    if (settings->channels != plan->channels) empty_workspaces(plan);
    plan->length = length;
    plan->period = mg_padded_length(parbuf, length);
    plan->edges = settings->edges;
    plan->channels = settings->channels;
    plan->simd = parbuf->simd;
    plan->team = (Team){.threads = settings->threads,
                        .executor = settings->executor,
                        .most_picks = INDEX_MAX,
                        .lock = UNLOCKED};
    plan->products_per_sample = 0;
    for (int w = 0; w < parbuf->count; w++) {
        plan->products_per_sample +=
            ceil_div(parbuf->recipes[w].fft_size / 2, parbuf->recipes[w].hop);
        plan->largest_hop = larger(plan->largest_hop, parbuf->recipes[w].hop);
        plan->largest_fft_size = larger(plan->largest_fft_size, parbuf->recipes[w].fft_size);
    }
    place_span(plan, settings);
    plan->piece = round_up(CACHED_SAMPLES / plan->channels, grain_of(plan));
    plan->section = larger(CACHED_SAMPLES, SECTION_REACHES * plan->reach);
    plan->sections = ceil_div(length, plan->section);
}

Plan mg_plan_outline(dgtrealmp_parbuf *parbuf, Index length) {
    Plan plan = {0};
    for (int w = 0; w < parbuf->count; w++) {
        widen_reach(&plan, parbuf->recipes[w].first, parbuf->recipes[w].extent);
    }
    mg_plan_refit(&plan, parbuf, length);
    return plan;
}

int mg_plan_init(Plan *plan, dgtrealmp_parbuf *parbuf, Index length) {
    *plan = (Plan){0};
    const Index period = mg_padded_length(parbuf, length);
    if (period < 0) return (int)period;
    TRY(ALLOCATE_ZEROS(plan->workspaces, MAX_THREADS));
    TRY(ALLOCATE_ZEROS(plan->dictionaries, parbuf->count));
    plan->count = parbuf->count;
    for (int w = 0; w < plan->count; w++) {
        Dictionary *dictionary = &plan->dictionaries[w];
        TRY(mg_dictionary_init(dictionary, &parbuf->recipes[w], period));
        widen_reach(plan, dictionary->first, dictionary->length);
    }
    mg_plan_refit(plan, parbuf, length);
    return DGTREALMP_OK;
}

Interval mg_allowed_frames(const Plan *plan, int dictionary) {
    const Index hop = plan->dictionaries[dictionary].hop;
    const Interval window = plan->dictionaries[dictionary].support;
    switch (plan->edges) {
    case DGTREALMP_EDGES_ZEROS: /* those that touch the signal */
        return (Interval){floor_div(-window.end, hop) + 1,
                          ceil_div(plan->length - window.start, hop)};
    case DGTREALMP_EDGES_INSIDE:
        return (Interval){ceil_div(-window.start, hop),
                          floor_div(plan->length - window.end, hop) + 1};
    default:
        return (Interval){-INDEX_MAX / 2, INDEX_MAX / 2};
    }
}

void mg_plan_done(Plan *plan) {
    for (int w = 0; w < plan->count; w++) mg_dictionary_done(&plan->dictionaries[w]);
    empty_workspaces(plan);
    mg_release(plan->dictionaries);
    mg_release(plan->workspaces);
}

int mg_plan_workspace(const Plan *plan, int worker, Workspace **workspace) {
    Workspace *own = *workspace = &plan->workspaces[worker];
    if (own->wave) return DGTREALMP_OK;
    workspace_done(own);
    TRY(mg_fft_space_init(&own->fft, plan->largest_fft_size));
    TRY(ALLOCATE(own->samples, plan->channels * piece_stride(plan)));
    return ALLOCATE(own->wave, round_up(plan->largest_fft_size, WAVE_BLOCK));
}
