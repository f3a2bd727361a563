/* The public face of a decomposition: running it, and asking about it. */
#include "state.h"

#include "../run/stopping.h"
#include "../transform/synthesis.h"
#include "../transform/trend.h"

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

static bool detrends(const dgtrealmp_state *state) {
    return state->run.settings.detrend != DGTREALMP_DETREND_NONE;
}

/* Where there are no `approximations`, it uses the state's own. */
static int begin(dgtrealmp_state *state, const double *const signals[], bool copy,
                 double *const approximations[], dgtrealmp_order order) {
    Plan *plan = &state->plan;
    Residual *residual = &state->run.residual;
    state->scratch_bytes = larger(state->scratch_bytes, state->budget.scratch_bytes);
    copy |= detrends(state);
    if (copy && !state->signal) TRY(ALLOCATE(state->signal, plan->channels * plan->length));
    if (!approximations && !state->approximation)
        TRY(ALLOCATE(state->approximation, plan->channels * plan->length));
    for (int c = 0; c < plan->channels; c++) {
        Channel *channel = &residual->channels[c];
        channel->signal =
            copy ? memcpy(state->signal + c * plan->length, signals[c], signal_bytes(state))
                 : signals[c];
        channel->approximation =
            approximations ? approximations[c] : state->approximation + c * plan->length;
        state->trends[c] = (dgtrealmp_trend){0, 0};
    }
    state->has_run = true;
    plan->team.progress = (dgtrealmp_progress){0};
    TRY(mg_residual_begin(residual, plan, &state->message));
    if (detrends(state)) {
        for (int c = 0; c < plan->channels; c++) {
            TRY(mg_team_poll(&plan->team));
            state->trends[c] =
                mg_take_trend(state->signal + c * plan->length, plan->length,
                              residual->channels[c].gain, state->run.settings.detrend);
        }
        TRY(mg_residual_begin(residual, plan, &state->message));
    }
    return mg_run_begin(&state->run, order);
}

static int advance_run(dgtrealmp_state *state, Index iterations, Complex *dense[]) {
    const int status = checked(state, mg_run_advance(&state->run, iterations));
    if (status < 0 || (status == DGTREALMP_STATUS_CAN_CONTINUE && !dense)) return status;
    TRY(require_measured(state, state));
    if (dense) mg_atoms_to_dense(&state->run.atoms.list, &state->plan, dense);
    return status;
}

static bool overlap(const dgtrealmp_state *state, const double *a, const double *b) {
    const uintptr_t in = (uintptr_t)a;
    const uintptr_t out = (uintptr_t)b;
    return (in > out ? in - out : out - in) < signal_bytes(state);
}

static int execute(dgtrealmp_state *state, const double *const f[], Complex *dense[],
                   double *const fout[]) {
    const int channels = state->plan.channels;
    bool overlapping = false;
    for (int c = 0; c < channels; c++) {
        if (!f[c] || (fout && !fout[c])) return is_null(&state->message, f[c] ? "fout" : "f");
        for (int other = 0; fout && other < channels; other++)
            overlapping |= overlap(state, f[c], fout[other]);
    }
    TRY(checked(state, begin(state, f, overlapping, fout, state->run.settings.order)));
    const int status = advance_run(state, INDEX_MAX, dense);
    if (status >= 0) mg_run_end(&state->run);
    for (int c = 0; status >= 0 && fout && detrends(state) && c < channels; c++)
        add_trend(fout[c], state->plan.length, state->trends[c]);
    return status;
}

static int require_one_channel(dgtrealmp_state *state) {
    if (!state) return DGTREALMP_ERROR_ARGUMENT;
    if (state->plan.channels == 1) return DGTREALMP_OK;
    return FAIL(&state->message, DGTREALMP_ERROR_ARGUMENT,
                "The state has %d channels, so it takes dgtrealmp_execute_channels",
                state->plan.channels);
}

int dgtrealmp_execute(dgtrealmp_state *state, const double f[], dgtrealmp_complex *cout[],
                      double fout[]) {
    TRY(require_one_channel(state));
    TRY(check_dense(state, cout, NULL));
    return execute(state, &f, cout, fout ? &fout : NULL);
}

int dgtrealmp_execute_channels(dgtrealmp_state *state, const double *const f[],
                               double *const fout[]) {
    if (!state) return DGTREALMP_ERROR_ARGUMENT;
    return f ? execute(state, f, NULL, fout) : is_null(&state->message, "f");
}

int dgtrealmp_execute_decompose(dgtrealmp_state *state, const double f[],
                                dgtrealmp_complex *cout[]) {
    return dgtrealmp_execute(state, f, cout, NULL);
}

int dgtrealmp_reset(dgtrealmp_state *state, const double f[]) {
    TRY(require_one_channel(state));
    if (!f) return is_null(&state->message, "f");
    if (state->run.settings.algorithm == DGTREALMP_ALG_SPARSE) {
        return FAIL(&state->message, DGTREALMP_ERROR_ARGUMENT,
                    "The sparse algorithm keeps changing its atoms, so it cannot be run by hand");
    }
    TRY(mg_budget_stepping(&state->budget, &state->message));
    state->scratch_bytes = larger(state->scratch_bytes, state->budget.stepping_bytes);
    return checked(state, begin(state, &f, true, NULL, DGTREALMP_ORDER_GLOBAL));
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

static double error_in_decibels(double error, double signal_energy) {
    return error > 0 ? to_decibels(error / signal_energy) : -INFINITY;
}

int dgtrealmp_get_channel(dgtrealmp_state *state, int index, dgtrealmp_channel *channel) {
    TRY(require_measured(state, channel));
    if (index < 0 || index >= state->plan.channels) {
        return FAIL(&state->message, DGTREALMP_ERROR_ARGUMENT,
                    "Expected one of the %d channels, but received number %d", state->plan.channels,
                    index);
    }
    const Channel *own = &state->run.residual.channels[index];
    const dgtrealmp_atoms atoms = channel_of(state->run.atoms.list, index);
    const double error = atoms.count > 0 ? own->energy : own->signal_energy;
    *channel = (dgtrealmp_channel){atoms, state->trends[index],
                                   error_in_decibels(error, own->signal_energy)};
    return DGTREALMP_OK;
}

int dgtrealmp_get_approximation(dgtrealmp_state *state, double fout[]) {
    TRY(require_measured(state, fout));
    if (state->run.residual.channels[0].approximation == state->approximation) {
        memcpy(fout, state->approximation, signal_bytes(state));
    } else {
        /* The run wrote to an array of the caller's, which may be gone. */
        TRY(explained(&state->message, mg_synthesize(&state->plan, &state->run.atoms.list,
                                                     state->run.settings.phase, NULL, fout)));
    }
    if (detrends(state)) add_trend(fout, state->plan.length, state->trends[0]);
    return DGTREALMP_OK;
}

int dgtrealmp_get_errdb(dgtrealmp_state *state, double *errdb) {
    TRY(require_measured(state, errdb));
    *errdb = error_in_decibels(state->run.measured.error, state->run.signal_energy);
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
