/* A program written for libltfat, in C and C++ alike. It prints what it finds. */
#include <ltfat.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#ifdef __cplusplus
#define REAL(c) std::real(c)
#define IMAGINARY(c) std::imag(c)
#else
#define REAL(c) creal(c)
#define IMAGINARY(c) cimag(c)
#endif

#define EXPECT(holds) ((holds) ? (void)0 : (printf("Line %d fails\n", __LINE__), exit(1)))
#define DO(call) EXPECT((call) == LTFATERR_SUCCESS)

enum { LENGTH = 1024, HOP = 16, SIZE = 64, PLACE = 9 * (SIZE / 2 + 1) + 5 };
static double f[LENGTH], fout[LENGTH];

static void print_window(LTFAT_FIRWIN win, const char *name) {
    double g[8];
    EXPECT(ltfat_str2firwin(name) == (int)win);
    DO(ltfat_firwin_d(win, 8, g));
    printf("window %s %.9f %.9f\n", name, g[1], g[3]);
}

static void print_windows(void) {
    print_window(LTFAT_HANN, "hann");
    print_window(LTFAT_HANNING, "hanning");
    print_window(LTFAT_SQRTHANN, "sqrthann");
    print_window(LTFAT_COSINE, "cosine");
    print_window(LTFAT_SINE, "sine");
    print_window(LTFAT_HAMMING, "hamming");
    print_window(LTFAT_SQUARE, "square");
    print_window(LTFAT_RECT, "rect");
    print_window(LTFAT_TRIA, "tria");
    print_window(LTFAT_TRIANGULAR, "triangular");
    print_window(LTFAT_BARTLETT, "bartlett");
    print_window(LTFAT_SQRTTRIA, "sqrttria");
    print_window(LTFAT_BLACKMAN, "blackman");
    print_window(LTFAT_BLACKMAN2, "blackman2");
    print_window(LTFAT_OGG, "ogg");
    print_window(LTFAT_ITERSINE, "itersine");
    print_window(LTFAT_NUTTALL, "nuttall");
    print_window(LTFAT_NUTTALL01, "nuttall01");
    print_window(LTFAT_NUTTALL02, "nuttall02");
    print_window(LTFAT_NUTTALL03, "nuttall03");
    print_window(LTFAT_NUTTALL10, "nuttall10");
    print_window(LTFAT_NUTTALL11, "nuttall11");
    print_window(LTFAT_NUTTALL12, "nuttall12");
    print_window(LTFAT_NUTTALL20, "nuttall20");
    print_window(LTFAT_NUTTALL21, "nuttall21");
    print_window(LTFAT_NUTTALL30, "nuttall30");
    print_window(LTFAT_TRUNCGAUSS01, "truncgauss01");
    print_window(LTFAT_TRUNCGAUSS005, "truncgauss005");
    EXPECT(ltfat_str2firwin("none") < 0);
}

static void print_run(const ltfat_dgtrealmp_state_d *state, ltfat_complex_d c) {
    size_t atoms = 0;
    size_t iterations = 0;
    double errdb = 0;
    DO(ltfat_dgtrealmp_get_numatoms_d(state, &atoms));
    DO(ltfat_dgtrealmp_get_numiters_d(state, &iterations));
    DO(ltfat_dgtrealmp_get_errdb_d(state, &errdb));
    printf("run %zu %zu %.4f %.6f %.6f\n", atoms, iterations, errdb, REAL(c), IMAGINARY(c));
}

static void pursue(ltfat_dgtmp_alg alg, ltfat_phaseconvention phase) {
    ltfat_dgtrealmp_parbuf_d *parbuf = NULL;
    ltfat_dgtrealmp_state_d *state = NULL;
    DO(ltfat_dgtrealmp_parbuf_init_d(&parbuf));
    DO(ltfat_dgtrealmp_parbuf_add_firwin_d(parbuf, LTFAT_BLACKMAN, SIZE, HOP, SIZE));
    DO(ltfat_dgtrealmp_setparbuf_alg_d(parbuf, alg));
    DO(ltfat_dgtrealmp_setparbuf_phaseconv_d(parbuf, phase));
    DO(ltfat_dgtrealmp_setparbuf_pedanticsearch_d(parbuf, 1));
    DO(ltfat_dgtrealmp_setparbuf_snrdb_d(parbuf, 60));
    DO(ltfat_dgtrealmp_setparbuf_atprodreltoldb_d(parbuf, -80));
    DO(ltfat_dgtrealmp_setparbuf_maxatoms_d(parbuf, alg == ltfat_dgtmp_alg_mp ? (size_t)-1 : 99));
    DO(ltfat_dgtrealmp_setparbuf_maxit_d(parbuf, 6));
    DO(ltfat_dgtrealmp_setparbuf_iterstep_d(parbuf, 2));
    EXPECT(ltfat_dgtrealmp_setparbuf_iterstep_d(parbuf, 0) < 0);
    EXPECT(ltfat_dgtrealmp_getparbuf_dictno_d(parbuf) == 1);
    const ltfat_int L = ltfat_dgtrealmp_getparbuf_siglen_d(parbuf, LENGTH - 1);
    EXPECT(L == LENGTH);
    DO(LTFAT_NAME(dgtrealmp_init)(parbuf, L, &state));

    ltfat_complex_d *c = ltfat_calloc_dc((size_t)ltfat_dgtrealmp_getparbuf_coeflen_d(parbuf, L, 0));
    DO(ltfat_dgtrealmp_reset_d(state, f));
    EXPECT(ltfat_dgtrealmp_execute_niters_d(state, 1, &c) == LTFAT_DGTREALMP_STATUS_CANCONTINUE);
    EXPECT(ltfat_dgtrealmp_execute_decompose_d(state, f, &c) == LTFAT_DGTREALMP_STATUS_MAXITER);
    EXPECT(ltfat_dgtrealmp_execute_d(state, f, &c, fout) == LTFAT_DGTREALMP_STATUS_MAXITER);
    print_run(state, c[PLACE]);

    const ltfat_complex_d *coefficients = c;
    double *sum = ltfat_malloc_d(LENGTH);
    DO(ltfat_dgtrealmp_execute_synthesize_d(state, &coefficients, NULL, sum));
    for (int i = 0; i < LENGTH; i++) EXPECT(fabs(sum[i] - fout[i]) < 1e-12);
    ltfat_free(sum);
    ltfat_free(c);
    DO(ltfat_dgtrealmp_done_d(&state));
    DO(ltfat_dgtrealmp_parbuf_done_d(&parbuf));
}

int main(void) {
    /* A burst around the atom at PLACE, which is frame 9 and bin 5. */
    for (int i = 0; i < LENGTH; i++) f[i] = exp(-pow((i - 146) / 30.0, 2)) * cos(0.5 * i);
    print_windows();
    pursue(ltfat_dgtmp_alg_mp, LTFAT_TIMEINV);
    pursue(ltfat_dgtmp_alg_mp, LTFAT_FREQINV);
    pursue(ltfat_dgtmp_alg_loccyclicmp, LTFAT_TIMEINV);
    pursue(ltfat_dgtmp_alg_locselfprojmp, LTFAT_TIMEINV);
    return 0;
}
