/* A parbuf's life, and its dictionaries. */
#include "../transform/job.h"

#include "../base/allocate.h"
#include "../dictionary/window.h"
#include "budget.h"

#include <string.h>

#define REFUSE(parbuf, ...) FAIL(&(parbuf)->message, DGTREALMP_ERROR_DICTIONARY, __VA_ARGS__)

/* Tails this far below a window's peak are dropped, so that a Gaussian as long as the signal costs
 * what its visible part does. They go in whole vectors, which keeps the loops aligned. */
#define NEGLIGIBLE 1e-13
enum { TRIM_UNIT = 16 };

int dgtrealmp_parbuf_init(dgtrealmp_parbuf **parbuf) {
    if (!parbuf) return DGTREALMP_ERROR_ARGUMENT;
    TRY(ALLOCATE_ZEROS(*parbuf, 1));
    (*parbuf)->settings = (Settings){
        .target = from_decibels(-40),
        .max_iterations = -1,
        .max_atoms = INDEX_MAX,
        .kernel_threshold = 1e-4,
        .effort = 1,
        .channels = 1,
        .phase = DGTREALMP_TIMEINV,
        .reset = DGTREALMP_RESET_AUTO,
        .reset_iterations = INDEX_MAX,
        .order = DGTREALMP_ORDER_GLOBAL,
        .threads = 1,
        .max_memory = INDEX_MAX,
    };
    /* Here, because a state may be made on a thread that cannot safely read the environment. */
    (*parbuf)->simd = mg_simd_choose();
    return DGTREALMP_OK;
}

int dgtrealmp_parbuf_done(dgtrealmp_parbuf **parbuf) {
    if (!parbuf) return DGTREALMP_ERROR_ARGUMENT;
    for (int w = 0; *parbuf && w < (*parbuf)->count; w++) mg_release((*parbuf)->recipes[w].window);
    mg_release(*parbuf);
    *parbuf = NULL;
    return DGTREALMP_OK;
}

const char *dgtrealmp_parbuf_error(const dgtrealmp_parbuf *parbuf) {
    return parbuf ? parbuf->message.text : "The parbuf is NULL";
}

static bool nested(Index a, Index b) { return a % b == 0 || b % a == 0; }

/* The first dictionary that cannot go with this hop and FFT size, or NULL. */
static const Recipe *clash(const dgtrealmp_parbuf *parbuf, Index hop, Index fft_size) {
    for (const Recipe *other = parbuf->recipes; other < parbuf->recipes + parbuf->count; other++) {
        if (!nested(hop, other->hop) || !nested(fft_size, other->fft_size)) return other;
    }
    return NULL;
}

static double distance(Index a, Index b) { return fabs(log((double)a / (double)b)); }

/* The valid FFT size nearest to `wanted`: people care more for that than for their hop. */
static Index nearest_fft_size(const dgtrealmp_parbuf *parbuf, Index wanted) {
    Index below = wanted;
    Index above = wanted;
    while (below >= 2 && clash(parbuf, 1, below)) below--;
    while (above <= MAX_FFT_SIZE && clash(parbuf, 1, above)) above++;
    if (below < 2 || above > MAX_FFT_SIZE) return below < 2 ? above : below;
    return distance(below, wanted) < distance(above, wanted) ? below : above;
}

static Index nearest_hop(const dgtrealmp_parbuf *parbuf, Index wanted, Index fft_size) {
    Index nearest = 1;
    for (Index hop = 2; 2 * hop <= fft_size; hop++) {
        if (fft_size % hop != 0 || clash(parbuf, hop, fft_size)) continue;
        if (distance(hop, wanted) < distance(nearest, wanted)) nearest = hop;
    }
    return nearest;
}

static int check_range(dgtrealmp_parbuf *parbuf, const char *name, Index value, Index least,
                       Index most) {
    if (value >= least && value <= most) return DGTREALMP_OK;
    return REFUSE(parbuf, "Expected %s from %" PRId64 " to %" PRId64 ", but received %" PRId64,
                  name, least, most, value);
}

