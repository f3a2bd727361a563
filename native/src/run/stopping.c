#include "stopping.h"

#include "reset.h"

static Index iterations_left_in_round(const Run *run) {
    return run->settings.reset_iterations - (run->iterations - run->iterations_before);
}

static double energy_at_next_reset(const Run *run) {
    return run->settings.reset_fall * run->round_start.energy;
}

static double least_level(const Run *run) {
    const double least = run->settings.min_magnitude * run->residual.gain;
    return least * least;
}

/* Where no atom covers the signal, as at its edges, the products miss some energy. If that alone is
 * too much, a round goes 6 dB on with the rest. */
static double energy_to_aim_at(const Run *run) {
    const double wanted = fmax(run->aim, energy_at_next_reset(run));
    return fmax(wanted - run->unseen, fmin(wanted, (run->round_start.energy - run->unseen) / 4));
}

/* The pick that the tolerance counts from. */
static Index first_pick(const Run *run) {
    return run->settings.tolerance_restarts ? run->round_start.picks : 0;
}

/* Has the order make more picks, of which the caller wants at most so many iterations. */
static int extend(Run *run, Index wanted) {
    const Settings *settings = &run->settings;
    /* Some iterations pick an atom again, and it costs local order a round to fall short. */
    const Index atoms = settings->max_atoms - run->distinct.count;
    const bool repeats = run->local && run->algorithm != DGTREALMP_ALG_SPARSE;
    const Index for_atoms = repeats && atoms < INDEX_MAX / 2 ? atoms + atoms / 16 + 16 : atoms;
    const Index allowed = smaller(settings->max_iterations - run->iterations, for_atoms);
    const Goal goal = {
        .iterations = smaller(smaller(wanted, allowed), iterations_left_in_round(run)),
        .energy = energy_to_aim_at(run),
        .least_level = (float)least_level(run),
        .signal_energy = run->signal_energy,
        .tolerance = settings->tolerance,
        .first_level = run->taken > first_pick(run) ? run->picks.items[first_pick(run)].level : 0,
        .run = {run->iterations, run->estimate / run->signal_energy, run->iterations + allowed,
                settings->target},
    };
    if (!run->local) return mg_global_extend(&run->global_order, &goal);
    LocalOrder *order = &run->local_order;
    if (order->pursued) return DGTREALMP_OK;
    TRY(mg_local_pursue(order, &goal));
    /* With graded kernels the updates' account drifts, and after 10 dB the products tell better. */
    const bool deep = order->forecast.actual.energy_left + run->unseen < 0.1 * run->estimate;
    run->estimate = may_reset(run) && deep ? order->shown + run->unseen : order->counted;
    return DGTREALMP_OK;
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

/* Whether a stopping rule forbids a pick at this level. */
static int reason_to_refuse(const Run *run, float level) {
    const Pick *picks = run->picks.items;
    if (run->taken > first_pick(run) &&
        level < run->settings.tolerance * picks[first_pick(run)].level)
        return DGTREALMP_STATUS_BELOW_TOLERANCE;
    if (level > least_level(run) || run->settings.min_magnitude == 0)
        return DGTREALMP_STATUS_CAN_CONTINUE;
    /* The floor is to hold for the true residual, not for products that have drifted. */
    const Index first = run->round_start.picks;
    const bool drifted = run->taken > first && picks[first].level > 4 * least_level(run);
    return drifted && may_reset(run) ? HALT_SCHEDULE : DGTREALMP_STATUS_BELOW_TOLERANCE;
}

static int reason_for_no_pick(const Run *run) {
    const int refusal =
        run->local ? reason_to_refuse(run, run->local_order.floor) : DGTREALMP_STATUS_CAN_CONTINUE;
    return refusal == DGTREALMP_STATUS_CAN_CONTINUE ? HALT_EXHAUSTED : refusal;
}

/* Takes the next pick with those that refine it, unless a stopping rule forbids that. */
static int take_iteration(Run *run) {
    const Settings *settings = &run->settings;
    const Pick *picks = run->picks.items;
    const int refusal = reason_to_refuse(run, picks[run->taken].level);
    if (refusal != DGTREALMP_STATUS_CAN_CONTINUE) return refusal;
    Index end = run->taken;
    double energy = 0;
    do energy += picks[end].energy;
    while (++end < run->picks.count && picks[end].refines);
    if (settings->max_atoms < INDEX_MAX)
        TRY(mg_atom_count_note(&run->distinct, picks + run->taken, end - run->taken,
                               run->plan->channels));
    if (run->distinct.count > settings->max_atoms) {
        /* Merged by level, a refined step can come before the atoms that it changes. */
        TRY(mg_run_recount(run));
        return run->taken > run->round_start.picks ? HALT_EXHAUSTED : DGTREALMP_STATUS_MAX_ATOMS;
    }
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
        halt = run->taken < run->picks.count ? take_iteration(run) : reason_for_no_pick(run);
        if (halt != DGTREALMP_STATUS_CAN_CONTINUE) return halt;
    }
}

int mg_run_advance(Run *run, Index iterations) {
    while (run->status == DGTREALMP_STATUS_CAN_CONTINUE) {
        const int halt = take(run, &iterations);
        if (halt == DGTREALMP_STATUS_CAN_CONTINUE) break;
        run->status = halt < 0 ? halt : mg_run_settle(run, halt);
    }
    if (run->status != DGTREALMP_STATUS_CAN_CONTINUE) mg_gram_done(&run->own_gram);
    return run->status;
}
