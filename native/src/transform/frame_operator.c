/* The frame operator S, which is analysis followed by synthesis. Its extreme eigenvalues are the
 * frame bounds; S^(−1)·g is the dual window, and S^(−1/2)·g the tight one. */
#include "../base/allocate.h"
#include "../base/fft.h"
#include "../base/hermitian.h"
#include "../dictionary/window.h"
#include "gabor.h"

#include <float.h>

/* A lower frame bound below this share of the upper one is rounding noise on a zero. */
#define SINGULAR 1e-14

typedef struct {
    const dgtrealmp_gabor *gabor;
    double peak;         /* the work is done on g / peak, so that no square overflows or vanishes */
    double lower, upper; /* the eigenvalues seen so far */
    double power;
    double *out; /* S^power · g / peak; NULL if only the bounds are wanted */
} Job;

/* Takes note of an eigenvalue, and raises it to the job's power. */
static double gain(Job *job, double eigenvalue) {
    job->lower = fmin(job->lower, fmax(eigenvalue, 0));
    job->upper = fmax(job->upper, eigenvalue);
    return job->out && eigenvalue > 0 ? pow(eigenvalue, job->power) : 0;
}

/* For a window no longer than the FFT, S multiplies each sample by a number that repeats every hop.
 */
static int apply_diagonal(Job *job) {
    const dgtrealmp_gabor *gabor = job->gabor;
    double *diagonal = NULL;
    TRY(ALLOCATE_ZEROS(diagonal, gabor->a));
    for (Index i = 0; i < gabor->gl; i++) {
        const double value = gabor->g[i] / job->peak;
        diagonal[modulo(window_offset(i, gabor->gl), gabor->a)] += value * value;
    }
    for (Index i = 0; i < gabor->a; i++) diagonal[i] = gain(job, (double)gabor->M * diagonal[i]);
    for (Index i = 0; job->out && i < gabor->gl; i++) {
        const Index place = modulo(window_offset(i, gabor->gl), gabor->a);
        job->out[i] = gabor->g[i] / job->peak * diagonal[place];
    }
    mg_release(diagonal);
    return DGTREALMP_OK;
}

/* Otherwise the Zak transform splits S into small blocks (Zibulski and Zeevi). With a/M = p/q in
 * lowest terms, each residue r < a/p and each frequency s < d = L/(p·M) has the p × q matrix
 *
 *     G[k][l] = Σₜ g(r + k·M − l·a + t·p·M) · exp(−2πi·s·t/d),
 *
 * on which S acts as M·G·G*. The window is real, so half of the frequencies tell all. */
typedef struct {
    Index residues, rows, columns, depth, frequencies;
    Complex *blocks; /* those of one residue, by frequency */
    Complex *gram, *basis, *column;
    double *gains;
    Fft *forward, *backward;
    FftSpace space;
} Zak;

static Index greatest_common_divisor(Index a, Index b) {
    return b == 0 ? a : greatest_common_divisor(b, a % b);
}

static int zak_init(Zak *zak, const dgtrealmp_gabor *gabor) {
    const Index common = greatest_common_divisor(gabor->a, gabor->M);
    const Index rows = gabor->a / common;
    const Index depth = gabor->L / (rows * gabor->M);
    *zak = (Zak){.residues = common,
                 .rows = rows,
                 .columns = gabor->M / common,
                 .depth = depth,
                 .frequencies = depth / 2 + 1};
    TRY(ALLOCATE(zak->blocks, zak->frequencies * rows * zak->columns));
    TRY(ALLOCATE(zak->gram, rows * rows));
    TRY(ALLOCATE(zak->basis, rows * rows));
    TRY(ALLOCATE(zak->column, rows));
    TRY(ALLOCATE(zak->gains, rows));
    TRY(mg_fft_space_init(&zak->space, depth));
    TRY(mg_fft_create(&zak->forward, FFT_FORWARD, depth));
    return mg_fft_create(&zak->backward, FFT_BACKWARD, depth);
}

