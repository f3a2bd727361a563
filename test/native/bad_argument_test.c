/* Each refusal has its code and its sentence, and leaves the handle usable. */
#include "harness.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define BAD_ARGUMENT(call) CHECK((call) == DGTREALMP_ERROR_ARGUMENT)
#define BAD_DICTIONARY(call) CHECK((call) == DGTREALMP_ERROR_DICTIONARY)

enum { LENGTH = 1000 };
static double fout[LENGTH];

static void a_parbuf_refuses_settings(dgtrealmp_parbuf *parbuf) {
    BAD_ARGUMENT(dgtrealmp_setparbuf_errtoldb(parbuf, 1));
    BAD_ARGUMENT(dgtrealmp_setparbuf_errtoldb(parbuf, NAN));
    BAD_ARGUMENT(dgtrealmp_setparbuf_snrdb(parbuf, -1));
    BAD_ARGUMENT(dgtrealmp_setparbuf_maxit(parbuf, -1));
    BAD_ARGUMENT(dgtrealmp_setparbuf_maxatoms(parbuf, INT64_MIN));
    BAD_ARGUMENT(dgtrealmp_setparbuf_atprodreltoldb(parbuf, NAN));
    BAD_ARGUMENT(dgtrealmp_setparbuf_kernrelthr(parbuf, 0));
    BAD_ARGUMENT(dgtrealmp_setparbuf_kernrelthr(parbuf, 1.5));
    BAD_ARGUMENT(dgtrealmp_setparbuf_alg(parbuf, (dgtrealmp_alg)4));
    BAD_ARGUMENT(dgtrealmp_setparbuf_effort(parbuf, 4));
    BAD_ARGUMENT(dgtrealmp_setparbuf_edges(parbuf, (dgtrealmp_edges)3));
    BAD_ARGUMENT(dgtrealmp_setparbuf_detrend(parbuf, (dgtrealmp_detrend)3));
    BAD_ARGUMENT(dgtrealmp_setparbuf_channels(parbuf, DGTREALMP_MAX_CHANNELS + 1));
    BAD_ARGUMENT(dgtrealmp_setparbuf_phaseconv(parbuf, (dgtrealmp_phaseconv)2));
    BAD_ARGUMENT(dgtrealmp_setparbuf_reset(parbuf, (dgtrealmp_resetmode)9));
    BAD_ARGUMENT(dgtrealmp_setparbuf_resetit(parbuf, 0));
    BAD_ARGUMENT(dgtrealmp_setparbuf_reseterrdb(parbuf, 0));
    BAD_ARGUMENT(dgtrealmp_setparbuf_order(parbuf, (dgtrealmp_order)2));
    BAD_ARGUMENT(dgtrealmp_setparbuf_threads(parbuf, 0));

    dgtrealmp_state *state = NULL;
    BAD_ARGUMENT(dgtrealmp_parbuf_add_firwin(parbuf, NULL, 0, 12, 48));
    BAD_ARGUMENT(dgtrealmp_parbuf_add_genwin(parbuf, NULL, 48, 12, 48));
    BAD_ARGUMENT(dgtrealmp_getparbuf_siglen(parbuf, INT64_MAX));
    BAD_ARGUMENT(dgtrealmp_getparbuf_coeflen(parbuf, LENGTH, 2));
    BAD_ARGUMENT(dgtrealmp_getparbuf_coeflen(parbuf, -1, 0));
    BAD_ARGUMENT(dgtrealmp_getparbuf_window(parbuf, -1, NULL));
    BAD_ARGUMENT(dgtrealmp_synthesize(parbuf, LENGTH, NULL, NULL, fout));
    BAD_ARGUMENT(dgtrealmp_init(parbuf, LENGTH, NULL));
    BAD_ARGUMENT(dgtrealmp_init(parbuf, INT64_MAX, &state));
    BAD_ARGUMENT(dgtrealmp_init(parbuf, 0, &state));
    CHECK(!state);
}

static void a_parbuf_refuses_dictionaries(dgtrealmp_parbuf *parbuf) {
    static const int64_t sizes[][3] = {
        {0, 0, 48},  {0, -12, 48}, {0, 12, 0},          {0, 48, 48},
        {0, 16, 48}, {0, 12, 72},  {0, 1, INT64_MAX},   {0, INT64_MIN, INT64_MIN},
        {0, 7, 48},  {-1, 12, 48}, {INT64_MAX, 12, 48},
    };
    for (int i = 0; i < COUNT(sizes); i++) {
        CASE("sizes %d", i);
        const int64_t *size = sizes[i];
        BAD_DICTIONARY(dgtrealmp_parbuf_add_firwin(parbuf, "hann", size[0], size[1], size[2]));
        BAD_DICTIONARY(dgtrealmp_parbuf_add_firwin(parbuf, "gauss", size[0], size[1], size[2]));
    }
    const double window[] = {0, 0, INFINITY};
    BAD_DICTIONARY(dgtrealmp_parbuf_add_genwin(parbuf, window, 2, 12, 48));
    BAD_DICTIONARY(dgtrealmp_parbuf_add_genwin(parbuf, window, 3, 12, 48));
    BAD_DICTIONARY(dgtrealmp_parbuf_add_firwin(parbuf, "truncgauss200", 0, 12, 48));
    BAD_DICTIONARY(dgtrealmp_parbuf_add_firwin(parbuf, "hanny", 0, 12, 48));
    CHECK(strstr(dgtrealmp_parbuf_error(parbuf), "hanny"));
}

