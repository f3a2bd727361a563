/* Fast matching pursuit with multi-Gabor dictionaries (Průša, Holighaus, Balazs, 2021).
 *
 * Describe the job in a parbuf, make a state from it, execute that on any number of signals, and
 * release both. A handle serves one thread at a time; different handles are independent.
 * Nothing here prints or exits. */
#ifndef DGTREALMP_H
#define DGTREALMP_H

#include <stdint.h>

#ifndef DGTREALMP_API
#ifdef __GNUC__
#define DGTREALMP_API __attribute__((visibility("default")))
#else
#define DGTREALMP_API
#endif
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dgtrealmp_parbuf dgtrealmp_parbuf;
typedef struct dgtrealmp_state dgtrealmp_state;

/* Every function that returns int returns one of these, unless it says otherwise. Errors are
 * negative, and leave the handle usable. */
enum {
    DGTREALMP_OK = 0,

    DGTREALMP_ERROR_ARGUMENT = -1,   /* a null pointer, or a number out of range */
    DGTREALMP_ERROR_DICTIONARY = -2, /* an impossible window, hop or FFT size */
    DGTREALMP_ERROR_SAMPLE = -3,     /* a sample is not finite */
    DGTREALMP_ERROR_ATOM = -4,       /* an atom lies outside its dictionary, or is not finite */
    DGTREALMP_ERROR_STATE = -5,      /* no run has begun */
    DGTREALMP_ERROR_MEMORY = -6,     /* an allocation failed */
    DGTREALMP_ERROR_CANCELLED = -7,  /* the monitor or the executor asked to stop */
    DGTREALMP_ERROR_LIMIT = -8,      /* the job needs more memory than it is allowed */

    /* Why a run ended. */
    DGTREALMP_STATUS_TARGET_REACHED = 0,
    DGTREALMP_STATUS_MAX_ATOMS = 1,
    DGTREALMP_STATUS_MAX_ITERATIONS = 2,
    DGTREALMP_STATUS_STALLED = 3, /* further steps would not lower the error */
    DGTREALMP_STATUS_BELOW_TOLERANCE = 4,
    DGTREALMP_STATUS_SILENT = 5,
    DGTREALMP_STATUS_CAN_CONTINUE = 100 /* it has not: only from stepping */
};

/* Layout-compatible with C's `double complex` and C++'s `std::complex<double>`. */
typedef struct {
    double re, im;
} dgtrealmp_complex;

/* Atom i adds 2·Re(c·d) to the signal, or Re(c·d) at bin 0 and bin M/2, where c = re[i] + i·im[i]
 * and d is the window of dictionary[i], centred on sample frame[i]·a, at frequency bin[i]/M. */
typedef struct {
    int64_t count;
    const uint8_t *dictionary;
    const uint32_t *frame, *bin;
    const double *re, *im;
} dgtrealmp_atoms;

/* Where an atom's phase counts from: its own centre, or sample 0. */
typedef enum { DGTREALMP_TIMEINV, DGTREALMP_FREQINV } dgtrealmp_phaseconv;

/* Global order always takes the best atom of the whole signal. Local order finds nearly the same
 * atoms several times as fast, on several threads and in memory that does not grow with the signal.
 */
typedef enum { DGTREALMP_ORDER_GLOBAL, DGTREALMP_ORDER_LOCAL } dgtrealmp_order;

/* After each step, SELFPROJECTED takes as many more among the chosen atoms that overlap the new one
 * as there are of those; CYCLIC gives each of them back in turn, and picks anew. Both search
 * pedantically, and count a step with its refinement as one iteration.
 *
 * SPARSE keeps refitting the chosen atoms and gives back the weak ones, so it needs about a quarter
 * fewer. Each atom that it keeps is one iteration. It runs whole signals in local order. */
