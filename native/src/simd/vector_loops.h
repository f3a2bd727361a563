/* The inner loops on vectors, written once. The including file names an instruction set's types
 * and operations:
 *
 *   Floats, FLOATS, f_*     a vector of FLOATS floats, which are also FLOATS / 2 complex numbers
 *   Doubles, DOUBLES, d_*   a vector of DOUBLES doubles
 *   VECTOR                  the attributes of a function that uses them
 *
 * *_madd(a, b, c) is a·b + c, and *_nmadd(a, b, c) is c − a·b. f_load_split gives its lanes in
 * whatever order is cheapest, and f_reorder turns that into the natural one, and back. */

enum { PAIRS = FLOATS / 2, MOST_COLUMNS = 4, SCORE_VECTORS = CELL_BINS / FLOATS };

#define PORTABLE mg_simd_portable

/* (+1, −1, +1, −1, ...): multiplying by it conjugates. */
VECTOR inline Floats conjugator(void) { return f_pair(1, -1); }

VECTOR inline Doubles scaled_rest(const double *signal, const double *approximation, Doubles gain,
                                  Index i) {
    const Doubles samples = d_load(signal + i);
    return d_mul(approximation ? d_sub(samples, d_load(approximation + i)) : samples, gain);
}

VECTOR double peak(const double *samples, Index count) {
    const Doubles zero = d_splat(0);
    Doubles largest = zero;
    Doubles poison = zero;
    Index i = 0;
    for (; i + 2 * DOUBLES <= count; i += 2 * DOUBLES) {
        const Doubles a = d_abs(d_load(samples + i));
        const Doubles b = d_abs(d_load(samples + i + DOUBLES));
        largest = d_max(largest, d_max(a, b));
        poison = d_add(poison, d_madd(a, zero, d_mul(b, zero)));
    }
    double lanes[DOUBLES + 1];
    d_store(lanes, d_add(largest, poison));
    lanes[DOUBLES] = PORTABLE.peak(samples + i, count - i);
    return PORTABLE.peak(lanes, DOUBLES + 1);
}

VECTOR double energy(const double *signal, const double *approximation, double gain, Index count) {
    const Doubles gains = d_splat(gain);
    Doubles sums[2] = {d_splat(0), d_splat(0)};
    Index i = 0;
    for (; i + 2 * DOUBLES <= count; i += 2 * DOUBLES) {
        const Doubles a = scaled_rest(signal, approximation, gains, i);
        const Doubles b = scaled_rest(signal, approximation, gains, i + DOUBLES);
        sums[0] = d_madd(a, a, sums[0]);
        sums[1] = d_madd(b, b, sums[1]);
    }
    double lanes[DOUBLES];
    d_store(lanes, d_add(sums[0], sums[1]));
    double sum =
        PORTABLE.energy(signal + i, approximation ? approximation + i : NULL, gain, count - i);
    for (int lane = 0; lane < DOUBLES; lane++) sum += lanes[lane];
    return sum;
}

VECTOR void residual(float *out, const double *signal, const double *approximation, double gain,
                     Index count) {
    const Doubles gains = d_splat(gain);
    Index i = 0;
    for (; i + DOUBLES <= count; i += DOUBLES) {
        d_store_floats(out + i, scaled_rest(signal, approximation, gains, i));
    }
    PORTABLE.residual(out + i, signal + i, approximation ? approximation + i : NULL, gain,
                      count - i);
}

VECTOR void multiply(float *out, const float *a, const float *b, Index count) {
    Index i = 0;
    for (; i + FLOATS <= count; i += FLOATS) f_store(out + i, f_mul(f_load(a + i), f_load(b + i)));
    for (; i < count; i++) out[i] = a[i] * b[i];
}

VECTOR void multiply_add(float *out, const float *a, const float *b, Index count) {
    Index i = 0;
    for (; i + FLOATS <= count; i += FLOATS) {
        f_store(out + i, f_madd(f_load(a + i), f_load(b + i), f_load(out + i)));
    }
    for (; i < count; i++) out[i] += a[i] * b[i];
}

