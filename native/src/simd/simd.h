/* The inner loops. portable.c defines what each does; the other files do the same with vectors.
 * Products and kernels are single precision: truncation dwarfs their rounding. */
#ifndef MG_SIMD_H
#define MG_SIMD_H

#include "../base/base.h"

/* Products lie in strips of CELL_BINS bins, each of which runs through all frames. An update is
 * then a few runs of adjacent memory, and the bands that a signal leaves quiet are never touched
 * again. Maxima are kept per cell: CELL_FRAMES frames of one strip. */
enum { CELL_BINS = 16, CELL_FRAMES = 4, CELL_SIZE = CELL_BINS * CELL_FRAMES };

/* From a frame of a strip to the next. It holds CELL_BINS products of each channel in turn, so more
 * channels make the runs of memory longer, not more. */
static inline Index frame_stride(Index channels) { return channels * CELL_BINS; }

/* From bin 0 of a frame to another of its bins, where strips are `stride` apart. */
static inline Index bin_offset(Index bin, Index stride) {
    return (Index)((size_t)bin / CELL_BINS) * stride + (Index)((size_t)bin % CELL_BINS);
}

/* The children of a node of the search tree: one cache line. The root has more, since each step
 * waits for every tier twice. */
enum { FANOUT = 16, FANOUT_BITS = 4, ROOT_FANOUT = 64, MAX_TIERS = 16 };

/* The zeros on each side of a kernel column, so that a loop may run over whole vectors. */
enum { KERNEL_GAP = 8 };

/* Sinusoids are generated in blocks of this many samples. */
enum { WAVE_BLOCK = 32 };

/* A rectangle of products, and the kernel patch that is taken from it. */
typedef struct {
    Complex32 *products;     /* bin 0 of the first frame */
    const Complex32 *kernel; /* what meets first_bin there */
    Index product_stride;    /* from strip to strip */
    int kernel_stride;       /* from frame to frame */
    int frames, first_bin, end_bin;
    int channels;
    const Complex32 *coefficients; /* one for each channel */
    /* Frame j is also multiplied by modulations[(phase + j·phase_step) mod period]. */
    const Complex32 *modulations;
    int phase, phase_step, period;
} Subtraction;

/* A product scores re² + im², or with weights re·(a·re + b·im) + c·im². The weights of a strip of
 * CELL_BINS bins lie together: all a, all b, all c. */
enum { CELL_WEIGHTS = 3 * CELL_BINS };

static inline float score_of(Complex32 p, const float *weights, int bin) {
    if (!weights) return p.re * p.re + p.im * p.im;
    return p.re * (weights[bin] * p.re + weights[CELL_BINS + bin] * p.im) +
           weights[2 * CELL_BINS + bin] * p.im * p.im;
}

/* An atom scores the sum of its channels' scores. */
static inline float joint_score(const Complex32 *product, const float *weights, int bin,
                                Index channels) {
    float sum = score_of(*product, weights, bin);
    for (Index c = 1; c < channels; c++) sum += score_of(product[c * CELL_BINS], weights, bin);
    return sum;
}

/* A rectangle of cells: `rows` in time by `strips` in frequency. */
typedef struct {
    const Complex32 *products;
    const float *weights; /* or NULL */
    Index stride;         /* from strip to strip */
    Index rows, strips;
    Index channels;
} Cells;

/* tiers[0] holds the leaves; each entry above is the largest of its children, up to the root. */
typedef struct {
    float *tiers[MAX_TIERS];
    int root;
} Tree;

