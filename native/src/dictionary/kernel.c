#include "kernel.h"

#include "../base/allocate.h"
#include "../simd/simd.h"
#include "overlap.h"

/* One delay's column on the common grid. It keeps the bins from −height to height, of which the
 * negative ones are the conjugates of those stored. A height of −1 keeps none. */
typedef struct {
    Index height, start;
} Column;

/* The kernel on the common grid, before it is cut into patches. */
typedef struct {
    Index hop, size;
    Index first, count; /* the delays, in hops */
    Column *columns;
    Complex32 *values;
    Index used, capacity;
    Overlap overlap;
    Team *team; /* a large kernel takes seconds, so it polls */
} Grid;

static int sample_grid(Grid *grid, const Dictionary *source, const Dictionary *target,
                       double threshold) {
    grid->hop = smaller(source->hop, target->hop);
    grid->size = larger(source->fft_size, target->fft_size);
    grid->first = ceil_div(source->first - (target->first + target->length - 1), grid->hop);
    grid->count =
        floor_div(source->first + source->length - 1 - target->first, grid->hop) + 1 - grid->first;
    TRY(ALLOCATE(grid->columns, grid->count));
    TRY(mg_overlap_init(&grid->overlap, grid->size));

    double peak = 0;
    for (Index i = 0; i < grid->count; i++) {
        TRY(mg_team_poll(grid->team));
        peak = fmax(peak, mg_overlap_peak(source, target, (grid->first + i) * grid->hop));
    }
    /* A hair less, so that a threshold of 1 keeps the peak however it was rounded. */
    const double least = threshold * peak * (1 - 1e-9);

    for (Index i = 0; i < grid->count; i++) {
        TRY(mg_team_poll(grid->team));
        const Complex *spectrum =
            mg_overlap_spectrum(&grid->overlap, source, target, (grid->first + i) * grid->hop);
        Index height = grid->size / 2;
        while (height >= 0 && squared(spectrum[height]) <= least * least) height--;
        grid->columns[i] = (Column){height, grid->used};
        TRY(RESERVE(grid->values, grid->capacity, grid->used, grid->used + height + 1));
        for (Index k = 0; k <= height; k++) grid->values[grid->used++] = narrow(spectrum[k]);
    }
    return DGTREALMP_OK;
}

/* The target's bins that a column of this height reaches, for an atom `offset` steps above a bin of
 * the target. Half the FFT size is the same distance up as down: it counts as up. */
static void bins_reached(const Kernel *kernel, const Grid *grid, Index height, Index offset,
                         Index *first, Index *end) {
    *first = ceil_div(offset - smaller(height, (grid->size - 1) / 2), kernel->target_bin);
    *end = floor_div(offset + height, kernel->target_bin) + 1;
}

/* Goes over the columns that make up patch `index`. Measures the patch, or fills one that has
 * been given its memory. */
static void cut_patch(Kernel *kernel, const Grid *grid, Index index) {
    Patch *patch = &kernel->patches[index];
    const Index late = index / kernel->target_bin;
    const Index above = index % kernel->target_bin;
    for (Index frame = ceil_div(grid->first + late, kernel->target_frame);; frame++) {
        const Index at = frame * kernel->target_frame - late - grid->first;
        if (at >= grid->count) return;
        Index first = 0;
        Index end = 0;
        bins_reached(kernel, grid, grid->columns[at].height, above, &first, &end);
        if (end <= first) continue;

        if (patch->values) {
            const Complex32 *from = grid->values + grid->columns[at].start;
            Complex32 *to =
                patch->values + (frame - patch->first_frame) * (patch->bins + KERNEL_GAP);
            for (Index bin = first; bin < end; bin++) {
                const Index k = bin * kernel->target_bin - above;
                to[bin - patch->first_bin] =
                    k < 0 ? (Complex32){from[-k].re, -from[-k].im} : from[k];
            }
        } else {
            if (patch->frames == 0) *patch = (Patch){(int)frame, 0, (int)first, 0, NULL};
            end = larger(end, patch->first_bin + patch->bins);
            patch->first_bin = (int)smaller(first, patch->first_bin);
            patch->bins = (int)(end - patch->first_bin);
            patch->frames = (int)(frame + 1 - patch->first_frame);
        }
    }
}

static Index patch_size(const Patch *patch) {
    return (Index)patch->frames * (patch->bins + KERNEL_GAP);
}

