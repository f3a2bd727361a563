#include "segment.h"

#include "../pursuit/analysis.h"

/* A block has at least so many products, or its visits would be too short to share out. */
enum { LEAST_PRODUCTS = 81920 };

/* No update reaches further than this from its atom. */
static Index kernel_reach(const Plan *plan) { return round_up(2 * plan->reach, grain_of(plan)); }

static Index margin_length(const Plan *plan) { return 2 * kernel_reach(plan); }

/* Steps from the two sides of a block must not meet in it. */
static Index block_length(const Plan *plan, Index step_reach) {
    return larger(2 * step_reach,
                  round_up(LEAST_PRODUCTS / plan->products_per_sample + 1, grain_of(plan)));
}

/* One of `count` nearly equal parts. Borders fall between rows of cells. */
static Interval part_of(const Plan *plan, Interval whole, Index index, Index count) {
    const Index grain = grain_of(plan);
    const Index grains = (whole.end - whole.start) / grain;
    return (Interval){whole.start + grains * index / count * grain,
                      index + 1 == count ? whole.end
                                         : whole.start + grains * (index + 1) / count * grain};
}

Index mg_segment_count(const Plan *plan) {
    /* Many channels have shorter segments, down to where the margins would cost too much. */
    const Index blocks = smaller(larger(2 * MOST_OWN_BLOCKS / plan->channels, 8), MOST_OWN_BLOCKS);
    return ceil_div(plan->span_length, blocks * block_length(plan, kernel_reach(plan)));
}

bool mg_has_neighbour(const Plan *plan, Index index, int side) {
    const Index count = mg_segment_count(plan);
    return count > 1 && (plan->periodic || index != (side == 0 ? 0 : count - 1));
}

static double energy_around(const Round *round, Index centre) {
    enum { RUN = 256 };
    const Plan *plan = round->plan;
    float samples[RUN];
    double energy = 0;
    for (int c = 0; c < plan->channels; c++) {
        for (Index at = centre - plan->reach; at < centre + plan->reach; at += RUN) {
            const Index count = smaller(RUN, centre + plan->reach - at);
            mg_residual_read(&round->residual, plan, c, at, count, samples);
            for (Index i = 0; i < count; i++) energy += samples[i] * samples[i];
        }
    }
    return energy;
}

/* A sound that a border cuts takes more atoms, so the border steps aside if it is quieter there. */
static Index quiet_border(const Round *round, Index at) {
    const Index later = at + kernel_reach(round->plan);
    return energy_around(round, later) < energy_around(round, at) / 2 ? later : at;
}

Interval mg_segment_samples(const Round *round, Index index) {
    const Plan *plan = round->plan;
    const Interval span = {plan->span_start, plan->span_start + plan->span_length};
    Interval part = part_of(plan, span, index, mg_segment_count(plan));
    if (mg_has_neighbour(plan, index, 0)) part.start = quiet_border(round, part.start);
    if (mg_has_neighbour(plan, index, 1)) part.end = quiet_border(round, part.end);
    return part;
}

Index mg_longest_stretch(const Plan *plan) {
    const Index count = mg_segment_count(plan);
    const Index borders = 2 * (grain_of(plan) + margin_length(plan)) + kernel_reach(plan);
    return plan->span_length / count + (count > 1 ? borders : 0);
}

static void add_block(Segment *segment, Interval samples, Interval limits, bool guesses) {
    const Index reach = kernel_reach(segment->round->plan);
    Interval bounds = {samples.start - reach, samples.end + reach};
    if (!segment->stretch.periodic)
        bounds = (Interval){larger(bounds.start, limits.start), smaller(bounds.end, limits.end)};
    Block *block = &segment->blocks[segment->count++];
    *block = (Block){.samples = samples,
                     .bounds = bounds,
                     .guesses = guesses,
                     .picks = {block->picks.items, 0, block->picks.capacity},
                     .sound = DEPTHS - 1};
}