static void a_state_refuses_null_arrays(dgtrealmp_state *state, const double *signal) {
    dgtrealmp_complex *missing[2] = {NULL, NULL};
    BAD_ARGUMENT(dgtrealmp_execute(state, NULL, NULL, fout));
    BAD_ARGUMENT(dgtrealmp_execute_decompose(state, signal, missing));
    BAD_ARGUMENT(dgtrealmp_execute_synthesize(state, NULL, NULL, fout));
    BAD_ARGUMENT(dgtrealmp_execute_synthesize(state, missing, NULL, fout));
    BAD_ARGUMENT(dgtrealmp_execute_synthesize(state, missing, NULL, NULL));
    BAD_ARGUMENT(dgtrealmp_reset(state, NULL));
    BAD_ARGUMENT(dgtrealmp_execute_niters(state, -1, NULL));
    BAD_ARGUMENT(dgtrealmp_execute_niters(state, 1, missing));
    BAD_ARGUMENT(dgtrealmp_get_atoms(state, NULL));
    BAD_ARGUMENT(dgtrealmp_get_approximation(state, NULL));
    BAD_ARGUMENT(dgtrealmp_get_errdb(state, NULL));
    BAD_ARGUMENT(dgtrealmp_get_numatoms(state, NULL));
    BAD_ARGUMENT(dgtrealmp_get_numiters(state, NULL));
    BAD_ARGUMENT(dgtrealmp_get_numresets(state, NULL));
    BAD_ARGUMENT(dgtrealmp_get_reseterrdbs(state, NULL));
    CHECK(strstr(dgtrealmp_get_error(state), "NULL"));
}

static void null_handles_are_refused(const double *signal) {
    a_parbuf_refuses_settings(NULL);
    a_state_refuses_null_arrays(NULL, signal);
    BAD_ARGUMENT(dgtrealmp_parbuf_init(NULL));
    BAD_ARGUMENT(dgtrealmp_parbuf_done(NULL));
    BAD_ARGUMENT(dgtrealmp_parbuf_add_gausswin(NULL, 12, 48));
    BAD_ARGUMENT(dgtrealmp_setparbuf_pedanticsearch(NULL, 1));
    BAD_ARGUMENT(dgtrealmp_getparbuf_dictno(NULL));
    BAD_ARGUMENT(dgtrealmp_done(NULL));
    BAD_ARGUMENT(dgtrealmp_set_monitor(NULL, NULL, NULL));
    BAD_ARGUMENT(dgtrealmp_get_status(NULL));
    CHECK(strstr(dgtrealmp_parbuf_error(NULL), "NULL"));
}

static void check_has_no_run(dgtrealmp_state *state) {
    dgtrealmp_atoms atoms;
    CHECK(dgtrealmp_execute_niters(state, 1, NULL) == DGTREALMP_ERROR_STATE);
    CHECK(dgtrealmp_get_atoms(state, &atoms) == DGTREALMP_ERROR_STATE);
    CHECK(dgtrealmp_get_status(state) == DGTREALMP_ERROR_STATE);
}

static void a_bad_sample_ends_the_run(dgtrealmp_state *state, double *signal) {
    const double kept = signal[777];
    signal[777] = NAN;
    CHECK(dgtrealmp_execute(state, signal, NULL, fout) == DGTREALMP_ERROR_SAMPLE);
    CHECK(strstr(dgtrealmp_get_error(state), "777"));
    check_has_no_run(state);
    signal[777] = kept;
}

static void stray_atoms_are_refused(dgtrealmp_parbuf *parbuf) {
    static const struct {
        uint8_t dictionary;
        uint32_t frame, bin;
        double value;
    } strays[] = {
        {2, 0, 0, 1}, {0, 48, 0, 1}, {0, UINT32_MAX, 0, 1}, {0, 0, 25, 1}, {1, 0, 0, NAN}};
    for (int i = 0; i < COUNT(strays); i++) {
        CASE("stray %d", i);
        const dgtrealmp_atoms atoms = {1,
                                       &strays[i].dictionary,
                                       &strays[i].frame,
                                       &strays[i].bin,
                                       &strays[i].value,
                                       &strays[i].value};
        CHECK(dgtrealmp_synthesize(parbuf, LENGTH, &atoms, NULL, fout) == DGTREALMP_ERROR_ATOM);
    }
    BAD_ARGUMENT(dgtrealmp_synthesize(parbuf, LENGTH, &(dgtrealmp_atoms){.count = 1}, NULL, fout));
}

int main(void) {
    double *signal = bursts(LENGTH, 300);
    null_handles_are_refused(signal);

    dgtrealmp_parbuf *parbuf = NULL;
    dgtrealmp_state *state = NULL;
    OK(dgtrealmp_parbuf_init(&parbuf));
    BAD_DICTIONARY(dgtrealmp_init(parbuf, LENGTH, &state));
    OK(describe_small(parbuf));
    OK(dgtrealmp_init(parbuf, LENGTH, &state));
    CHECK(dgtrealmp_execute(state, signal, NULL, NULL) >= 0);
    const uint64_t expected = fingerprint(state, fout, LENGTH);
    OK(dgtrealmp_done(&state));

    a_parbuf_refuses_settings(parbuf);
    a_parbuf_refuses_dictionaries(parbuf);
    stray_atoms_are_refused(parbuf);
    OK(dgtrealmp_init(parbuf, LENGTH, &state));
    check_has_no_run(state);
    OK(dgtrealmp_reset(state, signal));
    a_state_refuses_null_arrays(state, signal);
    a_bad_sample_ends_the_run(state, signal);
    CHECK(dgtrealmp_execute(state, signal, NULL, NULL) >= 0);
    CHECK(fingerprint(state, fout, LENGTH) == expected);

    OK(dgtrealmp_done(&state));
    OK(dgtrealmp_parbuf_done(&parbuf));
    free(signal);
    return 0;
}
