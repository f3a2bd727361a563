#include "synthesis.h"

#include "sinusoids.h"

#include <string.h>

/* Adds the frame, centred on out[centre], as far as it falls within `count` samples. */
static void add_frame(const Frame *frame, const Workspace *workspace, Index centre, Index count,
                      double *out) {
    const Dictionary *dictionary = frame->dictionary;
    const Index size = dictionary->fft_size;
    const double *wave = mg_sum_sinusoids(frame, workspace);
    const Index end = smaller(dictionary->first + dictionary->length, count - centre);
    for (Index u = larger(dictionary->first, -centre); u < end;) {
        const Index at = modulo(u, size);
        const Index run = smaller(end - u, size - at);
        frame->simd->overlap_add(out + (centre + u), wave + at,
                                 dictionary->window + (u - dictionary->first), run);
        u += run;
    }
}

/* The first atom at or after this dictionary and frame. */
static Index seek(const dgtrealmp_atoms *atoms, int dictionary, Index frame) {
    Index low = 0;
    for (Index high = atoms->count; low < high;) {
        const Index middle = low + (high - low) / 2;
        const int other = atoms->dictionary[middle];
        if (other < dictionary || (other == dictionary && atoms->frame[middle] < frame)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* Adds the atoms of one dictionary as they lie in the signal's first period. */
static void add_layer(const Synthesis *synthesis, const Workspace *workspace, int w, Index start,
                      Index count, double *out) {
    const dgtrealmp_atoms *atoms = synthesis->atoms;
    const Dictionary *dictionary = &synthesis->plan->dictionaries[w];
    const Index hop = dictionary->hop;
    const Index end = seek(atoms, w, ceil_div(start + count - dictionary->first, hop));
    Frame frame = {synthesis->plan->simd, dictionary, atoms, synthesis->phase, 0, 0};
    frame.first =
        seek(atoms, w, floor_div(start - dictionary->first - dictionary->length, hop) + 1);
    for (; frame.first < end; frame.first = frame.end) {
        const uint32_t index = atoms->frame[frame.first];
        for (frame.end = frame.first + 1; frame.end < end && atoms->frame[frame.end] == index;) {
            frame.end++;
        }
        add_frame(&frame, workspace, index * hop - start, count, out);
    }
}

int mg_synthesize_span(const Synthesis *synthesis, int worker, Index start, Index count,
                       double *out) {
    const Plan *plan = synthesis->plan;
    if (count == 0) return DGTREALMP_OK;
    Workspace *workspace = NULL;
    TRY(mg_plan_workspace(plan, worker, &workspace));
    memset(out, 0, (size_t)count * sizeof *out);
    for (int w = 0; w < plan->count; w++) {
        if (synthesis->mask && !synthesis->mask[w]) continue;
        const Index last_turn = floor_div(start + count + plan->reach, plan->period);
        for (Index turn = floor_div(start - plan->reach, plan->period); turn <= last_turn; turn++) {
            add_layer(synthesis, workspace, w, start - turn * plan->period, count, out);
        }
    }
    return DGTREALMP_OK;
}

typedef struct {
    Synthesis synthesis;
    double *out;
} Job;

static int synthesize_section(void *data, Index section, int worker) {
    const Job *job = data;
    const Plan *plan = job->synthesis.plan;
    const Index start = section * plan->section;
    return mg_synthesize_span(&job->synthesis, worker, start, section_length(plan, section),
                              job->out + start);
}

int mg_synthesize(Plan *plan, const dgtrealmp_atoms *atoms, dgtrealmp_phaseconv phase,
                  const int *mask, double *out) {
    Job job = {{plan, atoms, phase, mask}, NULL};
    job.out = out;
    return mg_team_run(&plan->team, plan->sections, synthesize_section, &job);
}