static int check_lattice(dgtrealmp_parbuf *parbuf, Index hop, Index fft_size) {
    if (parbuf->count == MAX_DICTIONARIES) {
        return REFUSE(parbuf, "There can be at most %d dictionaries", MAX_DICTIONARIES);
    }
    TRY(check_range(parbuf, "an FFT size", fft_size, 2, MAX_FFT_SIZE));
    TRY(check_range(parbuf, "a hop", hop, 1, MAX_FFT_SIZE));

    Message rule;
    const Recipe *other = clash(parbuf, hop, fft_size);
    if (fft_size % hop != 0 || fft_size == hop) {
        (void)FAIL(&rule, 0, "the FFT size must be a multiple of the hop, and at least twice it");
    } else if (other && !nested(hop, other->hop)) {
        (void)FAIL(&rule, 0, "of any two hops one must divide the other, and another is %" PRId64,
                   other->hop);
    } else if (other) {
        (void)FAIL(&rule, 0,
                   "of any two FFT sizes one must divide the other, and another is %" PRId64,
                   other->fft_size);
    } else {
        return DGTREALMP_OK;
    }
    const Index valid_size = nearest_fft_size(parbuf, fft_size);
    const Index valid_hop = nearest_hop(parbuf, hop, valid_size);
    return REFUSE(parbuf,
                  "Hop %" PRId64 " with FFT size %" PRId64 " is impossible: %.100s. "
                  "Try hop %" PRId64 " with FFT size %" PRId64,
                  hop, fft_size, rule.text, valid_hop, valid_size);
}

/* Scales to unit energy, by way of the peak so that no square overflows or vanishes. */
static int normalize(dgtrealmp_parbuf *parbuf, double *window, Index length) {
    double peak = 0;
    for (Index i = 0; i < length; i++) {
        if (!isfinite(window[i])) {
            return REFUSE(parbuf, "Expected a finite window, but entry %" PRId64 " is %s", i,
                          isnan(window[i]) ? "NaN" : "infinite");
        }
        if (fabs(window[i]) > peak) peak = fabs(window[i]);
    }
    if (peak == 0) return REFUSE(parbuf, "Expected a window with energy, but it is all zeros");
    double energy = 0;
    for (Index i = 0; i < length; i++) energy += (window[i] / peak) * (window[i] / peak);
    for (Index i = 0; i < length; i++) window[i] = window[i] / peak / sqrt(energy);
    return DGTREALMP_OK;
}

static void trim(Recipe *recipe) {
    const Index full = recipe->window_length;
    const double *window = recipe->window;
    double peak = 0;
    for (Index i = 0; i < full; i++) peak = fabs(window[i]) > peak ? fabs(window[i]) : peak;
    Index lowest = -(full / 2);
    Index highest = (full - 1) / 2;
    while (window[modulo(lowest, full)] == 0) lowest++;
    while (window[modulo(highest, full)] == 0) highest--;
    recipe->support = (Interval){lowest, highest + 1};
    while (fabs(window[modulo(lowest, full)]) <= NEGLIGIBLE * peak) lowest++;
    while (fabs(window[modulo(highest, full)]) <= NEGLIGIBLE * peak) highest--;
    recipe->first = larger(floor_div(lowest, TRIM_UNIT) * TRIM_UNIT, -(full / 2));
    recipe->extent = smaller(round_up(highest + 1, TRIM_UNIT), (full + 1) / 2) - recipe->first;
}

static void measure_roughness(Recipe *recipe) {
    double before[DIFFERENCES + 1] = {0};
    double sums[DIFFERENCES + 1] = {0};
    const Index end = recipe->first + recipe->extent;
    for (Index u = recipe->first; u < end + DIFFERENCES; u++) {
        double difference = u < end ? recipe->window[u < 0 ? u + recipe->window_length : u] : 0;
        for (int n = 0; n <= DIFFERENCES; n++) {
            sums[n] += fabs(difference);
            const double next = difference - before[n];
            before[n] = difference;
            difference = next;
        }
    }
    for (int n = 0; n < DIFFERENCES; n++) recipe->roughness[n] = sums[n + 1] / sums[0];
}