static void zak_done(Zak *zak) {
    mg_release(zak->blocks);
    mg_release(zak->gram);
    mg_release(zak->basis);
    mg_release(zak->column);
    mg_release(zak->gains);
    mg_fft_space_done(&zak->space);
    mg_fft_destroy(zak->forward);
    mg_fft_destroy(zak->backward);
}

/* The sample that is term t of a block's entry. */
static Index sample_of(const Zak *zak, const dgtrealmp_gabor *gabor, Index residue, Index entry,
                       Index t) {
    const Index row = entry / zak->columns + t * zak->rows;
    return modulo(residue + row * gabor->M - entry % zak->columns * gabor->a, gabor->L);
}

/* The window, padded with zeros to the period. */
static double window_at(const dgtrealmp_gabor *gabor, Index sample) {
    if (sample < (gabor->gl + 1) / 2) return gabor->g[sample];
    return gabor->L - sample <= gabor->gl / 2 ? gabor->g[gabor->gl - (gabor->L - sample)] : 0;
}

static void window_to_blocks(const Job *job, Zak *zak, Index residue) {
    const Index entries = zak->rows * zak->columns;
    Complex *terms = zak->space.in;
    const Complex *sums = zak->space.out;
    for (Index entry = 0; entry < entries; entry++) {
        for (Index t = 0; t < zak->depth; t++) {
            const Index sample = sample_of(zak, job->gabor, residue, entry, t);
            terms[t] = (Complex){window_at(job->gabor, sample) / job->peak, 0};
        }
        mg_fft_run(zak->forward, &zak->space);
        for (Index s = 0; s < zak->frequencies; s++) zak->blocks[s * entries + entry] = sums[s];
    }
}

static void blocks_to_window(const Job *job, const Zak *zak, Index residue) {
    const Index entries = zak->rows * zak->columns;
    Complex *sums = zak->space.in;
    const Complex *terms = zak->space.out;
    for (Index entry = 0; entry < entries; entry++) {
        for (Index s = 0; s < zak->frequencies; s++) {
            sums[s] = zak->blocks[s * entries + entry];
            if (s > 0) sums[zak->depth - s] = conjugate(sums[s]);
        }
        mg_fft_run(zak->backward, &zak->space);
        for (Index t = 0; t < zak->depth; t++) {
            const Index sample = sample_of(zak, job->gabor, residue, entry, t);
            job->out[sample] = terms[t].re / (double)zak->depth;
        }
    }
}

static void diagonalize_block(Job *job, Zak *zak, const Complex *block) {
    const Index rows = zak->rows;
    const Index columns = zak->columns;
    for (Index i = 0; i < rows; i++) {
        for (Index j = i; j < rows; j++) {
            Complex sum = {0, 0};
            for (Index l = 0; l < columns; l++) {
                sum = plus(sum, times(block[i * columns + l], conjugate(block[j * columns + l])));
            }
            zak->gram[i * rows + j] = sum;
            zak->gram[j * rows + i] = conjugate(sum);
        }
    }
    mg_diagonalize(zak->gram, zak->basis, rows);
    for (Index i = 0; i < rows; i++) {
        zak->gains[i] = gain(job, (double)job->gabor->M * zak->gram[i * rows + i].re);
    }
}

/* Multiplies each column's part along an eigenvector by that one's gain. */
static void scale_block(Zak *zak, Complex *block) {
    const Index rows = zak->rows;
    for (Complex *top = block; top < block + zak->columns; top++) {
        for (Index k = 0; k < rows; k++) {
            zak->column[k] = top[k * zak->columns];
            top[k * zak->columns] = (Complex){0, 0};
        }
        for (Index i = 0; i < rows; i++) {
            const Complex *vector = zak->basis + i * rows;
            Complex part = {0, 0};
            for (Index k = 0; k < rows; k++) part = plus(part, times(vector[k], zak->column[k]));
            part = scaled(part, zak->gains[i]);
            for (Index k = 0; k < rows; k++) {
                Complex *entry = top + k * zak->columns;
                *entry = plus(*entry, times(conjugate(vector[k]), part));
            }
        }
    }
}

