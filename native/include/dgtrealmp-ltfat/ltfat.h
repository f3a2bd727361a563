/* libltfat's matching pursuit in double precision, over dgtrealmp.h.
 *
 * Each call has two names: that of the paper, such as dgtrealmp_init, and that of libltfat, such as
 * ltfat_dgtrealmp_init_d. Both take libltfat's types. The handles are those of dgtrealmp.h, so its
 * other calls work on them too, and its defaults and negative error codes hold. */
#ifndef DGTREALMP_LTFAT_H
#define DGTREALMP_LTFAT_H

#include "../dgtrealmp.h"
#include "dgtrealmp_ltfat_types.h"

#include <stdlib.h>
#include <string.h>

/* ---- Helpers of this header ---------------------------------------------------------------- */

/* NULL for a number that is no window. */
static inline const char *dgtrealmp_ltfat_window_name(int win) {
    /* In the order of LTFAT_FIRWIN. */
    static const char *const names[] = {"hann",      "sqrthann",     "hamming",      "nuttall01",
                                        "square",    "tria",         "sqrttria",     "blackman",
                                        "blackman2", "nuttall",      "ogg",          "nuttall20",
                                        "nuttall11", "nuttall02",    "nuttall30",    "nuttall21",
                                        "nuttall03", "truncgauss01", "truncgauss005"};
    return win >= 0 && win <= LTFAT_TRUNCGAUSS005 ? names[win] : NULL;
}

/* SIZE_MAX stands for no limit. */
static inline int64_t dgtrealmp_ltfat_count(size_t count) {
    return count > (size_t)PTRDIFF_MAX ? INT64_MAX : (int64_t)count;
}

static inline int dgtrealmp_ltfat_get(int (*get)(dgtrealmp_state *, int64_t *),
                                      const dgtrealmp_state *p, size_t *count) {
    int64_t value = 0;
    const int status = get((dgtrealmp_state *)p, count ? &value : NULL);
    if (count && status == DGTREALMP_OK) *count = (size_t)value;
    return status;
}

/* ---- Parameters ---------------------------------------------------------------------------- */

#define ltfat_dgtrealmp_parbuf_init_d dgtrealmp_parbuf_init
#define ltfat_dgtrealmp_parbuf_done_d dgtrealmp_parbuf_done
#define ltfat_dgtrealmp_parbuf_add_gausswin_d dgtrealmp_parbuf_add_gausswin
#define ltfat_dgtrealmp_parbuf_add_genwin_d dgtrealmp_parbuf_add_genwin
#define ltfat_dgtrealmp_setparbuf_errtoldb_d dgtrealmp_setparbuf_errtoldb
#define ltfat_dgtrealmp_setparbuf_snrdb_d dgtrealmp_setparbuf_snrdb
#define ltfat_dgtrealmp_setparbuf_atprodreltoldb_d dgtrealmp_setparbuf_atprodreltoldb
#define ltfat_dgtrealmp_setparbuf_kernrelthr_d dgtrealmp_setparbuf_kernrelthr
#define ltfat_dgtrealmp_setparbuf_pedanticsearch_d dgtrealmp_setparbuf_pedanticsearch

static inline int ltfat_dgtrealmp_parbuf_add_firwin_d(dgtrealmp_parbuf *parbuf, LTFAT_FIRWIN win,
                                                      ltfat_int gl, ltfat_int a, ltfat_int M) {
    return dgtrealmp_parbuf_add_firwin(parbuf, dgtrealmp_ltfat_window_name(win), gl, a, M);
}

static inline int ltfat_dgtrealmp_setparbuf_maxit_d(dgtrealmp_parbuf *parbuf, size_t maxit) {
    return dgtrealmp_setparbuf_maxit(parbuf, dgtrealmp_ltfat_count(maxit));
}

static inline int ltfat_dgtrealmp_setparbuf_maxatoms_d(dgtrealmp_parbuf *parbuf, size_t maxatoms) {
    return dgtrealmp_setparbuf_maxatoms(parbuf, dgtrealmp_ltfat_count(maxatoms));
}

/* In libltfat this says how often a callback is called, and changes no result. Here a monitor is
 * called by time (dgtrealmp_set_monitor), so the number is only checked. */