typedef enum {
    DGTREALMP_ALG_MP,
    DGTREALMP_ALG_CYCLIC,
    DGTREALMP_ALG_SELFPROJECTED,
    DGTREALMP_ALG_SPARSE
} dgtrealmp_alg;

/* PERIODIC: an atom that runs over one end comes back in at the other. ZEROS: the signal is silent
 * beyond both ends; the period is longer, and its last frames are those before the start. INSIDE:
 * only atoms that lie wholly inside the signal are picked. */
typedef enum {
    DGTREALMP_EDGES_PERIODIC,
    DGTREALMP_EDGES_ZEROS,
    DGTREALMP_EDGES_INSIDE
} dgtrealmp_edges;

/* What is taken from each channel before the pursuit: its mean, or its least-squares line. Errors
 * are relative to what is left. Approximations include the trend; sums of atoms do not. */
typedef enum {
    DGTREALMP_DETREND_NONE,
    DGTREALMP_DETREND_MEAN,
    DGTREALMP_DETREND_LINEAR
} dgtrealmp_detrend;

/* Sample l of the trend is offset + slope·l. */
typedef struct {
    double offset, slope;
} dgtrealmp_trend;

/* One channel of a run. All have the same atoms, each with its own coefficients. */
typedef struct {
    dgtrealmp_atoms atoms;
    dgtrealmp_trend trend;
    double errdb; /* relative to this channel */
} dgtrealmp_channel;

/* With AUTO, the error is measured and the residual analysed again whenever that is needed, so a
 * target that is reached is truly met. NEVER trusts the running estimate. */
typedef enum { DGTREALMP_RESET_AUTO, DGTREALMP_RESET_NEVER } dgtrealmp_resetmode;

/* Beyond this, more threads only cost memory. */
enum { DGTREALMP_MAX_THREADS = 256 };

enum { DGTREALMP_MAX_CHANNELS = 256 };

/* Does one task, if any is left, and returns whether more are. */
typedef int (*dgtrealmp_work)(void *data, int worker);

/* Lends runs the threads of a host that has a pool of its own. Either function may be NULL. */
typedef struct {
    /* Calls `work` on the calling thread until it returns 0, and returns once no call is under way.
     * Other threads may join in and leave. Calls that overlap need different `worker`s, from 0 to
     * threads − 1. */
    void (*run)(void *user, int threads, dgtrealmp_work work, void *data);
    /* Called every few milliseconds by each thread, which holds no lock, so it may sleep. Returning
     * non-zero ends the run, or dgtrealmp_init, with DGTREALMP_ERROR_CANCELLED. */
    int (*pause)(void *user);
    void *user;
} dgtrealmp_executor;

/* ---- Parameters ---------------------------------------------------------------------------- */

DGTREALMP_API int dgtrealmp_parbuf_init(dgtrealmp_parbuf **parbuf);

/* Frees *parbuf and sets it to NULL. States made from it live on. */
DGTREALMP_API int dgtrealmp_parbuf_done(dgtrealmp_parbuf **parbuf);

/* A sentence on the last error of a call that took `parbuf`. The parbuf owns it. */
DGTREALMP_API const char *dgtrealmp_parbuf_error(const dgtrealmp_parbuf *parbuf);

/* Each adds a dictionary with hop `a` and FFT size `M`. M/a is an integer of at least 2; of any two
 * hops one divides the other, and so for FFT sizes. Windows are scaled to unit energy.
 *
 * `win` is a name from dgtrealmp_window_name, in any letter case; a `gl` of 0 takes its default
 * length. The Gaussian is exp(−π·u²/(a·M)). `g` is copied, and has its centre at index 0. */
DGTREALMP_API int dgtrealmp_parbuf_add_firwin(dgtrealmp_parbuf *parbuf, const char *win, int64_t gl,
                                              int64_t a, int64_t M);
