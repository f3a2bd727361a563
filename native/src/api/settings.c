/* A parbuf's setters. */
#include "../base/team.h"
#include "../transform/job.h"

static int expect(dgtrealmp_parbuf *parbuf, bool valid, const char *expected, double received) {
    if (!parbuf) return DGTREALMP_ERROR_ARGUMENT;
    if (valid) return DGTREALMP_OK;
    return FAIL(&parbuf->message, DGTREALMP_ERROR_ARGUMENT, "Expected %s, but received %g",
                expected, received);
}

int dgtrealmp_setparbuf_errtoldb(dgtrealmp_parbuf *parbuf, double errtoldb) {
    TRY(expect(parbuf, errtoldb <= 0, "a target error of at most 0 dB, such as -40", errtoldb));
    parbuf->settings.target = from_decibels(errtoldb);
    return DGTREALMP_OK;
}

int dgtrealmp_setparbuf_snrdb(dgtrealmp_parbuf *parbuf, double snrdb) {
    TRY(expect(parbuf, snrdb >= 0, "a target SNR of at least 0 dB", snrdb));
    return dgtrealmp_setparbuf_errtoldb(parbuf, -snrdb);
}

int dgtrealmp_setparbuf_maxit(dgtrealmp_parbuf *parbuf, int64_t maxit) {
    TRY(expect(parbuf, maxit >= 0, "at least 0 iterations", (double)maxit));
    parbuf->settings.max_iterations = maxit;
    return DGTREALMP_OK;
}

int dgtrealmp_setparbuf_maxatoms(dgtrealmp_parbuf *parbuf, int64_t maxatoms) {
    TRY(expect(parbuf, maxatoms >= 0, "at least 0 atoms", (double)maxatoms));
    parbuf->settings.max_atoms = maxatoms;
    return DGTREALMP_OK;
}

int dgtrealmp_setparbuf_atprodreltoldb(dgtrealmp_parbuf *parbuf, double toldb) {
    TRY(expect(parbuf, !isnan(toldb), "a tolerance in dB", toldb));
    parbuf->settings.tolerance = from_decibels(-fabs(toldb));
    return DGTREALMP_OK;
}

int dgtrealmp_setparbuf_resettol(dgtrealmp_parbuf *parbuf, int restarts) {
    if (!parbuf) return DGTREALMP_ERROR_ARGUMENT;
    parbuf->settings.tolerance_restarts = restarts != 0;
    return DGTREALMP_OK;
}

int dgtrealmp_setparbuf_minmagnitude(dgtrealmp_parbuf *parbuf, double magnitude) {
    TRY(expect(parbuf, magnitude > 0 && isfinite(magnitude), "a finite magnitude above 0",
               magnitude));
    parbuf->settings.min_magnitude = magnitude;
    return DGTREALMP_OK;
}

int dgtrealmp_setparbuf_span(dgtrealmp_parbuf *parbuf, int64_t start, int64_t end) {
    TRY(expect(parbuf, start >= 0, "a span that starts at sample 0 or later", (double)start));
    TRY(expect(parbuf, end > start, "a span that ends after its start", (double)end));
    parbuf->settings.span_start = start;
    parbuf->settings.span_length = end - start;
    return DGTREALMP_OK;
}

int dgtrealmp_setparbuf_kernrelthr(dgtrealmp_parbuf *parbuf, double thr) {
    TRY(expect(parbuf, thr > 0 && thr <= 1, "a kernel threshold above 0 and at most 1", thr));
    parbuf->settings.kernel_threshold = thr;
    return DGTREALMP_OK;
}

int dgtrealmp_setparbuf_pedanticsearch(dgtrealmp_parbuf *parbuf, int pedantic) {
    if (!parbuf) return DGTREALMP_ERROR_ARGUMENT;
    parbuf->settings.pedantic = pedantic != 0;
    return DGTREALMP_OK;
}

int dgtrealmp_setparbuf_alg(dgtrealmp_parbuf *parbuf, dgtrealmp_alg alg) {
    TRY(expect(parbuf, (unsigned)alg <= DGTREALMP_ALG_SPARSE, "an algorithm", alg));
    Settings *settings = &parbuf->settings;
    settings->algorithm = alg;
    if (!settings->order_is_chosen)
        settings->order =
            alg == DGTREALMP_ALG_SPARSE ? DGTREALMP_ORDER_LOCAL : DGTREALMP_ORDER_GLOBAL;
    return DGTREALMP_OK;
}

