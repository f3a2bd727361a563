/* Threads change no result, and the monitor hears from one at a time and can stop them all. */
#include "api/state.h"
#include "base/threading.h"
#include "harness.h"
#include "order/segment.h"

#include <stdlib.h>

typedef struct {
    dgtrealmp_order order;
    dgtrealmp_alg algorithm;
    int threads;
    const double *signal;
    uint64_t result;
} Job;

/* The monitor takes no lock, so ThreadSanitizer reports any two calls that overlap. */
typedef struct {
    int calls, stop_at;
    double fraction;
} Watch;

static int monitor(void *user, const dgtrealmp_progress *progress) {
    Watch *watch = user;
    CHECK(progress->fraction >= watch->fraction && progress->fraction <= 1);
    CHECK(progress->iterations >= 0 && progress->errdb == progress->errdb);
    watch->fraction = progress->fraction;
    return ++watch->calls == watch->stop_at;
}

static dgtrealmp_state *state_for(const Job *job) {
    dgtrealmp_parbuf *parbuf = small_parbuf();
    dgtrealmp_state *state = NULL;
    OK(dgtrealmp_setparbuf_order(parbuf, job->order));
    OK(dgtrealmp_setparbuf_alg(parbuf, job->algorithm));
    OK(dgtrealmp_setparbuf_effort(parbuf, 2));
    OK(dgtrealmp_setparbuf_threads(parbuf, job->threads));
    OK(dgtrealmp_setparbuf_reseterrdb(parbuf, -12));
    OK(dgtrealmp_init(parbuf, LONG_SIGNAL, &state));
    OK(dgtrealmp_parbuf_done(&parbuf));
    /* So that margins are both guessed and known. */
    CHECK(mg_segment_count(&state->plan) >= 2);
    return state;
}

static uint64_t finish(dgtrealmp_state *state, const double *signal) {
    double *fout = zeros(LONG_SIGNAL, sizeof *fout);
    CHECK(dgtrealmp_execute(state, signal, NULL, fout) == DGTREALMP_STATUS_TARGET_REACHED);
    const uint64_t result = fingerprint(state, fout, LONG_SIGNAL);
    free(fout);
    return result;
}

static THREAD_FUNCTION run(void *data) {
    Job *job = data;
    dgtrealmp_state *state = state_for(job);
    job->result = finish(state, job->signal);
    OK(dgtrealmp_done(&state));
    return 0;
}

/* The states live side by side, which also shows that they are independent. */
static void any_number_of_threads_agrees(Job job) {
    Job jobs[] = {job, job, job};
    Thread threads[COUNT(jobs)];
    for (int i = 0; i < COUNT(jobs); i++) {
        jobs[i].threads = 1 + i * i;
        CHECK(thread_start(&threads[i], run, &jobs[i]));
    }
    for (int i = 0; i < COUNT(jobs); i++) thread_join(threads[i]);
    for (int i = 1; i < COUNT(jobs); i++) CHECK(jobs[i].result == jobs[0].result);
}

static void the_monitor_can_cancel(Job job) {
    dgtrealmp_state *state = state_for(&job);
    Watch watch = {0};
    OK(dgtrealmp_set_monitor(state, monitor, &watch));
    const uint64_t expected = finish(state, job.signal);
    CHECK(watch.calls > 10 && watch.fraction > 0);

    const int calls = watch.calls;
    for (int stop_at = 1; stop_at < calls / 2; stop_at += calls / 16 + 1) {
        watch = (Watch){.stop_at = stop_at};
        CHECK(dgtrealmp_execute(state, job.signal, NULL, NULL) == DGTREALMP_ERROR_CANCELLED);
    }
    OK(dgtrealmp_set_monitor(state, NULL, NULL));
    CHECK(finish(state, job.signal) == expected);
    OK(dgtrealmp_done(&state));
}

int main(void) {
    double *signal = bursts(LONG_SIGNAL, 14000);
    for (int order = DGTREALMP_ORDER_GLOBAL; order <= DGTREALMP_ORDER_LOCAL; order++) {
        for (int alg = DGTREALMP_ALG_MP; alg <= DGTREALMP_ALG_SELFPROJECTED; alg++) {
            CASE("order %d, algorithm %d", order, alg);
            any_number_of_threads_agrees((Job){order, alg, 0, signal, 0});
        }
        CASE("order %d, monitored", order);
        the_monitor_can_cancel((Job){order, DGTREALMP_ALG_MP, 3, signal, 0});
    }
    CASE("the sparse algorithm");
    any_number_of_threads_agrees((Job){DGTREALMP_ORDER_LOCAL, DGTREALMP_ALG_SPARSE, 0, signal, 0});
    free(signal);
    return 0;
}
