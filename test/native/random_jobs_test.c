/* Odd dictionaries, lengths and settings, for the sanitizers to watch. An argument sets how many.
 */
#include "harness.h"

#include <math.h>
#include <stdlib.h>

enum { SIZES = 6, LONGEST_WINDOW = 700, CHANNELS = 3 };

static void add_dictionaries(dgtrealmp_parbuf *parbuf) {
    static const int factors[] = {2, 2, 2, 3, 3, 4, 5, 7};
    static const char *const names[] = {"blackman", "hann", "gauss", "sine", "nuttall", "tria"};
    int sizes[SIZES] = {1};
    for (int i = 1; i < SIZES; i++) {
        sizes[i] = sizes[i - 1] * (sizes[i - 1] < 80 ? factors[random_below(COUNT(factors))] : 2);
    }
    for (int count = 1 + random_below(3); count > 0; count--) {
        const int rank = 1 + random_below(SIZES - 1);
        const int hop = sizes[rank - 1 - random_below(rank > 1 ? 2 : 1)];
        const int fft_size = sizes[rank];
        const int length = 1 + random_below(3 * fft_size) % LONGEST_WINDOW;
        if (random_below(4) > 0) {
            const char *name = names[random_below(COUNT(names))];
            OK(dgtrealmp_parbuf_add_firwin(parbuf, name, random_below(2) ? length : 0, hop,
                                           fft_size));
        } else {
            double window[LONGEST_WINDOW];
            for (int i = 0; i < length; i++)
                window[i] = (1.1 + random_value()) * exp(-5.0 * i / length);
            OK(dgtrealmp_parbuf_add_genwin(parbuf, window, length, hop, fft_size));
        }
    }
}

static void choose_settings(dgtrealmp_parbuf *parbuf) {
    const dgtrealmp_alg algorithm = (dgtrealmp_alg)random_below(4);
    const bool sparse = algorithm == DGTREALMP_ALG_SPARSE;
    const bool joint = (sparse || algorithm == DGTREALMP_ALG_MP) && random_below(2);
    OK(dgtrealmp_setparbuf_channels(parbuf, joint ? CHANNELS : 1));
    OK(dgtrealmp_setparbuf_effort(parbuf, 1 + random_below(3)));
    OK(dgtrealmp_setparbuf_edges(parbuf, (dgtrealmp_edges)random_below(3)));
    OK(dgtrealmp_setparbuf_detrend(parbuf, (dgtrealmp_detrend)random_below(3)));
    OK(dgtrealmp_setparbuf_errtoldb(parbuf, -random_below(60)));
    OK(dgtrealmp_setparbuf_maxit(parbuf, random_below(300)));
    OK(dgtrealmp_setparbuf_maxatoms(parbuf, random_below(3) ? INT64_MAX : random_below(100)));
    OK(dgtrealmp_setparbuf_alg(parbuf, algorithm));
    OK(dgtrealmp_setparbuf_pedanticsearch(parbuf, random_below(2)));
    OK(dgtrealmp_setparbuf_phaseconv(parbuf, (dgtrealmp_phaseconv)random_below(2)));
    OK(dgtrealmp_setparbuf_reset(parbuf,
                                 random_below(4) ? DGTREALMP_RESET_AUTO : DGTREALMP_RESET_NEVER));
    OK(dgtrealmp_setparbuf_resetit(parbuf, random_below(3) ? INT64_MAX : 50 + random_below(50)));
    OK(dgtrealmp_setparbuf_order(parbuf, sparse || random_below(4) ? DGTREALMP_ORDER_LOCAL
                                                                   : DGTREALMP_ORDER_GLOBAL));
    OK(dgtrealmp_setparbuf_threads(parbuf, 1 + random_below(3)));
}

static int any_length(void) {
    if (random_below(50) == 0) return LONG_SIGNAL / 2 + random_below(LONG_SIGNAL / 20);
    return 1 + random_below(random_below(3) ? 3000 : 30);
}

/* A state that has served other jobs must give what a new one does. */
static void check_job(dgtrealmp_parbuf *parbuf, dgtrealmp_state **used) {
    const int length = any_length();
    double *signal = bursts(length, 100 + random_below(length / 4));
    double *fout = zeros(length, sizeof *fout);
    dgtrealmp_state *fresh = NULL;
    choose_settings(parbuf);
    OK(dgtrealmp_init(parbuf, length, &fresh));
    double *other = bursts(length, 50 + random_below(length));
    const double *const channels[CHANNELS] = {signal, other, signal};
    const int status = dgtrealmp_execute_channels(fresh, channels, NULL);
    /* One or two samples are their own trend. */
    CHECK(status >= 0 && status < DGTREALMP_STATUS_SILENT + (length <= 2));
    OK(dgtrealmp_get_approximation(fresh, fout));
    for (int i = 0; i < length; i++) CHECK(isfinite(fout[i]));

    if (*used && dgtrealmp_fits(*used, parbuf, length) == 1) {
        if (random_below(4) == 0) OK(dgtrealmp_trim(*used));
        OK(dgtrealmp_refit(*used, parbuf, length));
        CHECK(dgtrealmp_execute_channels(*used, channels, NULL) == status);
        CHECK(fingerprint(*used, fout, length) == fingerprint(fresh, fout, length));
        OK(dgtrealmp_done(&fresh));
    } else {
        OK(dgtrealmp_done(used));
        *used = fresh;
    }
    free(signal);
    free(other);
    free(fout);
}

int main(int argc, char **argv) {
    const long trials = argc > 1 ? strtol(argv[1], NULL, 10) : 60;
    dgtrealmp_state *used = NULL;
    for (long trial = 0; trial < trials; trial++) {
        dgtrealmp_parbuf *parbuf = NULL;
        OK(dgtrealmp_parbuf_init(&parbuf));
        add_dictionaries(parbuf);
        OK(dgtrealmp_setparbuf_kernrelthr(parbuf, pow(10, -random_below(7))));
        for (int job = 0; job < 3; job++) {
            CASE("trial %ld, job %d", trial, job);
            check_job(parbuf, &used);
        }
        OK(dgtrealmp_parbuf_done(&parbuf));
    }
    OK(dgtrealmp_done(&used));
    return 0;
}
