/* The inner loops in plain C: the fallback, and the reference for all others. */
#include "simd.h"

static double peak(const double *samples, Index count) {
    double largest = 0;
    double poison = 0; /* stays 0 while the samples are finite */
    for (Index i = 0; i < count; i++) {
        largest = fabs(samples[i]) > largest ? fabs(samples[i]) : largest;
        poison += samples[i] * 0;
    }
    return largest + poison;
}

static double energy(const double *signal, const double *approximation, double gain, Index count) {
    double sum = 0;
    for (Index i = 0; i < count; i++) {
        const double rest = (approximation ? signal[i] - approximation[i] : signal[i]) * gain;
        sum += rest * rest;
    }
    return sum;
}

static void residual(float *out, const double *signal, const double *approximation, double gain,
                     Index count) {
    for (Index i = 0; i < count; i++) {
        out[i] = (float)((approximation ? signal[i] - approximation[i] : signal[i]) * gain);
    }
}

static void multiply(float *out, const float *a, const float *b, Index count) {
    for (Index i = 0; i < count; i++) out[i] = a[i] * b[i];
}

static void multiply_add(float *out, const float *a, const float *b, Index count) {
    for (Index i = 0; i < count; i++) out[i] += a[i] * b[i];
}

static void untangle(Complex32 *bins, Index stride, const Complex32 *packed,
                     const Complex32 *twiddles, Index half) {
    for (Index k = 0; k <= half; k++) {
        bins[bin_offset(k, stride)] = untangled(packed, twiddles, half, k);
    }
}

static void subtract(const Subtraction *job) {
    int phase = job->phase;
    for (Index frame = 0; frame < job->frames; frame++) {
        const Complex32 *kernel = job->kernel + frame * job->kernel_stride;
        for (Index c = 0; c < job->channels; c++) {
            Complex32 *products =
                job->products + frame * frame_stride(job->channels) + c * CELL_BINS;
            const Complex32 weight = times32(job->coefficients[c], job->modulations[phase]);
            for (int i = 0; i < job->end_bin - job->first_bin; i++) {
                const Complex32 change = times32(weight, kernel[i]);
                Complex32 *product = products + bin_offset(job->first_bin + i, job->product_stride);
                product->re -= change.re;
                product->im -= change.im;
            }
        }
        phase = advance(phase, job->phase_step, job->period);
    }
}

static float score_within(const Complex32 *cell, const float *weights, Index channels, int i) {
    const int bin = i % CELL_BINS;
    return joint_score(cell + i / CELL_BINS * frame_stride(channels) + bin, weights, bin, channels);
}

static int locate(const Cells *cell, float wanted) {
    for (int i = 0; i < CELL_SIZE; i++) {
        if (score_within(cell->products, cell->weights, cell->channels, i) == wanted) return i;
    }
    return 0;
}

static float best(const Complex32 *cell, const float *weights, Index channels) {
    float largest = 0;
    for (int i = 0; i < CELL_SIZE; i++) {
        const float value = score_within(cell, weights, channels, i);
        largest = value > largest ? value : largest;
    }
    return largest;
}

static void score(float *scores, Index row_stride, const Cells *cells) {
    for (Index strip = 0; strip < cells->strips; strip++) {
        const float *weights = cells->weights ? cells->weights + strip * CELL_WEIGHTS : NULL;
        for (Index row = 0; row < cells->rows; row++) {
            const Complex32 *cell =
                cells->products + strip * cells->stride + row * CELL_SIZE * cells->channels;
            scores[row * row_stride + strip] = best(cell, weights, cells->channels);
        }
    }
}

static float strip_energy(const Complex32 *strip, Index frames, Index step, Index channels) {
    float sum = 0;
    for (Index frame = 0; frame < frames; frame += step)
        sum += sum_of_squares(strip + frame * frame_stride(channels), (int)frame_stride(channels));
    return sum;
}

static int find(int32_t *found, const float *scores, int count, float floor) {
    int total = 0;
    for (int i = 0; i < count; i++) {
        if (scores[i] >= floor) found[total++] = i;
    }
    return total;
}

static float largest_child(const float *children, int count) {
    float largest = children[0];
    for (int i = 1; i < count; i++) largest = children[i] > largest ? children[i] : largest;
    return largest;
}

static int find_child(const float *children, int count, float value) {
    for (int i = 0; i < count; i++) {
        if (children[i] == value) return i;
    }
    return 0;
}

#define VECTOR static
#include "tree_loops.h"

static void add_sinusoid(double *re, double *im, Index count, Complex amplitude,
                         const Complex *roots, Index bin, Index size) {
    int phase = 0;
    for (Index j = 0; j < round_up(count, WAVE_BLOCK); j++) {
        const Complex value = times(amplitude, roots[phase]);
        re[j] += value.re;
        if (im) im[j] += value.im;
        phase = advance(phase, (int)bin, (int)size);
    }
}

static void butterfly(double *a, double *b, Index count) {
    for (Index i = 0; i < count; i++) {
        const double left = a[i];
        a[i] = left + b[i];
        b[i] = left - b[i];
    }
}

static void complex_butterfly(double *re, double *im, Index count, Complex turn) {
    butterfly(re, re + count, count);
    butterfly(im, im + count, count);
    for (Index i = count; i < 2 * count; i++) {
        const Complex turned = times((Complex){re[i], im[i]}, turn);
        re[i] = turned.re;
        im[i] = turned.im;
    }
}

static void overlap_add(double *out, const double *wave, const double *window, Index count) {
    for (Index i = 0; i < count; i++) out[i] += wave[i] * window[i];
}

const Simd mg_simd_portable = SIMD_TABLE("portable");