static int cut_patches(Kernel *kernel, const Grid *grid) {
    const Index count = (Index)kernel->target_frame * kernel->target_bin;
    TRY(ALLOCATE_ZEROS(kernel->patches, count));
    Index size = KERNEL_GAP;
    for (Index i = 0; i < count; i++) {
        TRY(mg_team_poll(grid->team));
        cut_patch(kernel, grid, i);
        size += patch_size(&kernel->patches[i]);
    }
    TRY(ALLOCATE_ZEROS(kernel->values, size));
    Complex32 *next = kernel->values + KERNEL_GAP;
    for (Index i = 0; i < count; i++) {
        TRY(mg_team_poll(grid->team));
        kernel->patches[i].values = next;
        cut_patch(kernel, grid, i);
        next += patch_size(&kernel->patches[i]);
    }
    return DGTREALMP_OK;
}

/* A rectangle on the common grid: its columns, and its height. */
typedef struct {
    Index first, end, height;
} Outline;

static Outline around_both(Outline a, Outline b) {
    return (Outline){smaller(a.first, b.first), larger(a.end, b.end), larger(a.height, b.height)};
}

/* Outlines the values that each grade is the first to hold. */
static void outline_grades(Kernel *kernel, const Grid *grid, Outline outlines[GRADES]) {
    for (int grade = 0; grade < GRADES; grade++) outlines[grade] = (Outline){grid->count, 0, -1};
    for (Index i = 0; i < grid->count; i++) {
        for (Index k = 0; k <= grid->columns[i].height; k++) {
            const float size = squared32(grid->values[grid->columns[i].start + k]);
            const int grade = grade_for(1 / size);
            outlines[grade] = around_both(outlines[grade], (Outline){i, i + 1, k});
            if (size > kernel->peak) kernel->peak = size;
        }
    }
}

static int cut_grades(Kernel *kernel, const Grid *grid) {
    TRY(ALLOCATE_ZEROS(kernel->frames, (Index)GRADES * kernel->target_frame));
    TRY(ALLOCATE_ZEROS(kernel->bins, (Index)GRADES * kernel->target_bin));
    Outline outlines[GRADES];
    outline_grades(kernel, grid, outlines);
    Outline all = outlines[0];
    for (int grade = 0; grade < GRADES; grade++) {
        all = around_both(all, outlines[grade]);
        if (all.height < 0) continue;
        kernel->clearance[grade] = (int)(all.height / kernel->source_bin + 1);
        for (int late = 0; late < kernel->target_frame; late++) {
            kernel->frames[grade * kernel->target_frame + late] =
                (Range){(int)ceil_div(grid->first + all.first + late, kernel->target_frame),
                        (int)ceil_div(grid->first + all.end + late, kernel->target_frame)};
        }
        for (int above = 0; above < kernel->target_bin; above++) {
            Index first = 0;
            Index end = 0;
            bins_reached(kernel, grid, all.height, above, &first, &end);
            kernel->bins[grade * kernel->target_bin + above] = (Range){(int)first, (int)end};
        }
    }
    return DGTREALMP_OK;
}

static int build(Kernel *kernel, Grid *grid, const Dictionary *source, const Dictionary *target,
                 double threshold) {
    TRY(sample_grid(grid, source, target, threshold));
    kernel->source_frame = (int)(source->hop / grid->hop);
    kernel->target_frame = (int)(target->hop / grid->hop);
    kernel->source_bin = (int)(grid->size / source->fft_size);
    kernel->target_bin = (int)(grid->size / target->fft_size);
    TRY(cut_grades(kernel, grid));

    kernel->period = (int)(source->fft_size / grid->hop);
    TRY(ALLOCATE(kernel->modulations, kernel->period));
    for (Index k = 0; k < kernel->period; k++) {
        kernel->modulations[k] = narrow(source->roots[k * grid->hop]);
    }
    return cut_patches(kernel, grid);
}

int mg_kernel_init(Kernel *kernel, const Dictionary *source, const Dictionary *target,
                   double threshold, Team *team) {
    *kernel = (Kernel){0};
    Grid grid = {.team = team};
    const int status = build(kernel, &grid, source, target, threshold);
    mg_overlap_done(&grid.overlap);
    mg_release(grid.columns);
    mg_release(grid.values);
    return status;
}

void mg_kernel_done(Kernel *kernel) {
    mg_release(kernel->patches);
    mg_release(kernel->values);
    mg_release(kernel->frames);
    mg_release(kernel->bins);
    mg_release(kernel->modulations);
}
