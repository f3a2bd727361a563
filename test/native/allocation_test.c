/* Fails each allocation of a whole job in turn. The linker sends the core's calls here. */
#include "base/threading.h"
#include "harness.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap dictates these names. */
int __real_posix_memalign(void **memory, size_t alignment, size_t size);
void __real_free(void *memory);
int __real_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                          void *(*function)(void *), void *data);

static Lock ledger = UNLOCKED;
static void *live[1 << 12];
static int live_count;
/* The allocation that takes this to 0 fails. */
static int countdown = -1;
static bool threads_fail;

int __wrap_posix_memalign(void **memory, size_t alignment, size_t size) {
    lock(&ledger);
    const int error = --countdown == 0 ? ENOMEM : __real_posix_memalign(memory, alignment, size);
    CHECK(live_count < COUNT(live));
    if (!error) live[live_count++] = *memory;
    unlock(&ledger);
    return error;
}

void __wrap_free(void *memory) {
    lock(&ledger);
    for (int i = live_count - 1; i >= 0; i--) {
        if (live[i] == memory) live[i] = live[--live_count];
    }
    unlock(&ledger);
    __real_free(memory);
}

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                          void *(*function)(void *), void *data) {
    return threads_fail ? EAGAIN : __real_pthread_create(thread, attributes, function, data);
}
/* NOLINTEND(bugprone-reserved-identifier) */

typedef struct {
    int64_t length;
    dgtrealmp_order order;
    dgtrealmp_alg algorithm;
    int threads;
    double threshold;
} Job;

/* A call either works, or reports the lack of memory and then works on the same handle. */
#define PERSIST(call, sentence)                                                                    \
    do {                                                                                           \
        const int status = (call);                                                                 \
        if (status >= 0) break;                                                                    \
        CHECK(status == DGTREALMP_ERROR_MEMORY && strstr(sentence, "memory"));                     \
        CHECK((call) >= 0);                                                                        \
    } while (0)

static int run_by_hand(dgtrealmp_state *state, const double *signal, dgtrealmp_complex *c[]) {
    const int status = dgtrealmp_reset(state, signal);
    return status < 0 ? status : dgtrealmp_execute_niters(state, 20, c);
}

static void transform(dgtrealmp_parbuf *parbuf, const double *window, int64_t gl, double *fout) {
    enum { HOP = 6, FFT_SIZE = 16, PERIOD = 96 };
    const dgtrealmp_gabor gabor = {window, gl, HOP, FFT_SIZE, PERIOD};
    dgtrealmp_complex products[PERIOD / HOP * (FFT_SIZE / 2 + 1)];
    const char *sentence = dgtrealmp_parbuf_error(parbuf);
    PERSIST(dgtrealmp_gabframebounds(parbuf, &gabor, &fout[0], &fout[1]), sentence);
    PERSIST(dgtrealmp_gabdual(parbuf, &gabor, fout), sentence);
    PERSIST(dgtrealmp_gabtight(parbuf, &gabor, fout), sentence);
    PERSIST(dgtrealmp_dgtreal(parbuf, &gabor, fout, products), sentence);
    PERSIST(dgtrealmp_idgtreal(parbuf, &gabor, products, fout), sentence);
}

static void use_the_rest(dgtrealmp_parbuf *parbuf, dgtrealmp_state *state, const Job *job,
                         const double *signal, double *fout) {
    dgtrealmp_complex *c[SMALL_DICTIONARIES];
    for (int w = 0; w < SMALL_DICTIONARIES; w++) {
        c[w] = zeros(dgtrealmp_getparbuf_coeflen(parbuf, job->length, w), sizeof *c[w]);
    }
    dgtrealmp_atoms atoms;
    PERSIST(run_by_hand(state, signal, c), dgtrealmp_get_error(state));
    PERSIST(dgtrealmp_execute_synthesize(state, c, NULL, fout), dgtrealmp_get_error(state));
    OK(dgtrealmp_get_atoms(state, &atoms));
    PERSIST(dgtrealmp_synthesize(parbuf, job->length, &atoms, NULL, fout),
            dgtrealmp_parbuf_error(parbuf));
    for (int w = 0; w < SMALL_DICTIONARIES; w++) free(c[w]);
    transform(parbuf, signal, 16, fout);
    transform(parbuf, signal, 40, fout);
    PERSIST(dgtrealmp_trim(state), dgtrealmp_get_error(state));
}

static uint64_t perform(const Job *job, const double *signal, double *fout) {
    dgtrealmp_parbuf *parbuf = NULL;
    dgtrealmp_state *state = NULL;
    PERSIST(dgtrealmp_parbuf_init(&parbuf), "memory");
    PERSIST(describe_small(parbuf), dgtrealmp_parbuf_error(parbuf));
    OK(dgtrealmp_setparbuf_order(parbuf, job->order));
    OK(dgtrealmp_setparbuf_alg(parbuf, job->algorithm));
    OK(dgtrealmp_setparbuf_effort(parbuf, 3));
    OK(dgtrealmp_setparbuf_threads(parbuf, job->threads));
    OK(dgtrealmp_setparbuf_kernrelthr(parbuf, job->threshold));
    OK(dgtrealmp_setparbuf_maxatoms(parbuf, 5000));
    OK(dgtrealmp_setparbuf_reseterrdb(parbuf, -12));
    PERSIST(dgtrealmp_init(parbuf, job->length + 1000, &state), dgtrealmp_parbuf_error(parbuf));
    PERSIST(dgtrealmp_refit(state, parbuf, job->length), dgtrealmp_parbuf_error(parbuf));
    if (job->order == DGTREALMP_ORDER_GLOBAL) use_the_rest(parbuf, state, job, signal, fout);
    PERSIST(dgtrealmp_execute(state, signal, NULL, NULL), dgtrealmp_get_error(state));
    const uint64_t result = fingerprint(state, fout, job->length);
    OK(dgtrealmp_done(&state));
    OK(dgtrealmp_parbuf_done(&parbuf));
    CHECK(live_count == 0);
    return result;
}

int main(void) {
    /* A threshold of 0.5 runs away, so that the kernels have to be made again. */
    static const Job jobs[] = {
        {1000, DGTREALMP_ORDER_GLOBAL, DGTREALMP_ALG_MP, 1, 0.5},
        {1000, DGTREALMP_ORDER_GLOBAL, DGTREALMP_ALG_SELFPROJECTED, 1, 1e-4},
        {1000, DGTREALMP_ORDER_LOCAL, DGTREALMP_ALG_CYCLIC, 2, 1e-4},
        {1000, DGTREALMP_ORDER_LOCAL, DGTREALMP_ALG_SPARSE, 2, 1e-4},
        {LONG_SIGNAL, DGTREALMP_ORDER_LOCAL, DGTREALMP_ALG_MP, 2, 1e-4},
    };
    for (int i = 0; i < COUNT(jobs); i++) {
        const int64_t length = jobs[i].length;
        double *signal = bursts(length, (int)length / 2 + 1);
        double *fout = zeros(length, sizeof *fout);
        CASE("job %d, with no thread to be had", i);
        threads_fail = true;
        const uint64_t expected = perform(&jobs[i], signal, fout);
        threads_fail = false;
        int failing = 0;
        do {
            countdown = ++failing;
            CASE("job %d, allocation %d", i, failing);
            CHECK(perform(&jobs[i], signal, fout) == expected);
        } while (countdown <= 0);
        countdown = -1;
        CHECK(failing > 20);
        free(signal);
        free(fout);
    }
    return 0;
}