/* The FFTs leave noise where the window has decayed. With zeros there, it costs what a short one
 * does. */
static void clear_noise(const Job *job) {
    double peak = 0;
    for (Index i = 0; i < job->gabor->L; i++) peak = fmax(peak, fabs(job->out[i]));
    const double noise = 4 * DBL_EPSILON * sqrt(job->upper / job->lower) * peak;
    for (Index i = 0; i < job->gabor->L; i++) {
        if (fabs(job->out[i]) < noise) job->out[i] = 0;
    }
}

static int apply_by_blocks(Job *job) {
    Zak zak;
    const int status = zak_init(&zak, job->gabor);
    for (Index residue = 0; status >= 0 && residue < zak.residues; residue++) {
        window_to_blocks(job, &zak, residue);
        for (Index s = 0; s < zak.frequencies; s++) {
            Complex *block = zak.blocks + s * zak.rows * zak.columns;
            diagonalize_block(job, &zak, block);
            if (job->out) scale_block(&zak, block);
        }
        if (job->out) blocks_to_window(job, &zak, residue);
    }
    zak_done(&zak);
    if (status >= 0 && job->out && job->lower > 0) clear_noise(job);
    return status;
}

static int apply(dgtrealmp_parbuf *parbuf, Job *job) {
    const dgtrealmp_gabor *gabor = job->gabor;
    job->peak = DBL_MIN;
    for (Index i = 0; i < gabor->gl; i++) job->peak = fmax(job->peak, fabs(gabor->g[i]));
    job->lower = INFINITY;
    TRY(explained(&parbuf->message,
                  gabor->gl <= gabor->M ? apply_diagonal(job) : apply_by_blocks(job)));
    if (job->lower <= SINGULAR * job->upper) job->lower = 0;
    return DGTREALMP_OK;
}

int dgtrealmp_gabframebounds(dgtrealmp_parbuf *parbuf, const dgtrealmp_gabor *gabor, double *lower,
                             double *upper) {
    TRY(mg_gabor_check(parbuf, gabor));
    if (!lower || !upper) return is_null(&parbuf->message, lower ? "upper" : "lower");
    Job job = {.gabor = gabor};
    TRY(apply(parbuf, &job));
    *lower = job.lower * job.peak * job.peak;
    *upper = job.upper * job.peak * job.peak;
    return DGTREALMP_OK;
}

static int canonical(dgtrealmp_parbuf *parbuf, const dgtrealmp_gabor *gabor, double power,
                     double *window) {
    TRY(mg_gabor_check(parbuf, gabor));
    if (!window) return is_null(&parbuf->message, "the output");
    Job job = {.gabor = gabor, .power = power, .out = window};
    /* With fewer atoms than samples there is nothing to compute. */
    if (gabor->a <= gabor->M) TRY(apply(parbuf, &job));
    if (job.lower == 0) {
        return FAIL(&parbuf->message, DGTREALMP_ERROR_DICTIONARY,
                    "With hop %" PRId64 " and FFT size %" PRId64 " this window is not a frame: its "
                    "atoms do not span every signal. Try a smaller hop",
                    gabor->a, gabor->M);
    }
    const double scale = pow(job.peak, 1 + 2 * power);
    const Index length = gabor->gl <= gabor->M ? gabor->gl : gabor->L;
    for (Index i = 0; i < length; i++) window[i] *= scale;
    return DGTREALMP_OK;
}

int dgtrealmp_gabdual(dgtrealmp_parbuf *parbuf, const dgtrealmp_gabor *gabor, double gd[]) {
    return canonical(parbuf, gabor, -1, gd);
}

int dgtrealmp_gabtight(dgtrealmp_parbuf *parbuf, const dgtrealmp_gabor *gabor, double gt[]) {
    return canonical(parbuf, gabor, -0.5, gt);
}