static inline int ltfat_dgtrealmp_setparbuf_iterstep_d(dgtrealmp_parbuf *parbuf, size_t iterstep) {
    return parbuf && iterstep > 0 ? DGTREALMP_OK : DGTREALMP_ERROR_ARGUMENT;
}

static inline int ltfat_dgtrealmp_setparbuf_phaseconv_d(dgtrealmp_parbuf *parbuf,
                                                        ltfat_phaseconvention pconv) {
    return dgtrealmp_setparbuf_phaseconv(parbuf, (dgtrealmp_phaseconv)pconv);
}

/* ltfat_dgtmp_alg_locomp is refused. */
static inline int ltfat_dgtrealmp_setparbuf_alg_d(dgtrealmp_parbuf *parbuf, ltfat_dgtmp_alg alg) {
    switch (alg) {
    case ltfat_dgtmp_alg_mp:
        return dgtrealmp_setparbuf_alg(parbuf, DGTREALMP_ALG_MP);
    case ltfat_dgtmp_alg_loccyclicmp:
        return dgtrealmp_setparbuf_alg(parbuf, DGTREALMP_ALG_CYCLIC);
    case ltfat_dgtmp_alg_locselfprojmp:
        return dgtrealmp_setparbuf_alg(parbuf, DGTREALMP_ALG_SELFPROJECTED);
    default:
        return DGTREALMP_ERROR_ARGUMENT;
    }
}

static inline ltfat_int ltfat_dgtrealmp_getparbuf_dictno_d(dgtrealmp_parbuf *parbuf) {
    return (ltfat_int)dgtrealmp_getparbuf_dictno(parbuf);
}

static inline ltfat_int ltfat_dgtrealmp_getparbuf_siglen_d(dgtrealmp_parbuf *parbuf, ltfat_int Ls) {
    const int64_t L = dgtrealmp_getparbuf_siglen(parbuf, Ls);
    return (ltfat_int)((ltfat_int)L == L ? L : (int64_t)DGTREALMP_ERROR_ARGUMENT);
}

static inline ptrdiff_t ltfat_dgtrealmp_getparbuf_coeflen_d(dgtrealmp_parbuf *parbuf, ltfat_int Ls,
                                                            ltfat_int dictid) {
    return (ptrdiff_t)dgtrealmp_getparbuf_coeflen(parbuf, Ls, (int)dictid);
}

/* ---- Decomposition ------------------------------------------------------------------------- */

#define ltfat_dgtrealmp_init_d dgtrealmp_init
#define ltfat_dgtrealmp_reset_d dgtrealmp_reset
#define ltfat_dgtrealmp_done_d dgtrealmp_done

static inline int ltfat_dgtrealmp_execute_d(dgtrealmp_state *p, const LTFAT_REAL f[],
                                            LTFAT_COMPLEX *cout[], LTFAT_REAL fout[]) {
    return dgtrealmp_execute(p, f, (dgtrealmp_complex **)cout, fout);
}

static inline int ltfat_dgtrealmp_execute_decompose_d(dgtrealmp_state *p, const LTFAT_REAL f[],
                                                      LTFAT_COMPLEX *c[]) {
    return dgtrealmp_execute_decompose(p, f, (dgtrealmp_complex **)c);
}

static inline int ltfat_dgtrealmp_execute_niters_d(dgtrealmp_state *p, size_t itno,
                                                   LTFAT_COMPLEX *cout[]) {
    return dgtrealmp_execute_niters(p, dgtrealmp_ltfat_count(itno), (dgtrealmp_complex **)cout);
}

static inline int ltfat_dgtrealmp_execute_synthesize_d(dgtrealmp_state *p, const LTFAT_COMPLEX *c[],
                                                       const int dict_mask[], LTFAT_REAL f[]) {
    return dgtrealmp_execute_synthesize(p, (dgtrealmp_complex *const *)c, dict_mask, f);
}

/* Getters take a const state, as libltfat's do, but may measure the run: one thread at a time. */
static inline int ltfat_dgtrealmp_get_errdb_d(const dgtrealmp_state *p, double *err) {
    return dgtrealmp_get_errdb((dgtrealmp_state *)p, err);
}

static inline int ltfat_dgtrealmp_get_numatoms_d(const dgtrealmp_state *p, size_t *atoms) {
    return dgtrealmp_ltfat_get(dgtrealmp_get_numatoms, p, atoms);
}

