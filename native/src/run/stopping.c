#include "stopping.h"

#include "reset.h"

static Index iterations_left_in_round(const Run *run) {
    return run->settings.reset_iterations - (run->iterations - run->iterations_before);
}

static double energy_at_next_reset(const Run *run) {
    return run->settings.reset_fall * run->round_start.energy;
}

/* Has the order make more picks, of which the caller wants at most so many iterations. */
static int extend(Run *run, Index wanted) {
    const Settings *settings = &run->settings;
    const Index allowed = smaller(settings->max_iterations - run->iterations,
                                  settings->max_atoms - run->distinct.count);
    const Goal goal = {
        .iterations = smaller(smaller(wanted, allowed), iterations_left_in_round(run)),
        .fall = fmax(run->aim, energy_at_next_reset(run)) / run->estimate,
        .tolerance = settings->tolerance,
        .first_level = run->taken > 0 ? run->picks.items[0].level : 0,
        .run = {run->iterations, run->estimate / run->signal_energy, run->iterations + allowed,
                settings->target},
    };
    if (!run->local) return mg_global_extend(&run->global_order, &goal);
    if (has_begun(&run->narrow_order)) return mg_global_extend(&run->narrow_order, &goal);
    /* Local order analyses as it goes, so it needs the residual of the round's start again. */
    if (run->resets > 0) TRY(mg_run_measure(run, run->round_start.picks));
    return mg_local_extend(&run->local_order, &goal);
}

static int reason_to_halt(const Run *run) {
    const Settings *settings = &run->settings;
    if (run->estimate <= run->aim) return HALT_ESTIMATE;
    if (run->distinct.count >= settings->max_atoms) return DGTREALMP_STATUS_MAX_ATOMS;
    if (run->iterations >= settings->max_iterations) return DGTREALMP_STATUS_MAX_ITERATIONS;
    const bool due =
        iterations_left_in_round(run) <= 0 || run->estimate < energy_at_next_reset(run);
    return due ? HALT_SCHEDULE : DGTREALMP_STATUS_CAN_CONTINUE;
}

/* Takes the next pick with those that refine it, unless a stopping rule forbids that. */
static int take_iteration(Run *run) {
    const Settings *settings = &run->settings;
    const Pick *picks = run->picks.items;
    if (picks[run->taken].level < settings->tolerance * picks[0].level) {
        return DGTREALMP_STATUS_BELOW_TOLERANCE;
    }
    const double least = settings->min_magnitude * run->residual.gain;
    if (picks[run->taken].level <= least * least) {
        /* The floor is to hold for the true residual, not for products that have drifted. */
        const bool drifted = picks[run->round_start.picks].level > 4 * least * least;
        return drifted && may_reset(run) ? HALT_SCHEDULE : DGTREALMP_STATUS_BELOW_TOLERANCE;
    }
    Index end = run->taken;
    double energy = 0;
    do {
        energy += picks[end].energy;
        if (settings->max_atoms < INDEX_MAX) TRY(mg_atom_count_note(&run->distinct, &picks[end]));
    } while (++end < run->picks.count && picks[end].refines);
    if (run->distinct.count > settings->max_atoms) return DGTREALMP_STATUS_MAX_ATOMS;
    run->iterations += picks[run->taken].counts;
    run->taken = end;
    run->estimate -= energy;
    return DGTREALMP_STATUS_CAN_CONTINUE;
}

/* Takes picks until there is a reason to halt, or the caller has had `*wanted` iterations. */
static int take(Run *run, Index *wanted) {
    for (;; --*wanted) {
        int halt = reason_to_halt(run);
        if (halt != DGTREALMP_STATUS_CAN_CONTINUE || *wanted == 0) return halt;
        if (run->taken == run->picks.count) TRY(extend(run, *wanted));
        halt = run->taken < run->picks.count ? take_iteration(run) : HALT_EXHAUSTED;
        if (halt != DGTREALMP_STATUS_CAN_CONTINUE) return halt;
    }
}

int mg_run_advance(Run *run, Index iterations) {
    while (run->status == DGTREALMP_STATUS_CAN_CONTINUE) {
        const int halt = take(run, &iterations);
        if (halt == DGTREALMP_STATUS_CAN_CONTINUE) break;
        run->status = halt < 0 ? halt : mg_run_settle(run, halt);
    }
    if (run->status != DGTREALMP_STATUS_CAN_CONTINUE) mg_gram_done(&run->tightened);
    return run->status;
}
