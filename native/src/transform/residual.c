#include "residual.h"

#include "../base/allocate.h"
#include "synthesis.h"

#include <float.h>

/* A coefficient is larger than the samples that it stands for, and must still be finite. */
#define LARGEST_SAMPLE 1e300

int mg_residual_init(Residual *residual, const Plan *plan) {
    const Index size = 2 * plan->sections + plan->period - plan->length;
    *residual = (Residual){0};
    TRY(ALLOCATE_ZEROS(residual->channels, plan->channels));
    TRY(ALLOCATE(residual->current, plan->sections + 1));
    TRY(ALLOCATE(residual->memory, plan->channels * size));
    for (int c = 0; c < plan->channels; c++) {
        Channel *channel = &residual->channels[c];
        channel->energies = residual->memory + c * size;
        channel->peaks = channel->energies + plan->sections;
        channel->padding = channel->peaks + plan->sections;
    }
    return DGTREALMP_OK;
}

void mg_residual_done(Residual *residual) {
    mg_release(residual->channels);
    mg_release(residual->current);
    mg_release(residual->memory);
}

typedef struct {
    Channel *channels;
    const bool *current;
    const Plan *plan;
    const dgtrealmp_atoms *atoms;
    dgtrealmp_phaseconv phase;
} Job;

static double gain_for(double peak) { return 1 / fmax(peak, DBL_MIN); }

static double regained(double energy, double from, double to) {
    return energy * ((to / from) * (to / from));
}

/* Each section is measured against its own peak, so that the signal is read from memory once. */
static int scan_section(void *data, Index task, int worker) {
    (void)worker;
    const Job *job = data;
    const Plan *plan = job->plan;
    Channel *channel = &job->channels[task % plan->channels];
    const Index section = task / plan->channels;
    const double *samples = channel->signal + section * plan->section;
    const Index count = section_length(plan, section);
    const double peak = channel->peaks[section] = plan->simd->peak(samples, count);
    channel->energies[section] = plan->simd->energy(samples, NULL, gain_for(peak), count);
    return DGTREALMP_OK;
}

static int refuse_sample(const Residual *residual, const Plan *plan, int c, Index section,
                         Message *message) {
    const double *signal = residual->channels[c].signal;
    Index at = section * plan->section;
    while (at + 1 < plan->length && fabs(signal[at]) <= LARGEST_SAMPLE) at++;
    const double sample = signal[at];
    Message where = {""};
    if (plan->channels > 1) (void)FAIL(&where, 0, " of channel %d", c);
    if (isfinite(sample)) {
        return FAIL(message, DGTREALMP_ERROR_SAMPLE,
                    "Expected samples of at most %g, but the one at index %" PRId64 "%.20s is %g",
                    LARGEST_SAMPLE, at, where.text, sample);
    }
    return FAIL(message, DGTREALMP_ERROR_SAMPLE,
                "Expected finite samples, but the one at index %" PRId64 "%.20s is %s", at,
                where.text, isnan(sample) ? "NaN" : (sample > 0 ? "Infinity" : "-Infinity"));
}

static void add_up(Residual *residual, const Plan *plan) {
    residual->energy = residual->padding_energy = 0;
    for (Channel *channel = residual->channels; channel < residual->channels + plan->channels;
         channel++) {
        channel->energy = 0;
        for (Index i = 0; i < plan->sections; i++) channel->energy += channel->energies[i];
        if (!residual->approximated) channel->signal_energy = channel->energy;
        residual->energy += regained(channel->energy, channel->gain, residual->gain);
        residual->padding_energy +=
            regained(channel->padding_energy, channel->gain, residual->gain);
    }
}

int mg_residual_begin(Residual *residual, Plan *plan, Message *message) {
    residual->approximated = false;
    for (Index i = 0; i <= plan->sections; i++) residual->current[i] = false;
    residual->gain = INFINITY;
    Job job = {.channels = residual->channels, .plan = plan};
    TRY(mg_team_run(&plan->team, plan->channels * plan->sections, scan_section, &job));
    for (int c = 0; c < plan->channels; c++) {
        Channel *channel = &residual->channels[c];
        double peak = 0;
        for (Index i = 0; i < plan->sections; i++) {
            if (!(channel->peaks[i] <= LARGEST_SAMPLE))
                return refuse_sample(residual, plan, c, i, message);
            peak = fmax(peak, channel->peaks[i]);
        }
        channel->gain = gain_for(peak);
        channel->padding_energy = 0;
        for (Index i = 0; i < plan->sections; i++)
            channel->energies[i] =
                regained(channel->energies[i], gain_for(channel->peaks[i]), channel->gain);
        residual->gain = fmin(residual->gain, channel->gain);
    }
    add_up(residual, plan);
    return DGTREALMP_OK;
}

void mg_residual_touch(Residual *residual, const Plan *plan, Index centre) {
    residual->current[plan->sections] = false;
    for (Index at = centre - plan->reach; at < centre + plan->reach;) {
        const Index within = modulo(at, plan->period);
        const Index section = within / plan->section;
        if (section < plan->sections) residual->current[section] = false;
        at += smaller((section + 1) * plan->section, plan->period) - within;
    }
}

/* The section after the last is the padding. */
static int measure_section(void *data, Index task, int worker) {
    const Job *job = data;
    const Plan *plan = job->plan;
    Channel *channel = &job->channels[task % plan->channels];
    const Index section = task / plan->channels;
    if (job->current[section]) return DGTREALMP_OK;
    const dgtrealmp_atoms atoms = channel_of(*job->atoms, (int)(task % plan->channels));
    const Synthesis synthesis = {plan, &atoms, job->phase, NULL};
    if (section == plan->sections) {
        const Index count = plan->period - plan->length;
        TRY(mg_synthesize_span(&synthesis, worker, plan->length, count, channel->padding));
        channel->padding_energy = plan->simd->energy(channel->padding, NULL, channel->gain, count);
        return DGTREALMP_OK;
    }
    const Index start = section * plan->section;
    const Index count = section_length(plan, section);
    double *approximation = channel->approximation + start;
    TRY(mg_synthesize_span(&synthesis, worker, start, count, approximation));
    channel->energies[section] =
        plan->simd->energy(channel->signal + start, approximation, channel->gain, count);
    return DGTREALMP_OK;
}

int mg_residual_measure(Residual *residual, Plan *plan, const dgtrealmp_atoms *atoms,
                        dgtrealmp_phaseconv phase) {
    Job job = {residual->channels, residual->current, plan, atoms, phase};
    TRY(mg_team_run(&plan->team, plan->channels * (plan->sections + 1), measure_section, &job));
    residual->approximated = true;
    for (Index i = 0; i <= plan->sections; i++) residual->current[i] = true;
    add_up(residual, plan);
    return DGTREALMP_OK;
}

void mg_residual_read(const Residual *residual, const Plan *plan, int channel, Index start,
                      Index count, float *out) {
    const Channel *own = &residual->channels[channel];
    const bool approximated = residual->approximated;
    while (count > 0) {
        const Index at = modulo(start, plan->period);
        const Index run = smaller(count, (at < plan->length ? plan->length : plan->period) - at);
        if (at < plan->length) {
            plan->simd->residual(out, own->signal + at,
                                 approximated ? own->approximation + at : NULL, residual->gain,
                                 run);
        } else {
            const double *padding = own->padding + (at - plan->length);
            for (Index i = 0; i < run; i++) {
                out[i] = approximated ? (float)(-padding[i] * residual->gain) : 0;
            }
        }
        start += run;
        count -= run;
        out += run;
    }
}