VECTOR void untangle(Complex32 *bins, Index stride, const Complex32 *packed,
                     const Complex32 *twiddles, Index half) {
    const Floats signs = conjugator();
    Index k = 0;
    for (; k + PAIRS <= half + 1; k += PAIRS) {
        const Floats mirror = f_mul(f_reverse(f_load(&packed[half + 1 - PAIRS - k].re)), signs);
        const Floats gap = f_sub(f_load(&packed[k].re), mirror);
        const Floats twiddle = f_load(&twiddles[k].re);
        const Floats partial = f_madd(f_reals(twiddle), gap, mirror);
        Complex32 *out = bins + bin_offset(k, stride);
        /* The next cell of this strip: the hardware does not foresee so many streams. */
        if (k % 8 == 0) prefetch(out + CELL_SIZE);
        f_store(&out->re, f_nmadd(f_imaginaries(twiddle), f_mul(f_swap(gap), signs), partial));
    }
    for (; k <= half; k++) bins[bin_offset(k, stride)] = untangled(packed, twiddles, half, k);
}

/* Keeps a vector in a register. GCC would load it again for each use, across two cache lines. */
VECTOR inline Floats held(Floats values) {
#if defined(__GNUC__) && defined(MG_X86)
    __asm__("" : "+v"(values));
#endif
    return values;
}

/* Subtracts `vectors` vectors of each frame, from bin `first` on. The count is a constant wherever
 * this is inlined, so that a frame needs no loop and no arithmetic on addresses. */
VECTOR ALWAYS_INLINE void subtract_columns(const Subtraction *job, int first, int vectors,
                                           const Complex32 *coefficients, Index channels) {
    Complex32 *columns[MOST_COLUMNS];
    for (int i = 0; i < vectors; i++)
        columns[i] = job->products + bin_offset(first + i * PAIRS, job->product_stride);
    const Complex32 *kernel = job->kernel + (first - job->first_bin);
    const Index kernel_stride = job->kernel_stride;
    const Index end = job->frames * frame_stride(channels);
    const Complex32 *modulations = job->modulations;
    const int step = job->phase_step;
    const int period = job->period;

    int phase = job->phase;
    for (Index at = 0; at < end; kernel += kernel_stride) {
        const Floats cosine = held(f_splat(modulations[phase].re));
        const Floats sine = held(f_splat(modulations[phase].im));
        Floats values[MOST_COLUMNS];
        for (int i = 0; i < vectors; i++) values[i] = held(f_load(&kernel[(Index)i * PAIRS].re));
        for (Index c = 0; c < channels; c++, at += CELL_BINS) {
            const Floats re = f_splat(coefficients[c].re);
            const Floats im = f_splat(coefficients[c].im);
            const Floats weight_re = f_nmadd(im, sine, f_mul(re, cosine));
            const Floats weight_im =
                f_madd(f_mul(re, conjugator()), sine, f_mul(f_mul(im, conjugator()), cosine));
            for (int i = 0; i < vectors; i++) {
                float *out = &columns[i][at].re;
                f_store(out, f_madd(weight_im, f_swap(values[i]),
                                    f_nmadd(weight_re, values[i], f_load(out))));
            }
        }
        phase = advance(phase, step, period);
    }
}

VECTOR ALWAYS_INLINE void subtract_patch(const Subtraction *job, const Complex32 *coefficients,
                                         Index channels) {
    int first = (int)((unsigned)job->first_bin / PAIRS * PAIRS);
    for (; job->end_bin - first > (MOST_COLUMNS - 1) * PAIRS; first += MOST_COLUMNS * PAIRS) {
        subtract_columns(job, first, MOST_COLUMNS, coefficients, channels);
    }
    if (job->end_bin - first > 2 * PAIRS) {
        subtract_columns(job, first, 3, coefficients, channels);
    } else if (job->end_bin - first > PAIRS) {
        subtract_columns(job, first, 2, coefficients, channels);
    } else if (job->end_bin > first) {
        subtract_columns(job, first, 1, coefficients, channels);
    }
}

/* One channel needs no loop, and a copy of its coefficient can stay in registers. */
VECTOR void subtract(const Subtraction *job) {
    const Complex32 only = job->coefficients[0];
    if (job->channels == 1) {
        subtract_patch(job, &only, 1);
    } else {
        subtract_patch(job, job->coefficients, job->channels);
    }
}

/* The scores of FLOATS products, from `bin` of their strip on, in the order of f_load_split. */
VECTOR ALWAYS_INLINE Floats channel_scores(const Complex32 *products, const float *weights,
                                           int bin) {
    Floats re;
    Floats im;
    f_load_split(&products[bin].re, &re, &im);
    if (!weights) return f_madd(re, re, f_mul(im, im));
    const Floats of_re = f_reorder(f_load(weights + bin));
    const Floats of_both = f_reorder(f_load(weights + bin + CELL_BINS));
    const Floats of_im = f_reorder(f_load(weights + bin + 2 * CELL_BINS));
    return f_madd(re, f_madd(of_re, re, f_mul(of_both, im)), f_mul(f_mul(of_im, im), im));
}

