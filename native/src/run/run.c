#include "run.h"

/* Truncation leaves errors of about the kernel threshold times the first pick, and a pursuit runs
 * away when its picks come down to about twice that. A round ends before, at this multiple. */
#define NOISE_MARGIN 4

/* Single-precision products hold nothing this far below their first level. */
#define WIDEST_RANGE 1e-13

int mg_run_init(Run *run, Plan *plan, const Gram *gram, const Settings *settings,
                Message *message) {
    *run = (Run){.plan = plan, .gram = gram, .settings = *settings, .message = message};
    if (settings->max_iterations < 0) run->settings.max_iterations = plan->period;
    if (!may_reset(run)) {
        run->settings.reset_iterations = INDEX_MAX;
        run->settings.reset_fall = 0;
    }
    return mg_residual_init(&run->residual, plan);
}

void mg_run_done(Run *run) {
    mg_residual_done(&run->residual);
    mg_atoms_done(&run->atoms);
    mg_entries_done(&run->entries);
    mg_release(run->reset_errors);
    picks_done(&run->picks);
    mg_atom_count_done(&run->distinct);
    mg_global_done(&run->global_order);
    mg_local_done(&run->local_order);
    mg_gram_done(&run->own_gram);
}

int mg_run_cut_kernels(Run *run, double threshold) {
    Plan *plan = run->plan;
    mg_gram_done(&run->own_gram);
    if (threshold == run->gram->threshold) return DGTREALMP_OK;
    return mg_gram_init(&run->own_gram, plan->dictionaries, plan->count, threshold, &plan->team);
}

int mg_run_begin(Run *run, dgtrealmp_order order) {
    run->local = order == DGTREALMP_ORDER_LOCAL;
    run->measured.picks = -1;
    run->taken = run->iterations = run->resets = 0;
    run->unseen = 0;
    run->algorithm = run->settings.algorithm;
    mg_atom_count_done(&run->distinct);
    TRY(mg_run_cut_kernels(run, threshold_for(&run->settings, order)));
    run->signal_energy = run->residual.energy;
    run->status = run->signal_energy > 0 ? DGTREALMP_STATUS_CAN_CONTINUE : DGTREALMP_STATUS_SILENT;
    if (run->status == DGTREALMP_STATUS_SILENT) return DGTREALMP_OK;
    return mg_run_begin_round(run, (Checkpoint){0, run->signal_energy, run->signal_energy});
}

int mg_run_measure(Run *run, Index picks) {
    if (run->measured.picks == picks) return DGTREALMP_OK;
    const dgtrealmp_phaseconv phase = run->settings.phase;
    Residual *residual = &run->residual;
    /* Landing moves by a few picks, which lie close together, so it need not synthesise all. */
    const Index before = run->measured.picks;
    for (Index i = smaller(before, picks); before >= 0 && i < larger(before, picks); i++) {
        const Pick *pick = &run->picks.items[i];
        mg_residual_touch(residual, run->plan,
                          pick->frame * run->plan->dictionaries[pick->dictionary].hop);
    }
    run->measured.picks = -1;
    TRY(mg_atoms_from_picks(&run->atoms, &run->entries, run->plan, run->picks.items, picks,
                            residual->gain, phase));
    TRY(mg_residual_measure(residual, run->plan, &run->atoms.list, phase));
    if (!isfinite(residual->energy)) {
        return FAIL(run->message, DGTREALMP_ERROR_SAMPLE, "The samples changed during the run");
    }
    /* The signal's energy was summed in another way, and may differ from this by a rounding. */
    const double energy = run->atoms.list.count > 0 ? residual->energy : run->signal_energy;
    run->measured = (Checkpoint){picks, energy, energy + residual->padding_energy};
    return DGTREALMP_OK;
}

void mg_run_end(Run *run) {
    enum { MOST_KEPT_PICKS = 1 << 21 };
    if (run->picks.count <= MOST_KEPT_PICKS) return;
    picks_done(&run->picks);
    mg_entries_done(&run->entries);
}

int mg_run_recount(Run *run) {
    mg_atom_count_done(&run->distinct);
    if (run->settings.max_atoms == INDEX_MAX) return DGTREALMP_OK;
    return mg_atom_count_note(&run->distinct, run->picks.items, run->taken, run->plan->channels);
}

void mg_run_trust(Run *run, Checkpoint truth) {
    run->short_of_target = truth.picks;
    run->estimate = truth.energy;
    run->aim = target_of(run);
    if (may_reset(run) && run->aim < truth.error) {
        run->aim *= from_decibels(-LANDING_DB / 2) * truth.energy / truth.error;
    }
}

int mg_run_begin_round(Run *run, Checkpoint start) {
    mg_run_trust(run, start);
    run->round_start = start;
    run->iterations_before = run->iterations;
    run->picks.count = run->plan->team.picks = start.picks;
    run->plan->team.iterations = run->iterations;
    const double noise = may_reset(run) ? NOISE_MARGIN * gram_of(run)->threshold : 0;
    const Round round = {
        .plan = run->plan,
        .gram = gram_of(run),
        .residual = run->residual,
        .algorithm = run->algorithm,
        .schedule = mg_schedule(run->algorithm, run->settings.effort),
        .pedantic = run->settings.pedantic || run->settings.algorithm != DGTREALMP_ALG_MP,
        .coarseness =
            run->local && may_reset(run) ? gram_of(run)->threshold / run->gram->threshold : 0,
        .overlap_grade = run->local && may_reset(run)
                             ? grade_for((float)pow(run->settings.kernel_threshold, -2))
                             : WHOLE_KERNEL,
        .range = fmin(fmax(noise * noise, WIDEST_RANGE), 0.25),
    };
    if (!run->local) return mg_global_begin(&run->global_order, &round, &run->picks);
    mg_local_begin(&run->local_order, &round, &run->picks);
    return DGTREALMP_OK;
}
