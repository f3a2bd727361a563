#include "forecast.h"

#include "../pursuit/analysis.h"

/* The model. A pursuit leaves products of about this share of its level, and takes so many atoms a
 * sample for each octave by which they began above that. */
#define SHARE_LEFT 0.19
#define ATOMS_PER_OCTAVE 0.058

/* The frames that are sampled in a segment are about this long, end to end. */
enum { SAMPLED = 49152 };

typedef struct {
    Forecast *forecast;
    const Round *round;
} Job;

/* The plain scores of a frame at any centre. They lie in the workspace. */
static const float *score_frame(const Round *round, const Dictionary *dictionary, Index centre,
                                const Workspace *workspace) {
    const Plan *plan = round->plan;
    Complex32 *products = (Complex32 *)(void *)workspace->wave;
    float *scores =
        memset(products + dictionary->bins, 0, (size_t)dictionary->bins * sizeof *scores);
    for (int c = 0; c < plan->channels; c++) {
        mg_residual_read(&round->residual, plan, c, centre + dictionary->first, dictionary->length,
                         workspace->samples);
        mg_analyze_frame(plan->simd, dictionary, workspace->samples - dictionary->first,
                         &workspace->fft, products, CELL_BINS);
        for (Index bin = 0; bin < dictionary->bins; bin++) scores[bin] += squared32(products[bin]);
    }
    return scores;
}

static int sample_segment(void *data, Index segment, int worker) {
    const Job *job = data;
    const Plan *plan = job->round->plan;
    const Interval samples = mg_segment_samples(job->round, segment);
    const Index length = samples.end - samples.start;
    Histogram *histogram = &job->forecast->histograms[segment];
    *histogram = (Histogram){{0}};
    Workspace *workspace = NULL;
    TRY(mg_plan_workspace(plan, worker, &workspace));
    for (const Dictionary *each = plan->dictionaries; each < plan->dictionaries + plan->count;
         each++) {
        const Index frames = ceil_div(smaller(SAMPLED, length / 4) / plan->count + 1,
                                      larger(each->length, each->fft_size));
        /* In two halves, so that a count need not wait for the one before. */
        int32_t counts[2][EXPONENTS] = {{0}};
        for (Index i = 0; i < frames; i++) {
            const Index centre = samples.start + length * (2 * i + 1) / (2 * frames);
            const float *scores = score_frame(job->round, each, centre, workspace);
            for (Index bin = 0; bin < each->bins; bin++)
                counts[bin & 1][bits_of(scores[bin]) >> MANTISSA_BITS & (EXPONENTS - 1)]++;
        }
        const float weight = (float)length / (float)(frames * each->bins * plan->count);
        for (int i = 0; i < EXPONENTS; i++)
            histogram->samples[i] += weight * (float)(counts[0][i] + counts[1][i]);
    }
    return DGTREALMP_OK;
}

static void add_histogram(Histogram *sum, const Histogram *part, float times) {
    for (int i = 0; i < EXPONENTS; i++)
        sum->samples[i] = fmaxf(sum->samples[i] + times * part->samples[i], 0);
}

int mg_forecast_begin(Forecast *forecast, const Round *round) {
    const Index count = mg_segment_count(round->plan);
    mg_forecast_done(forecast);
    TRY(ALLOCATE(forecast->histograms, count));
    TRY(ALLOCATE_ZEROS(forecast->done, DEPTHS));
    TRY(ALLOCATE(forecast->steps, DEPTHS));
    Job job = {forecast, round};
    TRY(mg_team_run(&round->plan->team, count, sample_segment, &job));
    for (Index i = 0; i < count; i++) add_histogram(&forecast->rest, &forecast->histograms[i], 1);
    return DGTREALMP_OK;
}

void mg_forecast_done(Forecast *forecast) {
    mg_release(forecast->histograms);
    mg_release(forecast->done);
    mg_release(forecast->steps);
    *forecast = (Forecast){0};
}

Yield mg_model(const Histogram *histogram, int depth) {
    const double left = SHARE_LEFT * level_at(depth);
    Yield yield = {0, 0};
    for (int i = 1; i < EXPONENTS - 1; i++) {
        if (histogram->samples[i] == 0) continue;
        const double score = sqrt(2) * float_of(i << MANTISSA_BITS);
        yield.energy_left += histogram->samples[i] * score * left / (score + left);
        if (score > left)
            yield.iterations += histogram->samples[i] * ATOMS_PER_OCTAVE * log2(score / left);
    }
    return yield;
}

void mg_forecast_open(Forecast *forecast, Index segment) {
    forecast->open = &forecast->histograms[segment];
    add_histogram(&forecast->rest, forecast->open, -1);
}

static Yield sum_of(Yield a, Yield b) {
    return (Yield){a.iterations + b.iterations, a.energy_left + b.energy_left};
}

/* A model's figure, corrected by what came of an earlier one, as far as that one has weight. */
static double corrected(double figure, double actual, double modelled) {
    const double doubt = figure / 200;
    return figure > 0 ? figure * (actual + doubt) / (modelled + doubt) : 0;
}

static Yield corrected_yield(Yield figure, Yield actual, Yield modelled) {
    return (Yield){corrected(figure.iterations, actual.iterations, modelled.iterations),
                   corrected(figure.energy_left, actual.energy_left, modelled.energy_left)};
}

Yield mg_forecast(const Forecast *forecast, int depth, const Yield *own, int reached) {
    Yield actual = forecast->actual;
    Yield modelled = forecast->modelled;
    Yield open = mg_model(forecast->open, depth);
    if (own) {
        const Yield then = mg_model(forecast->open, reached);
        actual = sum_of(actual, *own);
        modelled = sum_of(modelled, then);
        open = depth == reached ? *own : corrected_yield(open, *own, then);
    } else {
        open = corrected_yield(open, actual, modelled);
    }
    const Yield rest = corrected_yield(mg_model(&forecast->rest, depth), actual, modelled);
    return sum_of(forecast->done[depth], sum_of(open, rest));
}

void mg_forecast_close(Forecast *forecast, const Pick *picks, Index count, Yield own, int reached) {
    forecast->actual = sum_of(forecast->actual, own);
    forecast->modelled = sum_of(forecast->modelled, mg_model(forecast->open, reached));
    Yield *steps = memset(forecast->steps, 0, DEPTHS * sizeof *steps);
    for (Index i = 0; i < count; i++) {
        steps[depth_of(picks[i].level)].iterations += picks[i].counts;
        steps[depth_of(picks[i].level)].energy_left += picks[i].energy;
    }
    for (int depth = DEPTHS - 1; depth >= 0; depth--) {
        forecast->done[depth] = sum_of(forecast->done[depth], own);
        own.iterations -= steps[depth].iterations;
        own.energy_left += steps[depth].energy_left;
    }
}