/* The scores of one frame of a cell. Its products are read in the order of memory. */
VECTOR ALWAYS_INLINE void frame_scores(Floats scores[SCORE_VECTORS], const Complex32 *products,
                                       const float *weights, Index channels) {
    for (int i = 0; i < SCORE_VECTORS; i++)
        scores[i] = channel_scores(products, weights, i * FLOATS);
    for (Index c = 1; c < channels; c++) {
        for (int i = 0; i < SCORE_VECTORS; i++)
            scores[i] =
                f_add(scores[i], channel_scores(products + c * CELL_BINS, weights, i * FLOATS));
    }
}

/* Calls an inlined function with constants where it can, so that one channel needs no loop. */
#define SPECIALIZED(function, cell, weights, channels)                                             \
    ((channels) > 1 ? function(cell, weights, channels)                                            \
     : (weights)    ? function(cell, weights, 1)                                                   \
                    : function(cell, NULL, 1))

VECTOR ALWAYS_INLINE float largest_in_cell(const Complex32 *cell, const float *weights,
                                           Index channels) {
    Floats tops[CELL_FRAMES];
    for (int frame = 0; frame < CELL_FRAMES; frame++) {
        Floats scores[SCORE_VECTORS];
        frame_scores(scores, cell + frame * frame_stride(channels), weights, channels);
        tops[frame] = scores[0];
        for (int i = 1; i < SCORE_VECTORS; i++) tops[frame] = f_max(tops[frame], scores[i]);
    }
    return f_largest(f_max(f_max(tops[0], tops[1]), f_max(tops[2], tops[3])));
}

VECTOR void score(float *scores, Index row_stride, const Cells *cells) {
    const Index rows = cells->rows;
    const Index channels = cells->channels;
    for (Index strip = 0; strip < cells->strips; strip++) {
        const Complex32 *cell = cells->products + strip * cells->stride;
        const float *weights = cells->weights ? cells->weights + strip * CELL_WEIGHTS : NULL;
        for (Index row = 0; row < rows; row++, cell += CELL_SIZE * channels)
            scores[row * row_stride + strip] =
                SPECIALIZED(largest_in_cell, cell, weights, channels);
    }
}

VECTOR inline int first_match(uint64_t matches) { return matches ? lowest_bit(matches) : 0; }

VECTOR int locate(const Cells *cell, float score) {
    const Floats top = f_splat(score);
    uint64_t matches = 0;
    for (Index frame = 0; frame < CELL_FRAMES; frame++) {
        Floats scores[SCORE_VECTORS];
        frame_scores(scores, cell->products + frame * frame_stride(cell->channels), cell->weights,
                     cell->channels);
        for (Index i = 0; i < SCORE_VECTORS; i++)
            matches |= (uint64_t)f_equal(f_reorder(scores[i]), top)
                       << (frame * CELL_BINS + i * FLOATS);
    }
    return first_match(matches);
}

VECTOR float best(const Complex32 *cell, const float *weights, Index channels) {
    return SPECIALIZED(largest_in_cell, cell, weights, channels);
}

VECTOR float strip_energy(const Complex32 *strip, Index frames, Index step, Index channels) {
    enum { VECTORS = CELL_BINS / PAIRS };
    Floats sums[VECTORS];
    for (int i = 0; i < VECTORS; i++) sums[i] = f_splat(0);
    for (Index frame = 0; frame < frames; frame += step) {
        const Complex32 *products = strip + frame * frame_stride(channels);
        for (Index c = 0; c < channels; c++, products += CELL_BINS) {
            for (Index i = 0; i < VECTORS; i++) {
                const Floats values = f_load(&products[i * PAIRS].re);
                sums[i] = f_madd(values, values, sums[i]);
            }
        }
    }
    for (int i = 1; i < VECTORS; i++) sums[0] = f_add(sums[0], sums[i]);
    float lanes[FLOATS];
    f_store(lanes, sums[0]);
    float sum = 0;
    for (int lane = 0; lane < FLOATS; lane++) sum += lanes[lane];
    return sum;
}

