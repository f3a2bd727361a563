/* A dense frame takes an FFT. A sparse one takes only an FFT's last few passes, with the short
 * stretches that they start from summed directly.
 *
 * Even bins repeat after half a period and odd ones change sign, so the first half of each sum will
 * do, and a butterfly joins them. The even bins are split again in the same way. The odd ones'
 * half period is the real and then the imaginary part of a complex quarter period, which is split
 * by the bin's next bits, as in an FFT. */
#include "sinusoids.h"

#include <string.h>

/* Atom i adds Re(amplitude · exp(2πi·bin·u/fft_size)) at u samples from its centre, windowed. */
static Complex amplitude_of(const Frame *frame, Index i) {
    const dgtrealmp_atoms *atoms = frame->atoms;
    Complex coefficient = {atoms->re[i], atoms->im[i]};
    if (frame->phase == DGTREALMP_FREQINV) {
        coefficient =
            times(coefficient, phase_at_centre(frame->dictionary, atoms->frame[i], atoms->bin[i]));
    }
    if (is_real_bin(frame->dictionary, atoms->bin[i])) return (Complex){coefficient.re, 0};
    return scaled(coefficient, 2);
}

/* Adds a sinusoid to the part of the wave that its bin has after so many splits. */
static void add_to_part(const Frame *frame, double *wave, int splits, Index bin,
                        Complex amplitude) {
    const Simd *simd = frame->simd;
    const Index size = frame->dictionary->fft_size;
    const Complex *roots = frame->dictionary->roots;
    int bit = 0;
    while (bit < splits && !(bin >> bit & 1)) bit++;
    if (bit == splits) {
        simd->add_sinusoid(wave, NULL, size >> splits, amplitude, roots, bin, size);
        return;
    }
    /* Of a sinusoid and its conjugate, one has its imaginary part a quarter period on. */
    if (!(bin >> (bit + 1) & 1)) {
        bin = size - bin;
        amplitude = conjugate(amplitude);
    }
    const Index quarter = size >> (bit + 2);
    double *re = wave + 2 * quarter;
    for (bit += 2; bit <= splits; bit++) re += (bin >> bit & 1) * (size >> (bit + 1));
    simd->add_sinusoid(re, re + quarter, size >> (splits + 1), amplitude, roots, bin, size);
}

/* Joins complex parts of `part` samples into `count` samples of the bins that are `residue` modulo
 * fft_size / count. */
static void join_parts(const Frame *frame, double *re, double *im, Index count, Index part,
                       Index residue) {
    if (count == part) return;
    const Index half = count / 2;
    join_parts(frame, re, im, half, part, residue);
    join_parts(frame, re + half, im + half, half, part,
               residue + frame->dictionary->fft_size / count);
    frame->simd->complex_butterfly(re, im, half, frame->dictionary->roots[residue * half]);
}

static const double *wave_by_parts(const Frame *frame, const Workspace *workspace, int splits) {
    const Index size = frame->dictionary->fft_size;
    double *wave = workspace->wave;
    memset(wave, 0, (size_t)round_up(size, WAVE_BLOCK) * sizeof *wave);
    for (Index i = frame->first; i < frame->end; i++) {
        add_to_part(frame, wave, splits, frame->atoms->bin[i], amplitude_of(frame, i));
    }
    for (int bit = splits - 1; bit >= 0; bit--) {
        const Index quarter = size >> (bit + 2);
        join_parts(frame, wave + 2 * quarter, wave + 3 * quarter, quarter, size >> (splits + 1),
                   (Index)3 << bit);
        frame->simd->butterfly(wave, wave + 2 * quarter, 2 * quarter);
    }
    return wave;
}

/* Read as pairs, the samples are complex numbers whose spectrum has two lines for each atom. */
static const double *wave_by_even_fft(const Frame *frame, const Workspace *workspace) {
    const Index half = frame->dictionary->fft_size / 2;
    Complex *spectrum = workspace->fft.in;
    memset(spectrum, 0, (size_t)half * sizeof *spectrum);
    for (Index i = frame->first; i < frame->end; i++) {
        const Index bin = frame->atoms->bin[i];
        const Complex now = scaled(amplitude_of(frame, i), 0.5);
        const Complex next = times(now, frame->dictionary->roots[bin]);
        Complex *up = &spectrum[bin == half ? 0 : bin];
        Complex *down = &spectrum[bin == 0 ? 0 : half - bin];
        *up = plus(*up, (Complex){now.re - next.im, now.im + next.re});
        *down = plus(*down, (Complex){now.re + next.im, next.re - now.im});
    }
    mg_fft_run(frame->dictionary->backward, &workspace->fft);
    return workspace->fft.out;
}

static const double *wave_by_odd_fft(const Frame *frame, const Workspace *workspace) {
    const Index size = frame->dictionary->fft_size;
    Complex *spectrum = workspace->fft.in;
    memset(spectrum, 0, (size_t)size * sizeof *spectrum);
    for (Index i = frame->first; i < frame->end; i++) {
        Complex *line = &spectrum[frame->atoms->bin[i]];
        *line = plus(*line, amplitude_of(frame, i));
    }
    mg_fft_run(frame->dictionary->backward, &workspace->fft);
    for (Index i = 0; i < size; i++) {
        workspace->wave[i] = ((const Complex *)workspace->fft.out)[i].re;
    }
    return workspace->wave;
}

/* Rough counts of cycles. A pass reads and writes one period. */
#define CYCLES_PER_ATOM 90
#define PASSES_PER_FFT_LEVEL 2.5
#define SAMPLES_PER_CYCLE 8

const double *mg_sum_sinusoids(const Frame *frame, const Workspace *workspace) {
    const Index size = frame->dictionary->fft_size;
    const Index atoms = frame->end - frame->first;
    /* A split costs one pass, and halves the pass of each atom. */
    int splits = 0;
    while (atoms >> splits > 2 && size % (4 * WAVE_BLOCK << splits) == 0) splits++;
    const double pass = (double)size / SAMPLES_PER_CYCLE;
    const double cycles = splits * pass + (double)atoms * (pass / (1 << splits) + CYCLES_PER_ATOM);
    if (cycles <= PASSES_PER_FFT_LEVEL * ilogb((double)size) * pass) {
        return wave_by_parts(frame, workspace, splits);
    }
    return size % 2 == 0 ? wave_by_even_fft(frame, workspace) : wave_by_odd_fft(frame, workspace);
}