typedef struct {
    const char *name;

    /* The largest magnitude, or a value that is not finite if any sample is not. */
    double (*peak)(const double *samples, Index count);
    /* Σ ((signal − approximation)·gain)². Here and in `residual`, NULL approximates by zeros. */
    double (*energy)(const double *signal, const double *approximation, double gain, Index count);
    /* out = (signal − approximation)·gain */
    void (*residual)(float *out, const double *signal, const double *approximation, double gain,
                     Index count);

    /* out = a·b, and out += a·b */
    void (*multiply)(float *out, const float *a, const float *b, Index count);
    void (*multiply_add)(float *out, const float *a, const float *b, Index count);
    /* Turns the spectrum of a real sequence read as `half` complex numbers into its own half + 1
     * bins. packed[half] repeats packed[0]. */
    void (*untangle)(Complex32 *bins, Index stride, const Complex32 *packed,
                     const Complex32 *twiddles, Index half);

    void (*subtract)(const Subtraction *subtraction);
    /* The best score of each cell, in rows that are `row_stride` apart. */
    void (*score)(float *best, Index row_stride, const Cells *cells);
    /* Where the first cell first has this score, or 0: frame·CELL_BINS + bin. */
    int (*locate)(const Cells *cell, float score);
    /* The best score of one cell. */
    float (*best)(const Complex32 *cell, const float *weights, Index channels);
    /* The sum of the squared products of every `step`th of so many frames of a strip. */
    float (*strip_energy)(const Complex32 *strip, Index frames, Index step, Index channels);
    /* Lists the scores that are at least `floor`, and returns how many. */
    int (*find)(int32_t *found, const float *scores, int count, float floor);
    /* Carries up the tree a change to the leaves of `cells`, the first of which is `first`. */
    void (*refresh)(const Tree *tree, Index first, Index row_stride, const Cells *cells);
    /* The first leaf with the root's score. */
    Index (*winner)(const Tree *tree);

    /* (re[j], im[j]) += amplitude · roots[bin·j mod size], for j below `count` rounded up to a
     * multiple of WAVE_BLOCK. `im` may be NULL. */
    void (*add_sinusoid)(double *re, double *im, Index count, Complex amplitude,
                         const Complex *roots, Index bin, Index size);
    /* (a, b) = (a + b, a − b), for a multiple of WAVE_BLOCK samples */
    void (*butterfly)(double *a, double *b, Index count);
    /* (a, b) = (a + b, (a − b)·turn), where b is the `count` samples after those of a */
    void (*complex_butterfly)(double *re, double *im, Index count, Complex turn);
    /* out += wave·window */
    void (*overlap_add)(double *out, const double *wave, const double *window, Index count);
} Simd;

/* The table of a file that defines each loop under its name above. */
#define SIMD_TABLE(name)                                                                           \
    {                                                                                              \
        name, peak, energy, residual, multiply, multiply_add, untangle, subtract, score, locate,   \
            best, strip_energy, find, refresh, winner, add_sinusoid, butterfly, complex_butterfly, \
            overlap_add                                                                            \
    }

/* Lets one function use instructions that the rest of the build may not. MSVC needs no leave. */
#ifdef __GNUC__
#define TARGET(features) __attribute__((target(features)))
#else
#define TARGET(features)
#endif

#if defined(__x86_64__) || defined(_M_X64)
#define MG_X86
extern const Simd mg_simd_avx512, mg_simd_avx2;
#elif defined(__aarch64__) || defined(_M_ARM64)
#define MG_NEON
extern const Simd mg_simd_neon;
#endif
extern const Simd mg_simd_portable;

/* The instruction sets that this CPU has, best first; NULL past the last. */
const Simd *mg_simd_available(int index);

/* The best of them that MULTIGABOR_SIMD allows. */
const Simd *mg_simd_choose(void);

/* Starts to bring a cache line near. Any address will do. */
static inline void prefetch(const void *address) {
#ifdef __GNUC__
    __builtin_prefetch(address);
    __asm__ volatile(""); /* GCC drops the calls to a function that only prefetches */
#else
    (void)address;
#endif
}

static inline void prefetch_products(const Complex32 *products, Index count) {
    enum { PER_LINE = CACHE_LINE / sizeof(Complex32) };
    for (Index i = 0; i < count; i += PER_LINE) prefetch(products + i);
}

/* (phase + step) mod period, for two numbers below the period. */
static inline int advance(int phase, int step, int period) {
    /* Each frame of an update waits for this, and a branch would be mispredicted. A negative number
     * wraps to a large one, so the smaller of the two is right. */
    const unsigned sum = (unsigned)phase + (unsigned)step;
    const unsigned wrapped = (unsigned)phase + (unsigned)(step - period);
    return (int)(wrapped < sum ? wrapped : sum);
}

static inline Complex32 times32(Complex32 a, Complex32 b) {
    return (Complex32){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/* Bin k of `untangle`. twiddles[k] is (1 − i·exp(−πi·k/half)) / 2. */
static inline Complex32 untangled(const Complex32 *packed, const Complex32 *twiddles, Index half,
                                  Index k) {
    const Complex32 mirror = {packed[half - k].re, -packed[half - k].im};
    const Complex32 gap = {packed[k].re - mirror.re, packed[k].im - mirror.im};
    const Complex32 turned = times32(twiddles[k], gap);
    return (Complex32){mirror.re + turned.re, mirror.im + turned.im};
}

#endif