DGTREALMP_API int dgtrealmp_parbuf_add_gausswin(dgtrealmp_parbuf *parbuf, int64_t a, int64_t M);
DGTREALMP_API int dgtrealmp_parbuf_add_genwin(dgtrealmp_parbuf *parbuf, const double g[],
                                              int64_t gl, int64_t a, int64_t M);

/* The error to reach, at most 0 dB. Default: −40. */
DGTREALMP_API int dgtrealmp_setparbuf_errtoldb(dgtrealmp_parbuf *parbuf, double errtoldb);
/* The same as a signal-to-noise ratio. */
DGTREALMP_API int dgtrealmp_setparbuf_snrdb(dgtrealmp_parbuf *parbuf, double snrdb);
/* Default: the padded length. */
DGTREALMP_API int dgtrealmp_setparbuf_maxit(dgtrealmp_parbuf *parbuf, int64_t maxit);
/* The most distinct atoms. Default: no limit. */
DGTREALMP_API int dgtrealmp_setparbuf_maxatoms(dgtrealmp_parbuf *parbuf, int64_t maxatoms);
/* Stop once the best squared product is this far below the first; either sign. Default: never. */
DGTREALMP_API int dgtrealmp_setparbuf_atprodreltoldb(dgtrealmp_parbuf *parbuf, double toldb);
/* Count that tolerance from the first product after each reset, as LTFAT does. Default: 0. */
DGTREALMP_API int dgtrealmp_setparbuf_resettol(dgtrealmp_parbuf *parbuf, int restarts);
/* Stop once no product is larger than this, in the units of the samples. With
 * resets, that holds for the true residual. Default: never. */
DGTREALMP_API int dgtrealmp_setparbuf_minmagnitude(dgtrealmp_parbuf *parbuf, double magnitude);
/* Pick only atoms that are centred from sample `start` to before `end`, which are
 * multiples of every hop. Half a window must lie beyond each. Default: all of them. */
DGTREALMP_API int dgtrealmp_setparbuf_span(dgtrealmp_parbuf *parbuf, int64_t start, int64_t end);
/* Drop kernel entries below this share of the peak, in ]0, 1]. Default: 1e-4. */
DGTREALMP_API int dgtrealmp_setparbuf_kernrelthr(dgtrealmp_parbuf *parbuf, double thr);
/* Rank atoms by the energy that they remove. Default: by their squared product. */
DGTREALMP_API int dgtrealmp_setparbuf_pedanticsearch(dgtrealmp_parbuf *parbuf, int pedantic);
/* Default: DGTREALMP_ALG_MP. */
DGTREALMP_API int dgtrealmp_setparbuf_alg(dgtrealmp_parbuf *parbuf, dgtrealmp_alg alg);
/* From 1 to 3: the more, the fewer atoms DGTREALMP_ALG_SPARSE finds, in more time. Default: 1. */
DGTREALMP_API int dgtrealmp_setparbuf_effort(dgtrealmp_parbuf *parbuf, int64_t effort);
/* Default: DGTREALMP_EDGES_PERIODIC. */
DGTREALMP_API int dgtrealmp_setparbuf_edges(dgtrealmp_parbuf *parbuf, dgtrealmp_edges edges);
/* Default: DGTREALMP_DETREND_NONE. */
DGTREALMP_API int dgtrealmp_setparbuf_detrend(dgtrealmp_parbuf *parbuf, dgtrealmp_detrend detrend);
/* How many dgtrealmp_execute_channels pursues jointly, by MP or SPARSE. Default: 1. */
DGTREALMP_API int dgtrealmp_setparbuf_channels(dgtrealmp_parbuf *parbuf, int64_t channels);
/* Default: DGTREALMP_TIMEINV. */
DGTREALMP_API int dgtrealmp_setparbuf_phaseconv(dgtrealmp_parbuf *parbuf, dgtrealmp_phaseconv pc);
/* Default: DGTREALMP_RESET_AUTO. */
DGTREALMP_API int dgtrealmp_setparbuf_reset(dgtrealmp_parbuf *parbuf, dgtrealmp_resetmode mode);
/* With DGTREALMP_RESET_AUTO, also reset after so many iterations, or once the estimate has fallen
 * by so many dB (of either sign). Default: neither. */
