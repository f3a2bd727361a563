/* A state's life: made, refitted to other jobs, trimmed, and freed. */
#include "state.h"

static size_t window_bytes(const Recipe *recipe) {
    return (size_t)recipe->window_length * sizeof *recipe->window;
}

static int copy_recipes(dgtrealmp_state *state, const dgtrealmp_parbuf *parbuf) {
    TRY(ALLOCATE_ZEROS(state->recipes, parbuf->count));
    for (int w = 0; w < parbuf->count; w++) {
        Recipe *copy = &state->recipes[w];
        *copy = parbuf->recipes[w];
        TRY(ALLOCATE(copy->window, copy->window_length));
        memcpy(copy->window, parbuf->recipes[w].window, window_bytes(copy));
    }
    return DGTREALMP_OK;
}

static void adopt_budget(dgtrealmp_state *state, Budget budget) {
    state->budget = budget;
    state->plan.team.threads = budget.threads;
    state->plan.team.most_picks = budget.most_picks;
}

static int build(dgtrealmp_state *state, dgtrealmp_parbuf *parbuf, Index length, Budget budget) {
    TRY(mg_plan_init(&state->plan, parbuf, length));
    TRY(copy_recipes(state, parbuf));
    adopt_budget(state, budget);
    TRY(mg_gram_init(&state->gram, state->plan.dictionaries, state->plan.count,
                     threshold_for(&parbuf->settings, parbuf->settings.order), &state->plan.team));
    return mg_run_init(&state->run, &state->plan, &state->gram, &parbuf->settings, &state->message);
}

int dgtrealmp_init(dgtrealmp_parbuf *parbuf, int64_t L, dgtrealmp_state **state) {
    if (!parbuf) return DGTREALMP_ERROR_ARGUMENT;
    if (!state) return is_null(&parbuf->message, "state");
    *state = NULL;
    Budget budget;
    TRY(mg_budget(&budget, parbuf, L));
    int status = ALLOCATE_ZEROS(*state, 1);
    if (status == DGTREALMP_OK) status = build(*state, parbuf, L, budget);
    if (status < 0) dgtrealmp_done(state);
    return explained(&parbuf->message, status);
}

int dgtrealmp_done(dgtrealmp_state **state) {
    if (!state) return DGTREALMP_ERROR_ARGUMENT;
    if (!*state) return DGTREALMP_OK;
    for (int w = 0; (*state)->recipes && w < (*state)->plan.count; w++) {
        mg_release((*state)->recipes[w].window);
    }
    mg_release((*state)->recipes);
    mg_run_done(&(*state)->run);
    mg_gram_done(&(*state)->gram);
    mg_plan_done(&(*state)->plan);
    mg_release((*state)->signal);
    mg_release((*state)->approximation);
    mg_release(*state);
    *state = NULL;
    return DGTREALMP_OK;
}

int dgtrealmp_fits(const dgtrealmp_state *state, dgtrealmp_parbuf *parbuf, int64_t L) {
    if (!state || !parbuf || parbuf->count != state->plan.count) return false;
    const Index period = mg_padded_length(parbuf, L);
    if (period < 0 ||
        threshold_for(&parbuf->settings, parbuf->settings.order) != state->gram.threshold)
        return false;
    for (int w = 0; w < parbuf->count; w++) {
        const Recipe *had = &state->recipes[w];
        const Recipe *wanted = &parbuf->recipes[w];
        /* A window that is wrapped around one period serves no other. */
        const bool wrapped = had->extent > smaller(period, state->plan.period);
        if ((wrapped && period != state->plan.period) || had->hop != wanted->hop ||
            had->fft_size != wanted->fft_size || had->window_length != wanted->window_length ||
            memcmp(had->window, wanted->window, window_bytes(had)) != 0) {
            return false;
        }
    }
    return true;
}

static void forget_run(dgtrealmp_state *state) {
    state->has_run = false;
    mg_release(state->signal);
    mg_release(state->approximation);
    state->signal = state->approximation = NULL;
}

int dgtrealmp_trim(dgtrealmp_state *state) {
    if (!state) return DGTREALMP_ERROR_ARGUMENT;
    Run fresh;
    const int status =
        mg_run_init(&fresh, &state->plan, &state->gram, &state->run.settings, &state->message);
    mg_run_done(status < 0 ? &fresh : &state->run);
    if (status < 0) return explained(&state->message, status);
    state->run = fresh;
    state->scratch_bytes = 0;
    forget_run(state);
    return DGTREALMP_OK;
}

int dgtrealmp_refit(dgtrealmp_state *state, dgtrealmp_parbuf *parbuf, int64_t L) {
    if (!state || !parbuf) return DGTREALMP_ERROR_ARGUMENT;
    Budget budget;
    TRY(mg_budget(&budget, parbuf, L));
    if (!dgtrealmp_fits(state, parbuf, L)) {
        return FAIL(&parbuf->message, DGTREALMP_ERROR_DICTIONARY,
                    "The state was made with other kernels");
    }
    const Plan before = state->plan;
    mg_plan_refit(&state->plan, parbuf, L);
    Run fresh;
    const int status =
        mg_run_init(&fresh, &state->plan, &state->gram, &parbuf->settings, &state->message);
    if (status < 0) {
        mg_run_done(&fresh);
        state->plan = before;
        return explained(&parbuf->message, status);
    }

    /* Page faults are much of a short run, so the memory of the products stays. */
    const bool alike = budget.local == state->budget.local;
    if (alike && state->scratch_bytes <= budget.spare_bytes / 2) {
        fresh.global_order.stretch = state->run.global_order.stretch;
        state->run.global_order.stretch = (Stretch){0};
        fresh.local_order.segment.stretch = state->run.local_order.segment.stretch;
        state->run.local_order.segment.stretch = (Stretch){0};
    } else {
        state->scratch_bytes = 0;
    }
    mg_run_done(&state->run);
    state->run = fresh;
    adopt_budget(state, budget);
    forget_run(state);
    return DGTREALMP_OK;
}

int dgtrealmp_get_memory(dgtrealmp_state *state, int64_t *bytes) {
    if (!state) return DGTREALMP_ERROR_ARGUMENT;
    if (!bytes) return is_null(&state->message, "bytes");
    *bytes = state->budget.table_bytes + state->scratch_bytes +
             larger(state->run.picks.capacity * BYTES_PER_PICK, state->run.atoms.capacity);
    return DGTREALMP_OK;
}
