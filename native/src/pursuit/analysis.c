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

/* Fills a frame of dictionary `w`, in a piece that begins at `start` and is in the workspace. */
static void analyze_channels(const Stretch *stretch, int w, Index frame, const Workspace *workspace,
                             Index start) {
    const Plan *plan = stretch->plan;
    const Plane *plane = &stretch->planes[w];
    for (Index c = 0; c < plane->channels; c++) {
        Complex32 *products = frame_at(plane, frame) + c * CELL_BINS;
        if (frame >= plane->open.start && frame < plane->open.end) {
            const Index centre = c * piece_stride(plan) + plan->reach + frame * plane->hop - start;
            mg_analyze_frame(plan->simd, &plan->dictionaries[w], workspace->samples + centre,
                             &workspace->fft, products, plane->stride);
        } else {
            clear_frame(plane, products);
        }
    }
}

/* Fills and scores the rows of dictionary `w` over a piece. */
static void analyze_plane(const Stretch *stretch, int w, const Workspace *workspace,
                          Interval piece) {
    const Plane *plane = &stretch->planes[w];
    const Index end = piece.end / plane->hop;
    for (Index row = piece.start / plane->hop / CELL_FRAMES; row * CELL_FRAMES < end; row++) {
        for (Index frame = row * CELL_FRAMES; frame < (row + 1) * CELL_FRAMES; frame++)
            analyze_channels(stretch, w, frame, workspace, piece.start);
        clear_padding(plane, row * CELL_FRAMES, CELL_FRAMES);
        const Cells cells = cells_at(plane, row, 1, 0, plane->strips);
        stretch->plan->simd->score(search_leaves(&stretch->search) + leaf_at(plane, row, 0),
                                   plane->strips, &cells);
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
        float *samples = workspace->samples + channel * piece_stride(plan);
        mg_residual_read(residual, plan, channel, stretch->start + start - plan->reach,
                         length + 2 * plan->reach, samples);
        if (start < 2 * plan->reach || start + length + 2 * plan->reach > stretch->length) {
            fade(stretch, samples, start - plan->reach, length + 2 * plan->reach);
        }
    }
    for (int w = 0; w < plan->count; w++)
        analyze_plane(stretch, w, workspace, (Interval){start, start + length});
    return DGTREALMP_OK;
}

int mg_analyze(const Stretch *stretch, const Residual *residual, Team *team) {
    Job job = {stretch, residual};
    return mg_team_run(team, ceil_div(stretch->length, stretch->plan->piece), analyze_piece, &job);
}
