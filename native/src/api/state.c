/* The public face of a decomposition: running it, and asking about it. */
#include "state.h"

#include "../run/stopping.h"
#include "../transform/synthesis.h"

const char *dgtrealmp_get_error(const dgtrealmp_state *state) {
    return state ? state->message.text : "The state is NULL";
}

int dgtrealmp_set_monitor(dgtrealmp_state *state, dgtrealmp_monitor monitor, void *user) {
    if (!state) return DGTREALMP_ERROR_ARGUMENT;
    state->plan.team.monitor = monitor;
    state->plan.team.user = user;
    return DGTREALMP_OK;
}

/* An error ends the run. */
static int checked(dgtrealmp_state *state, int status) {
    if (status < 0) state->has_run = false;
    if (status == DGTREALMP_ERROR_LIMIT) {
        return mg_budget_exceeded(&state->budget, &state->plan.team, &state->message);
    }
    return explained(&state->message, status);
}

static int require_run(dgtrealmp_state *state, const void *out) {
    if (!state) return DGTREALMP_ERROR_ARGUMENT;
    if (!out) return is_null(&state->message, "the place for the answer");
    if (state->has_run) return DGTREALMP_OK;
    return FAIL(&state->message, DGTREALMP_ERROR_STATE,
                "No run has begun: reset the plan with a signal first");
}

static int require_measured(dgtrealmp_state *state, const void *out) {
    TRY(require_run(state, out));
    return checked(state, mg_run_measure(&state->run, state->run.taken));
}

static int check_dense(dgtrealmp_state *state, Complex *const dense[], const int *mask) {
    for (int w = 0; dense && w < state->plan.count; w++) {
        if (!dense[w] && (!mask || mask[w])) return is_null(&state->message, "a coefficient array");
    }
    return DGTREALMP_OK;
}

static size_t signal_bytes(const dgtrealmp_state *state) {
    return (size_t)state->plan.length * sizeof(double);
}

static int begin(dgtrealmp_state *state, const double *signal, bool copy, double *approximation,
                 dgtrealmp_order order) {
    state->scratch_bytes = larger(state->scratch_bytes, state->budget.scratch_bytes);
    if (copy) {
        if (!state->signal) TRY(ALLOCATE(state->signal, state->plan.length));
        signal = memcpy(state->signal, signal, signal_bytes(state));
    }
    if (!approximation) {
        if (!state->approximation) TRY(ALLOCATE(state->approximation, state->plan.length));
        approximation = state->approximation;
    }
    state->has_run = true;
    return mg_run_begin(&state->run, signal, approximation, order);
}

static int advance_run(dgtrealmp_state *state, Index iterations, Complex *dense[]) {
    const int status = checked(state, mg_run_advance(&state->run, iterations));
    if (status < 0 || (status == DGTREALMP_STATUS_CAN_CONTINUE && !dense)) return status;
    TRY(require_measured(state, state));
    if (dense) mg_atoms_to_dense(&state->run.atoms.list, &state->plan, dense);
    return status;
}

int dgtrealmp_execute(dgtrealmp_state *state, const double f[], dgtrealmp_complex *cout[],
                      double fout[]) {
    if (!state) return DGTREALMP_ERROR_ARGUMENT;
    if (!f) return is_null(&state->message, "f");
    TRY(check_dense(state, cout, NULL));
    const uintptr_t in = (uintptr_t)f;
    const uintptr_t out = (uintptr_t)fout;
    const bool overlapping = fout && (in > out ? in - out : out - in) < signal_bytes(state);
    TRY(checked(state, begin(state, f, overlapping, fout, state->run.settings.order)));
    return advance_run(state, INDEX_MAX, cout);
}

int dgtrealmp_execute_decompose(dgtrealmp_state *state, const double f[],
                                dgtrealmp_complex *cout[]) {
    return dgtrealmp_execute(state, f, cout, NULL);
}

