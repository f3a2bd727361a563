#include "reset.h"

/* Without resets, the estimate is believed if the measured error is this close to it. */
#define CREDIBLE_DB 0.5

/* A round that ends by itself should remove a good share of the energy. Below the first of these
 * it gets a finer kernel; below the second, with the finest, the run has stalled. */
#define POOR_PROGRESS 1e-3
#define LEAST_PROGRESS 1e-6

/* After a sparse round that removes less, plain pursuit takes over, which does no harm. */
#define LEAST_SPARSE_PROGRESS 0.1

/* Where the iteration before pick `end` begins. It adds that iteration's energy to `*energy`. */
static Index step_back(const Run *run, Index end, double *energy) {
    do *energy += run->picks.items[--end].energy;
    while (run->picks.items[end].refines);
    return end;
}

static void go_back_to(Run *run, Index picks) {
    while (run->taken > picks) {
        run->taken = step_back(run, run->taken, &run->estimate);
        run->iterations -= run->picks.items[run->taken].counts;
    }
}

/* The fewest picks from `least` on that, by their own account, leave at most `surplus` more energy
 * than those taken. */
static Index picks_without(const Run *run, double surplus, Index least) {
    Index picks = run->taken;
    for (double energy = 0; picks > least;) {
        const Index before = step_back(run, picks, &energy);
        if (energy > surplus) break;
        picks = before;
    }
    return picks;
}

/* The target is met. Gives back the steps that it did not need. */
static int land(Run *run) {
    const double target = target_of(run);
    const double aim = target * from_decibels(-LANDING_DB / 2);
    double error = run->measured.error;
    double spare = aim - error;
    while (error < target * from_decibels(-LANDING_DB)) {
        double last = 0;
        const Index one_less = run->taken > 0 ? step_back(run, run->taken, &last) : 0;
        if (one_less <= run->short_of_target) break;
        Index picks = smaller(picks_without(run, spare, run->short_of_target), one_less);
        if (picks == run->short_of_target) {
            /* The picks' own account is no guide here: take the middle. */
            picks = step_back(run, (run->short_of_target + one_less + 1) / 2 + 1, &last);
            if (picks <= run->short_of_target) picks = one_less;
        }
        TRY(mg_run_measure(run, picks));
        if (run->measured.error <= target) {
            go_back_to(run, picks);
            error = run->measured.error;
            spare = aim - error;
        } else {
            run->short_of_target = picks;
            spare *= (aim - error) / (run->measured.error - error);
        }
    }
    return DGTREALMP_STATUS_TARGET_REACHED;
}

/* Where the estimate has promised far more than came, the last steps may have made things worse.
 * Goes back to where it first promised what came, as long as that is no worse. */
static int give_back(Run *run, Checkpoint *now) {
    while (now->energy > 2 * run->estimate || now->energy > run->round_start.energy) {
        const Index picks =
            now->energy > run->round_start.energy
                ? run->round_start.picks
                : picks_without(run, now->energy - run->estimate, run->round_start.picks);
        if (picks == run->taken) break;
        TRY(mg_run_measure(run, picks));
        if (run->measured.energy > now->energy) break;
        go_back_to(run, picks);
        *now = run->measured;
    }
    return DGTREALMP_OK;
}

static int tighten_kernel(Run *run) {
    return mg_run_cut_kernels(run, fmax(gram_of(run)->threshold / 10, FINEST_THRESHOLD));
}

/* Goes on from the last measurement, with new products. */
static int next_round(Run *run) {
    const LocalOrder *order = &run->local_order;
    run->unseen = 0;
    if (run->local && order->pursued && !order->exhausted) {
        double shown = order->shown;
        for (Index i = run->round_start.picks; i < run->taken; i++)
            shown -= run->picks.items[i].energy;
        run->unseen = fmax(run->measured.energy - shown, 0);
    }
    TRY(mg_run_begin_round(run, run->measured));
    return DGTREALMP_STATUS_CAN_CONTINUE;
}

static int reset(Run *run, Checkpoint now) {
    TRY(mg_run_measure(run, now.picks));
    TRY(RESERVE(run->reset_errors, run->resets_capacity, run->resets, run->resets + 1));
    run->reset_errors[run->resets++] = now.error;
    return next_round(run);
}

static double progress_of(const Run *run, Checkpoint now) {
    return 1 - now.energy / run->round_start.energy;
}

/* Sparse atoms make no sequence, of which the first could be kept. */
static int begin_round_again(Run *run) {
    go_back_to(run, run->round_start.picks);
    TRY(mg_run_recount(run));
    TRY(mg_run_measure(run, run->taken));
    TRY(mg_run_begin_round(run, run->round_start));
    return DGTREALMP_STATUS_CAN_CONTINUE;
}

static int settle_without_resets(Run *run, int halt) {
    const double error = run->measured.error;
    if (halt == HALT_ESTIMATE && error <= target_of(run) * from_decibels(CREDIBLE_DB)) {
        return DGTREALMP_STATUS_TARGET_REACHED;
    }
    if (halt < DGTREALMP_STATUS_CAN_CONTINUE) return halt;
    if (error <= target_of(run)) return DGTREALMP_STATUS_TARGET_REACHED;
    /* Local order has let go of its products, so it needs a new round where it aimed too high. */
    const bool fell_short = halt == HALT_EXHAUSTED && run->local && !run->local_order.exhausted;
    if (!fell_short || progress_of(run, run->measured) <= LEAST_PROGRESS)
        return DGTREALMP_STATUS_STALLED;
    return next_round(run);
}

int mg_run_settle(Run *run, int halt) {
    TRY(mg_run_measure(run, run->taken));
    if (run->algorithm == DGTREALMP_ALG_SPARSE && run->taken > run->round_start.picks) {
        const double progress = progress_of(run, run->measured);
        if (progress < LEAST_SPARSE_PROGRESS) run->algorithm = DGTREALMP_ALG_MP;
        if (progress <= 0) return begin_round_again(run);
    }
    if (!may_reset(run)) return settle_without_resets(run, halt);
    if (run->measured.error <= target_of(run)) return land(run);

    Checkpoint now = run->measured;
    const Index taken = run->taken;
    const bool misled = now.energy > 2 * run->estimate;
    TRY(give_back(run, &now));
    const bool gave_back = run->taken < taken;
    if (now.error <= target_of(run)) return DGTREALMP_STATUS_TARGET_REACHED;
    if (!gave_back && halt < DGTREALMP_STATUS_CAN_CONTINUE) return halt;
    if (!gave_back && !misled && halt == HALT_ESTIMATE && now.picks > run->short_of_target) {
        mg_run_trust(run, now);
        return DGTREALMP_STATUS_CAN_CONTINUE;
    }

    const double progress = progress_of(run, now);
    const bool exhausted = halt == HALT_EXHAUSTED;
    if (gram_of(run)->threshold < 1.5 * FINEST_THRESHOLD) {
        if (progress <= (exhausted ? LEAST_PROGRESS : 0)) return DGTREALMP_STATUS_STALLED;
    } else if (gave_back || progress <= (exhausted ? POOR_PROGRESS : 0)) {
        TRY(tighten_kernel(run));
    }
    if (gave_back) TRY(mg_run_recount(run));
    return reset(run, now);
}