int dgtrealmp_setparbuf_effort(dgtrealmp_parbuf *parbuf, int64_t effort) {
    TRY(expect(parbuf, effort >= 1 && effort <= 3, "an effort of 1, 2 or 3", (double)effort));
    parbuf->settings.effort = (int)effort;
    return DGTREALMP_OK;
}

int dgtrealmp_setparbuf_edges(dgtrealmp_parbuf *parbuf, dgtrealmp_edges edges) {
    TRY(expect(parbuf, (unsigned)edges <= DGTREALMP_EDGES_INSIDE, "a kind of edges", edges));
    parbuf->settings.edges = edges;
    return DGTREALMP_OK;
}

int dgtrealmp_setparbuf_detrend(dgtrealmp_parbuf *parbuf, dgtrealmp_detrend detrend) {
    TRY(expect(parbuf, (unsigned)detrend <= DGTREALMP_DETREND_LINEAR, "a kind of trend", detrend));
    parbuf->settings.detrend = detrend;
    return DGTREALMP_OK;
}

int dgtrealmp_setparbuf_channels(dgtrealmp_parbuf *parbuf, int64_t channels) {
    TRY(expect(parbuf, channels >= 1 && channels <= MAX_CHANNELS, "1 to 256 channels",
               (double)channels));
    parbuf->settings.channels = (int)channels;
    return DGTREALMP_OK;
}

int dgtrealmp_setparbuf_phaseconv(dgtrealmp_parbuf *parbuf, dgtrealmp_phaseconv pc) {
    TRY(expect(parbuf, pc == DGTREALMP_TIMEINV || pc == DGTREALMP_FREQINV, "a phase convention",
               pc));
    parbuf->settings.phase = pc;
    return DGTREALMP_OK;
}

int dgtrealmp_setparbuf_reset(dgtrealmp_parbuf *parbuf, dgtrealmp_resetmode mode) {
    TRY(expect(parbuf, mode == DGTREALMP_RESET_AUTO || mode == DGTREALMP_RESET_NEVER,
               "a reset mode", mode));
    parbuf->settings.reset = mode;
    return DGTREALMP_OK;
}

int dgtrealmp_setparbuf_resetit(dgtrealmp_parbuf *parbuf, int64_t iterations) {
    TRY(expect(parbuf, iterations >= 1, "at least 1 iteration between resets", (double)iterations));
    parbuf->settings.reset_iterations = iterations;
    return DGTREALMP_OK;
}

int dgtrealmp_setparbuf_reseterrdb(dgtrealmp_parbuf *parbuf, double errdb) {
    TRY(expect(parbuf, fabs(errdb) > 0, "a fall other than 0 dB between resets", errdb));
    parbuf->settings.reset_fall = from_decibels(-fabs(errdb));
    return DGTREALMP_OK;
}

int dgtrealmp_setparbuf_order(dgtrealmp_parbuf *parbuf, dgtrealmp_order order) {
    TRY(expect(parbuf, order == DGTREALMP_ORDER_GLOBAL || order == DGTREALMP_ORDER_LOCAL,
               "an order", order));
    parbuf->settings.order = order;
    parbuf->settings.order_is_chosen = true;
    return DGTREALMP_OK;
}

int dgtrealmp_setparbuf_threads(dgtrealmp_parbuf *parbuf, int64_t threads) {
    TRY(expect(parbuf, threads >= 1, "at least 1 thread", (double)threads));
    parbuf->settings.threads = (int)smaller(threads, MAX_THREADS);
    return DGTREALMP_OK;
}

int dgtrealmp_setparbuf_executor(dgtrealmp_parbuf *parbuf, const dgtrealmp_executor *executor) {
    if (!parbuf) return DGTREALMP_ERROR_ARGUMENT;
    parbuf->settings.executor = executor ? *executor : (dgtrealmp_executor){0};
    return DGTREALMP_OK;
}

int dgtrealmp_setparbuf_maxmemory(dgtrealmp_parbuf *parbuf, int64_t bytes) {
    TRY(expect(parbuf, bytes >= 1, "at least 1 byte", (double)bytes));
    parbuf->settings.max_memory = bytes;
    return DGTREALMP_OK;
}
