#include "analysis.h"

#include <string.h>

/* Windows the samples around `centre`, and wraps them to one period with the centre at index 0. */
static void fold(const Simd *simd, const Dictionary *dictionary, const float *centre, float *out) {
    const Index size = dictionary->fft_size;
    const Index length = dictionary->length;
    const float *samples = centre + dictionary->first;
    if (length < size) memset(out, 0, (size_t)size * sizeof *out);
    for (Index done = 0, at = modulo(dictionary->first, size); done < length;) {
        const Index run =
            smaller(smaller(length - done, size - at), done < size ? size - done : size);
        (done < size ? simd->multiply : simd->multiply_add)(out + at, samples + done,
                                                            dictionary->window32 + done, run);
        done += run;
        at = at + run == size ? 0 : at + run;
    }
}

void mg_analyze_frame(const Simd *simd, const Dictionary *dictionary, const float *centre,
                      const FftSpace *space, Complex32 *products, Index stride) {
    const Index size = dictionary->fft_size;
    Complex32 *spectrum = space->out;
    if (size % 2 == 0) {
        fold(simd, dictionary, centre, space->in);
        mg_fft_run(dictionary->forward, space);
        spectrum[size / 2] = spectrum[0];
        simd->untangle(products, stride, spectrum, dictionary->twiddles, size / 2);
    } else {
        float *folded = space->out;
        fold(simd, dictionary, centre, folded);
        for (Index i = 0; i < size; i++) ((Complex32 *)space->in)[i] = (Complex32){folded[i], 0};
        mg_fft_run(dictionary->forward, space);
        for (Index bin = 0; bin < dictionary->bins; bin++) {
            products[bin_offset(bin, stride)] = spectrum[bin];
        }
    }
}

/* The outermost atoms of a stretch would chase what lies beyond it, in vain and at length. `start`
 * is where `samples` begin in the stretch. */
static void fade(const Stretch *stretch, float *samples, Index start, Index count) {
    const Index outside = stretch->plan->reach / 2;
    const Index inside = stretch->plan->reach;
    for (int side = 0; side < 2; side++) {
        for (Index depth = -inside; stretch->fades[side] && depth < inside; depth++) {
            const Index i = (side == 0 ? depth : stretch->length - 1 - depth) - start;
            const float x = (float)larger(depth + outside, 0) / (float)(inside + outside);
            if (i >= 0 && i < count) samples[i] *= x * x * (3 - 2 * x);
        }
    }
}

static void clear_frame(const Plane *plane, Complex32 *products) {
    for (Index bin = 0; bin < plane->bins; bin++) {
        products[bin_offset(bin, plane->stride)] = (Complex32){0, 0};
    }
}

/* Fills one channel's rows of dictionary `w` over these samples, which are in the workspace. The
 * last channel scores them. */
static void analyze_plane(const Stretch *stretch, int w, int channel, const Workspace *workspace,
                          Interval samples) {
    const Plan *plan = stretch->plan;
    const Dictionary *dictionary = &plan->dictionaries[w];
    const Plane *plane = &stretch->planes[w];
    const Index end = samples.end / dictionary->hop;
    for (Index row = samples.start / dictionary->hop / CELL_FRAMES; row * CELL_FRAMES < end;
         row++) {
        for (Index frame = row * CELL_FRAMES; frame < (row + 1) * CELL_FRAMES; frame++) {
            Complex32 *products = products_of(plane, channel) + frame * CELL_BINS;
            if (frame >= plane->open.start && frame < plane->open.end) {
                const Index centre = plan->reach + frame * dictionary->hop - samples.start;
                mg_analyze_frame(plan->simd, dictionary, workspace->samples + centre,
                                 &workspace->fft, products, plane->stride);
            } else {
                clear_frame(plane, products);
            }
        }
        clear_padding(plane, channel, row * CELL_FRAMES, CELL_FRAMES);
        if (channel + 1 < plan->channels) continue;
        const Cells cells = cells_at(plane, row, 1, 0, plane->strips);
        plan->simd->score(search_leaves(&stretch->search) + leaf_at(plane, row, 0), plane->strips,
                          &cells);
    }
}

typedef struct {
    const Stretch *stretch;
    const Residual *residual;
} Job;

static int analyze_piece(void *data, Index piece, int worker) {
    const Stretch *stretch = ((const Job *)data)->stretch;
    const Residual *residual = ((const Job *)data)->residual;
    const Plan *plan = stretch->plan;
    const Index start = piece * plan->piece;
    const Index length = smaller(plan->piece, stretch->length - start);
    Workspace *workspace = NULL;
    TRY(mg_plan_workspace(plan, worker, &workspace));
    for (int channel = 0; channel < plan->channels; channel++) {
        mg_residual_read(residual, plan, channel, stretch->start + start - plan->reach,
                         length + 2 * plan->reach, workspace->samples);
        if (start < 2 * plan->reach || start + length + 2 * plan->reach > stretch->length) {
            fade(stretch, workspace->samples, start - plan->reach, length + 2 * plan->reach);
        }
        for (int w = 0; w < plan->count; w++)
            analyze_plane(stretch, w, channel, workspace, (Interval){start, start + length});
    }
    return DGTREALMP_OK;
}

int mg_analyze(const Stretch *stretch, const Residual *residual, Team *team) {
    Job job = {stretch, residual};
    return mg_team_run(team, ceil_div(stretch->length, stretch->plan->piece), analyze_piece, &job);
}