DGTREALMP_API int dgtrealmp_setparbuf_resetit(dgtrealmp_parbuf *parbuf, int64_t iterations);
DGTREALMP_API int dgtrealmp_setparbuf_reseterrdb(dgtrealmp_parbuf *parbuf, double errdb);
/* Default: DGTREALMP_ORDER_GLOBAL, and for DGTREALMP_ALG_SPARSE local. */
DGTREALMP_API int dgtrealmp_setparbuf_order(dgtrealmp_parbuf *parbuf, dgtrealmp_order order);
/* The most threads of a run, the caller's included. No result depends on it. Default: 1. */
DGTREALMP_API int dgtrealmp_setparbuf_threads(dgtrealmp_parbuf *parbuf, int64_t threads);
/* Is copied. Default, and for NULL: a run starts its own threads. */
DGTREALMP_API int dgtrealmp_setparbuf_executor(dgtrealmp_parbuf *parbuf,
                                               const dgtrealmp_executor *executor);
/* dgtrealmp_init refuses a job that needs more with DGTREALMP_ERROR_LIMIT, and a run whose atoms
 * outgrow the rest ends with it. Default: no limit. */
DGTREALMP_API int dgtrealmp_setparbuf_maxmemory(dgtrealmp_parbuf *parbuf, int64_t bytes);

/* These return a count, or a negative error. */

/* The padded length of a signal of `Ls` samples: the period of the atoms. */
DGTREALMP_API int64_t dgtrealmp_getparbuf_siglen(dgtrealmp_parbuf *parbuf, int64_t Ls);
/* The size of a dictionary's dense coefficient array: floor(M/2) + 1 bins for each frame. */
DGTREALMP_API int64_t dgtrealmp_getparbuf_coeflen(dgtrealmp_parbuf *parbuf, int64_t Ls, int dictid);
/* The bytes that a job needs, with its approximation and without its atoms. It is an error if the
 * job is past any limit. */
DGTREALMP_API int64_t dgtrealmp_getparbuf_memory(dgtrealmp_parbuf *parbuf, int64_t Ls);
DGTREALMP_API int64_t dgtrealmp_getparbuf_dictno(dgtrealmp_parbuf *parbuf);
/* A window's length. Unless `g` is NULL, it receives the window, with its centre at index 0. */
DGTREALMP_API int64_t dgtrealmp_getparbuf_window(dgtrealmp_parbuf *parbuf, int dictid, double g[]);

/* ---- Decomposition ------------------------------------------------------------------------- */

/* Computes kernels and FFT plans for signals of `L` samples. L need not be a padded length: the
 * zeros are implied. dgtrealmp_parbuf_error explains a failure. */
DGTREALMP_API int dgtrealmp_init(dgtrealmp_parbuf *parbuf, int64_t L, dgtrealmp_state **state);

/* _refit does what dgtrealmp_init would, but keeps the kernels and FFT plans of `state`. _fits
 * returns 1 if those serve, and 0 if not: the dictionaries and the kernel threshold must be the
 * same, and so must the padded length if a window is longer than that. */
DGTREALMP_API int dgtrealmp_fits(const dgtrealmp_state *state, dgtrealmp_parbuf *parbuf, int64_t L);
DGTREALMP_API int dgtrealmp_refit(dgtrealmp_state *state, dgtrealmp_parbuf *parbuf, int64_t L);

/* Frees the last run, and the memory that it left for the next. */
DGTREALMP_API int dgtrealmp_trim(dgtrealmp_state *state);

/* About how much memory the state holds now. */
DGTREALMP_API int dgtrealmp_get_memory(dgtrealmp_state *state, int64_t *bytes);