/* The neighbour's picks from beyond the margin reach its outer half, and are not subtracted. */
static void add_margin(Segment *segment, int side, Margin margin) {
    if (margin == NO_MARGIN) return;
    const Index length = margin_length(segment->round->plan) / (margin == KNOWN ? 2 : 1);
    const Index start = side == 0 ? segment->own.start - length : segment->own.end;
    add_block(segment, (Interval){start, start + length}, (Interval){start, start + length},
              margin == GUESSED);
}

static void divide(Segment *segment, const Margin margins[2]) {
    const Plan *plan = segment->round->plan;
    const Interval own = segment->own;
    const Index step_reach =
        (refines_steps(segment->round->algorithm) ? 2 : 1) * kernel_reach(plan);
    /* An even number, so that even and odd also take turns where a periodic signal wraps. */
    const Index count = larger((own.end - own.start) / block_length(plan, step_reach) / 2 * 2, 1);
    segment->count = 0;
    add_margin(segment, 0, margins[0]);
    for (Index i = 0; i < count; i++) add_block(segment, part_of(plan, own, i, count), own, false);
    add_margin(segment, 1, margins[1]);
}

int mg_segment_begin(Segment *segment, const Round *round, Interval samples,
                     const Margin margins[2], Meter *meter) {
    Plan *plan = round->plan;
    Stretch *stretch = &segment->stretch;
    const Index before = margins[0] != NO_MARGIN ? margin_length(plan) : 0;
    const Index after = margins[1] != NO_MARGIN ? margin_length(plan) : 0;
    segment->round = round;
    segment->own = (Interval){before, before + samples.end - samples.start};
    segment->sound = DEPTHS - 1;
    TRY(mg_stretch_place(stretch, plan, round->gram, round->pedantic, samples.start - before,
                         segment->own.end + after));
    stretch->lazy = true;
    stretch->own_grades = round->schedule->own_grades;
    segment->refitting = round->schedule->descending;
    stretch->fades[0] = before > 0;
    stretch->fades[1] = after > 0;

    if (!segment->blocks) TRY(ALLOCATE_ZEROS(segment->blocks, MOST_BLOCKS));
    if (!segment->visitors) TRY(ALLOCATE_ZEROS(segment->visitors, MOST_VISITORS));
    divide(segment, margins);
    for (Visitor *visitor = segment->visitors; visitor < segment->visitors + MOST_VISITORS;
         visitor++) {
        mg_pursuit_done(&visitor->pursuit);
        visitor->pursuit = (Pursuit){.stretch = stretch,
                                     .algorithm = round->algorithm,
                                     .support = &segment->support,
                                     .refitting = &segment->refitting};
        visitor->pursued = (Interval){segment->blocks[0].samples.start,
                                      segment->blocks[segment->count - 1].samples.end};
        visitor->meter = meter;
        visitor->new_picks = visitor->new_iterations = 0;
    }
    if (round->algorithm != DGTREALMP_ALG_MP)
        TRY(mg_support_begin(&segment->support, stretch, round->overlap_grade));
    return mg_analyze(stretch, &round->residual, &plan->team);
}

void mg_segment_done(Segment *segment) {
    for (int i = 0; segment->blocks && i < MOST_BLOCKS; i++) picks_done(&segment->blocks[i].picks);
    for (int i = 0; segment->visitors && i < MOST_VISITORS; i++)
        mg_visitor_done(&segment->visitors[i]);
    mg_release(segment->blocks);
    mg_release(segment->visitors);
    mg_support_done(&segment->support);
    mg_stretch_done(&segment->stretch);
    *segment = (Segment){0};
}

