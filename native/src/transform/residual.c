#include "residual.h"

#include "../base/allocate.h"
#include "synthesis.h"

#include <float.h>

/* A coefficient is larger than the samples that it stands for, and must still be finite. */
#define LARGEST_SAMPLE 1e300

int mg_residual_init(Residual *residual, const Plan *plan) {
    *residual = (Residual){0};
    TRY(ALLOCATE(residual->padding, plan->period - plan->length));
    return ALLOCATE(residual->energies, 2 * plan->sections);
}

void mg_residual_done(Residual *residual) {
    mg_release(residual->padding);
    mg_release(residual->energies);
}

typedef struct {
    Residual *residual;
    const Plan *plan;
    Synthesis synthesis;
} Job;

static double gain_for(double peak) { return 1 / fmax(peak, DBL_MIN); }

/* The peaks borrow the second half of `energies`. */
static double *peaks_of(const Job *job) { return job->residual->energies + job->plan->sections; }

/* Each section is measured against its own peak, so that the signal is read from memory once. */
static int scan_section(void *data, Index section, int worker) {
    (void)worker;
    const Job *job = data;
    const Plan *plan = job->plan;
    const double *samples = job->residual->signal + section * plan->section;
    const Index count = section_length(plan, section);
    const double peak = peaks_of(job)[section] = plan->simd->peak(samples, count);
    job->residual->energies[section] = plan->simd->energy(samples, NULL, gain_for(peak), count);
    return DGTREALMP_OK;
}

static int refuse_sample(const double *signal, Index start, Index end, Message *message) {
    Index at = start;
    while (at + 1 < end && fabs(signal[at]) <= LARGEST_SAMPLE) at++;
    const double sample = signal[at];
    if (isfinite(sample)) {
        return FAIL(message, DGTREALMP_ERROR_SAMPLE,
                    "Expected samples of at most %g, but the one at index %" PRId64 " is %g",
                    LARGEST_SAMPLE, at, sample);
    }
    return FAIL(message, DGTREALMP_ERROR_SAMPLE,
                "Expected finite samples, but the one at index %" PRId64 " is %s", at,
                isnan(sample) ? "NaN" : (sample > 0 ? "Infinity" : "-Infinity"));
}

static void add_up(Residual *residual, const Plan *plan) {
    residual->energy = 0;
    for (Index i = 0; i < plan->sections; i++) residual->energy += residual->energies[i];
}

int mg_residual_begin(Residual *residual, Plan *plan, const double *signal, double *approximation,
                      Message *message) {
    residual->signal = signal;
    residual->approximation = approximation;
    residual->approximated = false;
    residual->padding_energy = 0;
    Job job = {.residual = residual, .plan = plan};
    TRY(mg_team_run(&plan->team, plan->sections, scan_section, &job));

    const double *peaks = peaks_of(&job);
    double peak = 0;
    for (Index i = 0; i < plan->sections; i++) {
        if (!(peaks[i] <= LARGEST_SAMPLE)) {
            const Index start = i * plan->section;
            return refuse_sample(signal, start, start + section_length(plan, i), message);
        }
        peak = fmax(peak, peaks[i]);
    }
    residual->gain = gain_for(peak);
    for (Index i = 0; i < plan->sections; i++) {
        const double share = residual->gain / gain_for(peaks[i]);
        residual->energies[i] *= share * share;
    }
    add_up(residual, plan);
    return DGTREALMP_OK;
}

/* The task after the last section is the padding. */
static int measure_section(void *data, Index section, int worker) {
    const Job *job = data;
    const Plan *plan = job->plan;
    Residual *residual = job->residual;
    if (section == plan->sections) {
        const Index count = plan->period - plan->length;
        TRY(mg_synthesize_span(&job->synthesis, worker, plan->length, count, residual->padding));
        residual->padding_energy =
            plan->simd->energy(residual->padding, NULL, residual->gain, count);
        return DGTREALMP_OK;
    }
    const Index start = section * plan->section;
    const Index count = section_length(plan, section);
    double *approximation = residual->approximation + start;
    TRY(mg_synthesize_span(&job->synthesis, worker, start, count, approximation));
    residual->energies[section] =
        plan->simd->energy(residual->signal + start, approximation, residual->gain, count);
    return DGTREALMP_OK;
}

int mg_residual_measure(Residual *residual, Plan *plan, const dgtrealmp_atoms *atoms,
                        dgtrealmp_phaseconv phase) {
    Job job = {residual, plan, {plan, atoms, phase, NULL}};
    TRY(mg_team_run(&plan->team, plan->sections + 1, measure_section, &job));
    residual->approximated = true;
    add_up(residual, plan);
    return DGTREALMP_OK;
}

void mg_residual_read(const Residual *residual, const Plan *plan, Index start, Index count,
                      float *out) {
    const bool approximated = residual->approximated;
    while (count > 0) {
        const Index at = modulo(start, plan->period);
        const Index run = smaller(count, (at < plan->length ? plan->length : plan->period) - at);
        if (at < plan->length) {
            plan->simd->residual(out, residual->signal + at,
                                 approximated ? residual->approximation + at : NULL, residual->gain,
                                 run);
        } else {
            const double *padding = residual->padding + (at - plan->length);
            for (Index i = 0; i < run; i++) {
                out[i] = approximated ? (float)(-padding[i] * residual->gain) : 0;
            }
        }
        start += run;
        count -= run;
        out += run;
    }
}