/* Adds a dictionary whose lattice is checked. Its window is `shape`, or else `samples`. */
static int add(dgtrealmp_parbuf *parbuf, Recipe recipe, const Shape *shape, const double *samples) {
    const Index length = recipe.window_length;
    TRY(check_range(parbuf, "a window length", length, 1, MAX_WINDOW_LENGTH));
    TRY(mg_budget_window(parbuf, length));
    TRY(explained(&parbuf->message, ALLOCATE(recipe.window, length)));
    if (shape) {
        mg_window_sample(shape, recipe.hop, recipe.fft_size, length, recipe.window);
    } else {
        memcpy(recipe.window, samples, (size_t)length * sizeof *samples);
    }
    const int status = normalize(parbuf, recipe.window, length);
    if (status < 0) {
        mg_release(recipe.window);
    } else {
        trim(&recipe);
        measure_roughness(&recipe);
        parbuf->recipes[parbuf->count++] = recipe;
    }
    return status;
}

int dgtrealmp_parbuf_add_firwin(dgtrealmp_parbuf *parbuf, const char *win, int64_t gl, int64_t a,
                                int64_t M) {
    if (!parbuf) return DGTREALMP_ERROR_ARGUMENT;
    if (!win) return is_null(&parbuf->message, "win");
    Shape shape;
    if (!mg_window_find(win, &shape)) return REFUSE(parbuf, "Unknown window '%.40s'", win);
    TRY(check_lattice(parbuf, a, M));
    if (gl == 0) gl = mg_window_default_length(&shape, a, M);
    return add(parbuf, (Recipe){.window_length = gl, .hop = a, .fft_size = M}, &shape, NULL);
}

int dgtrealmp_parbuf_add_gausswin(dgtrealmp_parbuf *parbuf, int64_t a, int64_t M) {
    return dgtrealmp_parbuf_add_firwin(parbuf, "gauss", 0, a, M);
}

int dgtrealmp_parbuf_add_genwin(dgtrealmp_parbuf *parbuf, const double g[], int64_t gl, int64_t a,
                                int64_t M) {
    if (!parbuf) return DGTREALMP_ERROR_ARGUMENT;
    if (!g && gl > 0) return is_null(&parbuf->message, "g");
    TRY(check_lattice(parbuf, a, M));
    return add(parbuf, (Recipe){.window_length = gl, .hop = a, .fft_size = M}, NULL, g);
}

int64_t dgtrealmp_getparbuf_dictno(dgtrealmp_parbuf *parbuf) {
    return parbuf ? parbuf->count : DGTREALMP_ERROR_ARGUMENT;
}

int64_t dgtrealmp_getparbuf_siglen(dgtrealmp_parbuf *parbuf, int64_t Ls) {
    if (!parbuf) return DGTREALMP_ERROR_ARGUMENT;
    return mg_padded_length(parbuf, Ls);
}

static int check_id(dgtrealmp_parbuf *parbuf, int id) {
    if (!parbuf) return DGTREALMP_ERROR_ARGUMENT;
    if (id >= 0 && id < parbuf->count) return DGTREALMP_OK;
    return FAIL(&parbuf->message, DGTREALMP_ERROR_ARGUMENT,
                "Expected one of the %d dictionaries, but received number %d", parbuf->count, id);
}

int64_t dgtrealmp_getparbuf_coeflen(dgtrealmp_parbuf *parbuf, int64_t Ls, int dictid) {
    TRY(check_id(parbuf, dictid));
    const Recipe *recipe = &parbuf->recipes[dictid];
    const Index period = dgtrealmp_getparbuf_siglen(parbuf, Ls);
    return period < 0 ? period : period / recipe->hop * (recipe->fft_size / 2 + 1);
}

int64_t dgtrealmp_getparbuf_window(dgtrealmp_parbuf *parbuf, int dictid, double g[]) {
    TRY(check_id(parbuf, dictid));
    const Recipe *recipe = &parbuf->recipes[dictid];
    if (g) memcpy(g, recipe->window, (size_t)recipe->window_length * sizeof *g);
    return recipe->window_length;
}