VECTOR int find(int32_t *found, const float *scores, int count, float floor) {
    enum { GROUP = 64 };
    int total = 0;
    int i = 0;
    for (; i + GROUP <= count; i += GROUP) {
        uint64_t matches = 0;
        for (int j = 0; j < GROUP; j += FLOATS) {
            matches |= (uint64_t)f_at_least(f_load(scores + i + j), f_splat(floor)) << j;
        }
        for (; matches; matches &= matches - 1) found[total++] = i + lowest_bit(matches);
    }
    for (; i < count; i++) {
        found[total] = i;
        total += scores[i] >= floor;
    }
    return total;
}

VECTOR inline float largest_child(const float *children, int count) {
    Floats top = f_load(children);
    for (int j = FLOATS; j < count; j += FLOATS) top = f_max(top, f_load(children + j));
    return f_largest(top);
}

VECTOR inline int find_child(const float *children, int count, float value) {
    uint64_t matches = 0;
    for (int j = 0; j < count; j += FLOATS) {
        matches |= (uint64_t)f_equal(f_load(children + j), f_splat(value)) << j;
    }
    return first_match(matches);
}

#include "tree_loops.h"

/* Registers hold the complex sinusoid's first samples. Each later block is those, turned by one
 * root from the table: two multiplications a sample, and no error that accumulates. */
VECTOR void add_sinusoid(double *out_re, double *out_im, Index count, Complex amplitude,
                         const Complex *roots, Index bin, Index size) {
    enum { HELD = 4 };
    double cosines[DOUBLES];
    double sines[DOUBLES];
    int lane_phase = 0;
    for (int lane = 0; lane < DOUBLES; lane++) {
        cosines[lane] = roots[lane_phase].re;
        sines[lane] = roots[lane_phase].im;
        lane_phase = advance(lane_phase, (int)bin, (int)size);
    }
    Doubles re[HELD];
    Doubles im[HELD];
    int step = 0;
    for (int k = 0; k < HELD; k++) {
        const Complex turn = times(amplitude, roots[step]);
        re[k] = d_nmadd(d_splat(turn.im), d_load(sines), d_mul(d_splat(turn.re), d_load(cosines)));
        im[k] = d_madd(d_splat(turn.re), d_load(sines), d_mul(d_splat(turn.im), d_load(cosines)));
        step = advance(step, lane_phase, (int)size);
    }
    int phase = 0;
    for (Index j = 0; j < round_up(count, WAVE_BLOCK); phase = advance(phase, step, (int)size)) {
        const Doubles cosine = d_splat(roots[phase].re);
        const Doubles sine = d_splat(roots[phase].im);
        for (int k = 0; k < HELD; k++, j += DOUBLES) {
            d_store(out_re + j, d_nmadd(sine, im[k], d_madd(cosine, re[k], d_load(out_re + j))));
            if (!out_im) continue;
            d_store(out_im + j, d_madd(sine, re[k], d_madd(cosine, im[k], d_load(out_im + j))));
        }
    }
}

VECTOR void butterfly(double *a, double *b, Index count) {
    for (Index i = 0; i < count; i += DOUBLES) {
        const Doubles left = d_load(a + i);
        const Doubles right = d_load(b + i);
        d_store(a + i, d_add(left, right));
        d_store(b + i, d_sub(left, right));
    }
}

VECTOR void complex_butterfly(double *re, double *im, Index count, Complex turn) {
    const Doubles cosine = d_splat(turn.re);
    const Doubles sine = d_splat(turn.im);
    for (Index i = 0, j = count; i < count; i += DOUBLES, j += DOUBLES) {
        const Doubles left[2] = {d_load(re + i), d_load(im + i)};
        const Doubles right[2] = {d_load(re + j), d_load(im + j)};
        const Doubles gap[2] = {d_sub(left[0], right[0]), d_sub(left[1], right[1])};
        d_store(re + i, d_add(left[0], right[0]));
        d_store(im + i, d_add(left[1], right[1]));
        d_store(re + j, d_nmadd(sine, gap[1], d_mul(cosine, gap[0])));
        d_store(im + j, d_madd(sine, gap[0], d_mul(cosine, gap[1])));
    }
}

VECTOR void overlap_add(double *out, const double *wave, const double *window, Index count) {
    Index i = 0;
    for (; i + DOUBLES <= count; i += DOUBLES) {
        d_store(out + i, d_madd(d_load(wave + i), d_load(window + i), d_load(out + i)));
    }
    for (; i < count; i++) out[i] += wave[i] * window[i];
}
