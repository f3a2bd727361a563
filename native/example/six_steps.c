/* The six steps of the paper, with its names and types, through ltfat.h. It is C++ as well. */
#include <ltfat.h>

#include <math.h>
#include <stdio.h>

enum { LENGTH = 16384, DICTIONARIES = 2 };
static LTFAT_REAL f[LENGTH], fout[LENGTH];

static int describe(dgtrealmp_parbuf **parbuf) {
    /* 1. A place for the parameters. */
    if (dgtrealmp_parbuf_init(parbuf) != LTFATERR_SUCCESS) return 1;
    /* 2. The dictionaries. */
    const LTFAT_FIRWIN window = LTFAT_BLACKMAN;
    for (ltfat_int M = 256; M <= 2048; M *= 8) {
        if (dgtrealmp_parbuf_add_firwin(*parbuf, window, M, M / 4, M) < 0) return 1;
    }
    /* 3. When to stop, and how exact to be. */
    const size_t maxit = LENGTH / 5;
    return dgtrealmp_setparbuf_maxit(*parbuf, maxit) < 0 ||
           dgtrealmp_setparbuf_errtoldb(*parbuf, -30) < 0 ||
           dgtrealmp_setparbuf_kernrelthr(*parbuf, 1e-4) < 0;
}

static void report(const dgtrealmp_state *state) {
    size_t atoms = 0;
    double errdb = 0;
    dgtrealmp_get_numatoms(state, &atoms);
    dgtrealmp_get_errdb(state, &errdb);
    printf("%zu atoms leave %.2f dB\n", atoms, errdb);
}

int main(void) {
    for (int i = 0; i < LENGTH; i++) f[i] = 0.1 * sin(0.06 * i);
    f[LENGTH / 2] += 1;

    dgtrealmp_parbuf *parbuf = NULL;
    dgtrealmp_state *state = NULL;
    int status = -1;
    /* 4. The kernels. */
    if (describe(&parbuf) == 0 && dgtrealmp_init(parbuf, LENGTH, &state) == LTFATERR_SUCCESS) {
        LTFAT_COMPLEX *cout[DICTIONARIES];
        for (ltfat_int w = 0; w < DICTIONARIES; w++) {
            cout[w] = ltfat_malloc_dc((size_t)dgtrealmp_getparbuf_coeflen(parbuf, LENGTH, w));
        }
        /* 5. The pursuit. */
        status = dgtrealmp_execute(state, f, cout, fout);
        if (status >= 0) report(state);
        for (ltfat_int w = 0; w < DICTIONARIES; w++) ltfat_free(cout[w]);
    }
    /* 6. The end. */
    dgtrealmp_done(&state);
    dgtrealmp_parbuf_done(&parbuf);
    return status != LTFAT_DGTREALMP_STATUS_TOLREACHED;
}