/* Frees *state and sets it to NULL. */
DGTREALMP_API int dgtrealmp_done(dgtrealmp_state **state);

/* A sentence on the last error of a call that took `state`. The state owns it. */
DGTREALMP_API const char *dgtrealmp_get_error(const dgtrealmp_state *state);

/* Decomposes `f`, and returns a DGTREALMP_STATUS_* or an error. cout[w] receives the dense
 * coefficients of dictionary w, frame by frame, and `fout` the approximation. Either may be NULL,
 * and `fout` may be `f`. dgtrealmp_get_atoms gives the coefficients in far less memory. */
DGTREALMP_API int dgtrealmp_execute(dgtrealmp_state *state, const double f[],
                                    dgtrealmp_complex *cout[], double fout[]);
DGTREALMP_API int dgtrealmp_execute_decompose(dgtrealmp_state *state, const double f[],
                                              dgtrealmp_complex *cout[]);

/* Decomposes all channels at once: a step picks the atom whose score, summed over them, is highest.
 * The error and the stopping rules count them together. `fout` may be NULL, or hold those of `f`.
 */
DGTREALMP_API int dgtrealmp_execute_channels(dgtrealmp_state *state, const double *const f[],
                                             double *const fout[]);

/* Sums the atoms of dense coefficients into `fout`: those of each dictionary w whose dict_mask[w]
 * is not 0, or of all if `dict_mask` is NULL. */
DGTREALMP_API int dgtrealmp_execute_synthesize(dgtrealmp_state *state, dgtrealmp_complex *const c[],
                                               const int dict_mask[], double fout[]);

/* Stepping: _reset begins a run on a copy of `f`. _execute_niters takes up to `itno` more steps,
 * and returns a DGTREALMP_STATUS_* or an error; `cout` may be NULL. An error ends the run. */
DGTREALMP_API int dgtrealmp_reset(dgtrealmp_state *state, const double f[]);
DGTREALMP_API int dgtrealmp_execute_niters(dgtrealmp_state *state, int64_t itno,
                                           dgtrealmp_complex *cout[]);

/* The current or last run. Atoms are distinct and ordered by dictionary, frame and bin; the state
 * owns their arrays until it next runs or steps. The error is measured, never estimated. _get_atoms
 * and _get_approximation give the first channel. */
DGTREALMP_API int dgtrealmp_get_channel(dgtrealmp_state *state, int index,
                                        dgtrealmp_channel *channel);
DGTREALMP_API int dgtrealmp_get_atoms(dgtrealmp_state *state, dgtrealmp_atoms *atoms);
DGTREALMP_API int dgtrealmp_get_approximation(dgtrealmp_state *state, double fout[]);
DGTREALMP_API int dgtrealmp_get_errdb(dgtrealmp_state *state, double *errdb);
DGTREALMP_API int dgtrealmp_get_numatoms(dgtrealmp_state *state, int64_t *atoms);
DGTREALMP_API int dgtrealmp_get_numiters(dgtrealmp_state *state, int64_t *iterations);
DGTREALMP_API int dgtrealmp_get_numresets(dgtrealmp_state *state, int64_t *resets);
/* The error that was measured at each reset, in dB. */
DGTREALMP_API int dgtrealmp_get_reseterrdbs(dgtrealmp_state *state, double errdbs[]);
/* Returns a DGTREALMP_STATUS_* or an error. */
DGTREALMP_API int dgtrealmp_get_status(dgtrealmp_state *state);

typedef struct {
    int64_t iterations;
    double errdb;    /* the running estimate */
    double fraction; /* from 0 to 1; never falls */
} dgtrealmp_progress;

/* Called every few milliseconds of a run, from any of its threads but one at a time. It must not
 * call into the state. Returning non-zero ends the run with DGTREALMP_ERROR_CANCELLED. */