double mg_subtract_in_margin(Segment *segment, int side, const Picks *picks, float sign) {
    Stretch *stretch = &segment->stretch;
    const Interval margin = side == 0 ? (Interval){0, segment->own.start}
                                      : (Interval){segment->own.end, stretch->length};
    double removed = 0;
    for (Index i = 0; i < picks->count; i += stretch->plan->channels) {
        const Pick *pick = &picks->items[i];
        const Place place = place_of(stretch, pick);
        if (!lies_in(stretch, place, margin)) continue;
        Complex32 change[MAX_CHANNELS];
        for (int c = 0; c < stretch->plan->channels; c++)
            change[c] = (Complex32){sign * pick[c].coefficient.re, sign * pick[c].coefficient.im};
        removed += energy_at(stretch, place, change);
        mg_stretch_subtract(stretch, place, change);
    }
    return removed;
}

float mg_best_score(const Segment *segment, Interval samples) {
    const Stretch *stretch = &segment->stretch;
    const float *scores = search_leaves(&stretch->search);
    int32_t best = 0;
    for (int w = 0; w < stretch->plan->count; w++) {
        const Interval leaves = leaves_under(&stretch->planes[w], samples);
        for (Index i = leaves.start; i < leaves.end; i++)
            best = bits_of(scores[i]) > best ? bits_of(scores[i]) : best;
    }
    return float_of(best);
}

/* A Gabor frame keeps energy, near enough, if its frames are a quarter window apart. */
enum { OVERLAPS = 4 };

static Index overlaps_of(const Dictionary *dictionary) {
    return smaller(dictionary->length, dictionary->fft_size) / dictionary->hop;
}

typedef struct {
    const Segment *segment;
    int dictionary;
    double energies[MOST_BLOCKS];
} Measurement;

static int measure_block(void *data, Index index, int worker) {
    (void)worker;
    Measurement *job = data;
    const Interval samples = job->segment->blocks[index].samples;
    if (samples.start < job->segment->own.start || samples.end > job->segment->own.end)
        return DGTREALMP_OK;
    const Dictionary *dictionary = &job->segment->round->plan->dictionaries[job->dictionary];
    const Plane *plane = &job->segment->stretch.planes[job->dictionary];
    const Index step = larger(overlaps_of(dictionary) / OVERLAPS, 1);
    const Index first = round_up(samples.start / plane->hop, step);
    const Index end = samples.end / plane->hop;
    const Simd *simd = job->segment->round->plan->simd;
    double sum = 0;
    for (Index strip = 0; strip < plane->strips; strip++)
        sum += 2 * simd->strip_energy(frame_at(plane, first) + strip * plane->stride, end - first,
                                      step, plane->channels);
    /* The real bins have no conjugates to count for. */
    for (Index bin = 0; is_real_bin(dictionary, bin); bin += plane->bins - 1) {
        for (Index frame = first; frame < end; frame += step)
            sum -= joint_score(frame_at(plane, frame) + bin_offset(bin, plane->stride), NULL, 0,
                               plane->channels);
    }
    job->energies[index] = sum * (double)(step * plane->hop) / (double)dictionary->fft_size;
    return DGTREALMP_OK;
}

int mg_segment_energy(const Segment *segment, double *energy) {
    Plan *plan = segment->round->plan;
    Measurement job = {segment, 0, {0}};
    for (int w = 1; w < plan->count; w++) {
        if (smaller(overlaps_of(&plan->dictionaries[w]), OVERLAPS) >
            overlaps_of(&plan->dictionaries[job.dictionary]))
            job.dictionary = w;
    }
    TRY(mg_team_run(&plan->team, segment->count, measure_block, &job));
    *energy = 0;
    for (int i = 0; i < segment->count; i++) *energy += job.energies[i];
    return DGTREALMP_OK;
}

static int score_plane(void *data, Index w, int worker) {
    (void)worker;
    const Stretch *stretch = data;
    const Plane *plane = &stretch->planes[w];
    const Cells cells = cells_at(plane, 0, rows_of(plane), 0, plane->strips);
    stretch->plan->simd->score(search_leaves(&stretch->search) + plane->first_leaf, plane->strips,
                               &cells);
    return DGTREALMP_OK;
}

int mg_segment_score(Segment *segment) {
    Plan *plan = segment->round->plan;
    return mg_team_run(&plan->team, plan->count, score_plane, &segment->stretch);
}