int dgtrealmp_reset(dgtrealmp_state *state, const double f[]) {
    if (!state) return DGTREALMP_ERROR_ARGUMENT;
    if (!f) return is_null(&state->message, "f");
    TRY(mg_budget_stepping(&state->budget, &state->message));
    state->scratch_bytes = larger(state->scratch_bytes, state->budget.stepping_bytes);
    return checked(state, begin(state, f, true, NULL, DGTREALMP_ORDER_GLOBAL));
}

int dgtrealmp_execute_niters(dgtrealmp_state *state, int64_t itno, dgtrealmp_complex *cout[]) {
    TRY(require_run(state, state));
    TRY(check_dense(state, cout, NULL));
    if (itno < 0) {
        return FAIL(&state->message, DGTREALMP_ERROR_ARGUMENT,
                    "Expected at least 0 steps, but received %" PRId64, itno);
    }
    return advance_run(state, itno, cout);
}

int dgtrealmp_execute_synthesize(dgtrealmp_state *state, dgtrealmp_complex *const c[],
                                 const int dict_mask[], double fout[]) {
    if (!state) return DGTREALMP_ERROR_ARGUMENT;
    if (!c || !fout) return is_null(&state->message, c ? "fout" : "c");
    TRY(check_dense(state, c, dict_mask));
    Atoms atoms = {0};
    int status = mg_atoms_from_dense(&atoms, &state->plan, c, dict_mask);
    if (status == DGTREALMP_OK) {
        status = mg_synthesize(&state->plan, &atoms.list, state->run.settings.phase, NULL, fout);
    }
    mg_atoms_done(&atoms);
    return explained(&state->message, status);
}

int dgtrealmp_get_atoms(dgtrealmp_state *state, dgtrealmp_atoms *atoms) {
    TRY(require_measured(state, atoms));
    *atoms = state->run.atoms.list;
    return DGTREALMP_OK;
}

int dgtrealmp_get_approximation(dgtrealmp_state *state, double fout[]) {
    TRY(require_measured(state, fout));
    if (state->run.residual.approximation == state->approximation) {
        memcpy(fout, state->approximation, signal_bytes(state));
        return DGTREALMP_OK;
    }
    /* The run wrote to an array of the caller's, which may be gone. */
    return explained(&state->message, mg_synthesize(&state->plan, &state->run.atoms.list,
                                                    state->run.settings.phase, NULL, fout));
}

int dgtrealmp_get_errdb(dgtrealmp_state *state, double *errdb) {
    TRY(require_measured(state, errdb));
    const Run *run = &state->run;
    *errdb =
        run->measured.error > 0 ? to_decibels(run->measured.error / run->signal_energy) : -INFINITY;
    return DGTREALMP_OK;
}

int dgtrealmp_get_numatoms(dgtrealmp_state *state, int64_t *atoms) {
    TRY(require_measured(state, atoms));
    *atoms = state->run.atoms.list.count;
    return DGTREALMP_OK;
}

int dgtrealmp_get_numiters(dgtrealmp_state *state, int64_t *iterations) {
    TRY(require_run(state, iterations));
    *iterations = state->run.iterations;
    return DGTREALMP_OK;
}

int dgtrealmp_get_numresets(dgtrealmp_state *state, int64_t *resets) {
    TRY(require_run(state, resets));
    *resets = state->run.resets;
    return DGTREALMP_OK;
}

int dgtrealmp_get_reseterrdbs(dgtrealmp_state *state, double errdbs[]) {
    TRY(require_run(state, errdbs));
    const Run *run = &state->run;
    for (Index i = 0; i < run->resets; i++) {
        errdbs[i] = to_decibels(run->reset_errors[i] / run->signal_energy);
    }
    return DGTREALMP_OK;
}

int dgtrealmp_get_status(dgtrealmp_state *state) {
    TRY(require_run(state, state));
    return state->run.status;
}