typedef int (*dgtrealmp_monitor)(void *user, const dgtrealmp_progress *progress);
DGTREALMP_API int dgtrealmp_set_monitor(dgtrealmp_state *state, dgtrealmp_monitor monitor,
                                        void *user);

/* ---- Synthesis without a state ------------------------------------------------------------- */

/* Sums `atoms`, in any order, into the `L` samples of `fout`; `dict_mask` is as above. The atoms of
 * a run give its approximation bit for bit. With a NULL `fout` it only checks the atoms. */
DGTREALMP_API int dgtrealmp_synthesize(dgtrealmp_parbuf *parbuf, int64_t L,
                                       const dgtrealmp_atoms *atoms, const int dict_mask[],
                                       double fout[]);

/* ---- Windows and the Gabor transform ------------------------------------------------------- */

/* These work in double precision and use none of the dictionaries in `parbuf`. It gives the phase
 * convention, and dgtrealmp_parbuf_error explains a failure. Each window has its centre at index 0.
 */

/* Writes the `gl` samples of a named window whose shape has peak 1. "gauss" and "sech" are periodic
 * in `gl`, and have the time-frequency ratio `tfr`, which the other windows ignore. */
DGTREALMP_API int dgtrealmp_window(dgtrealmp_parbuf *parbuf, const char *win, int64_t gl,
                                   double tfr, double g[]);

/* Writes a named shape, with peak 1, at `count` points; `g` may be `x`. "gauss" is exp(−π·x²) and
 * "sech" is sech(π·x). The others are 0 from |x| = 1/2 on. */
DGTREALMP_API int dgtrealmp_window_at(const char *win, int64_t count, const double x[], double g[]);

/* A window of gl ≤ L samples, used as it is scaled, with any hop and FFT size that divide `L`. */
typedef struct {
    const double *g;
    int64_t gl, a, M, L;
} dgtrealmp_gabor;

/* The inner products of `L` samples with every atom: floor(M/2) + 1 bins for each of L/a frames. */
DGTREALMP_API int dgtrealmp_dgtreal(dgtrealmp_parbuf *parbuf, const dgtrealmp_gabor *gabor,
                                    const double f[], dgtrealmp_complex c[]);
/* The sum of every atom times its coefficient. With the dual window it undoes dgtrealmp_dgtreal. */
DGTREALMP_API int dgtrealmp_idgtreal(dgtrealmp_parbuf *parbuf, const dgtrealmp_gabor *gabor,
                                     const dgtrealmp_complex c[], double f[]);

/* The least and the greatest factor by which the transform multiplies a signal's energy. */
DGTREALMP_API int dgtrealmp_gabframebounds(dgtrealmp_parbuf *parbuf, const dgtrealmp_gabor *gabor,
                                           double *lower, double *upper);

/* The canonical dual window, and the canonical tight one, which is its own dual. Each writes `gl`
 * samples if gl ≤ M, and otherwise `L`. Atoms that do not span every signal are refused. */
DGTREALMP_API int dgtrealmp_gabdual(dgtrealmp_parbuf *parbuf, const dgtrealmp_gabor *gabor,
                                    double gd[]);
DGTREALMP_API int dgtrealmp_gabtight(dgtrealmp_parbuf *parbuf, const dgtrealmp_gabor *gabor,
                                     double gt[]);

/* ---- This build ---------------------------------------------------------------------------- */

/* The name of window `index`, or NULL past the last. */
DGTREALMP_API const char *dgtrealmp_window_name(int index);
/* "fftw" or "builtin". */
DGTREALMP_API const char *dgtrealmp_fft_name(void);
/* "avx512", "avx2", "neon" or "portable": the best that the CPU has, capped by the environment
 * variable MULTIGABOR_SIMD. A parbuf keeps the one that it was made with, for all its states. */
DGTREALMP_API const char *dgtrealmp_simd_name(void);

#ifdef __cplusplus
}
#endif

#endif