static inline int ltfat_dgtrealmp_get_numiters_d(const dgtrealmp_state *p, size_t *iters) {
    return dgtrealmp_ltfat_get(dgtrealmp_get_numiters, p, iters);
}

/* ---- Windows and memory -------------------------------------------------------------------- */

/* Returns an LTFAT_FIRWIN, or an error. */
static inline int ltfat_str2firwin(const char *name) {
    static const struct {
        const char *name;
        LTFAT_FIRWIN win;
    } aliases[] = {{"hanning", LTFAT_HANNING},   {"nuttall10", LTFAT_NUTTALL10},
                   {"cosine", LTFAT_COSINE},     {"sine", LTFAT_SINE},
                   {"rect", LTFAT_RECT},         {"triangular", LTFAT_TRIANGULAR},
                   {"bartlett", LTFAT_BARTLETT}, {"nuttall12", LTFAT_NUTTALL12},
                   {"itersine", LTFAT_ITERSINE}};
    if (!name) return DGTREALMP_ERROR_ARGUMENT;
    for (int win = 0; dgtrealmp_ltfat_window_name(win); win++) {
        if (strcmp(name, dgtrealmp_ltfat_window_name(win)) == 0) return win;
    }
    for (size_t i = 0; i < sizeof aliases / sizeof *aliases; i++) {
        if (strcmp(name, aliases[i].name) == 0) return (int)aliases[i].win;
    }
    return DGTREALMP_ERROR_DICTIONARY;
}

static inline int ltfat_firwin_d(LTFAT_FIRWIN win, ltfat_int gl, double *g) {
    dgtrealmp_parbuf *parbuf = NULL;
    int status = dgtrealmp_parbuf_init(&parbuf);
    if (status < 0) return status;
    status = dgtrealmp_window(parbuf, dgtrealmp_ltfat_window_name(win), gl, 1, g);
    dgtrealmp_parbuf_done(&parbuf);
    return status;
}

static inline double *ltfat_calloc_d(size_t count) {
    return (double *)calloc(count, sizeof(double));
}

static inline ltfat_complex_d *ltfat_calloc_dc(size_t count) {
    return (ltfat_complex_d *)calloc(count, sizeof(ltfat_complex_d));
}

#define ltfat_malloc_d ltfat_calloc_d
#define ltfat_malloc_dc ltfat_calloc_dc

static inline void ltfat_free(const void *memory) { free((void *)memory); }

/* ---- The paper's names, where dgtrealmp.h has other types for them -------------------------- */

#define dgtrealmp_parbuf_add_firwin ltfat_dgtrealmp_parbuf_add_firwin_d
#define dgtrealmp_setparbuf_maxit ltfat_dgtrealmp_setparbuf_maxit_d
#define dgtrealmp_setparbuf_maxatoms ltfat_dgtrealmp_setparbuf_maxatoms_d
#define dgtrealmp_setparbuf_iterstep ltfat_dgtrealmp_setparbuf_iterstep_d
#define dgtrealmp_setparbuf_phaseconv ltfat_dgtrealmp_setparbuf_phaseconv_d
#define dgtrealmp_setparbuf_alg ltfat_dgtrealmp_setparbuf_alg_d
#define dgtrealmp_getparbuf_dictno ltfat_dgtrealmp_getparbuf_dictno_d
#define dgtrealmp_getparbuf_siglen ltfat_dgtrealmp_getparbuf_siglen_d
#define dgtrealmp_getparbuf_coeflen ltfat_dgtrealmp_getparbuf_coeflen_d
#define dgtrealmp_execute ltfat_dgtrealmp_execute_d
#define dgtrealmp_execute_decompose ltfat_dgtrealmp_execute_decompose_d
#define dgtrealmp_execute_niters ltfat_dgtrealmp_execute_niters_d
#define dgtrealmp_execute_synthesize ltfat_dgtrealmp_execute_synthesize_d
#define dgtrealmp_get_errdb ltfat_dgtrealmp_get_errdb_d
#define dgtrealmp_get_numatoms ltfat_dgtrealmp_get_numatoms_d
#define dgtrealmp_get_numiters ltfat_dgtrealmp_get_numiters_d

#endif
