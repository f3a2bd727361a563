/* The FFT for builds without FFTW: Stockham's algorithm for sizes with small factors, and
 * Bluestein's chirp convolution for the others. It always computes forwards, in double precision.
 */
#include "fft.h"

#ifndef MG_HAVE_FFTW

#include "allocate.h"

enum { LARGEST_RADIX = 13 };

struct Fft {
    FftKind kind;
    Index size;
    Index smooth;      /* the size of the Stockham transform */
    Complex *roots;    /* exp(−2πi·k/smooth) */
    Complex *chirp;    /* Bluestein only: exp(−πi·k²/size) */
    Complex *response; /* Bluestein only: the spectrum of the conjugate chirp, over smooth */
};

const char *dgtrealmp_fft_name(void) { return "builtin"; }

/* The radix of the next pass, or 0 if `size` has no small factor. */
static Index radix_of(Index size) {
    if (size % 4 == 0) return 4;
    for (Index radix = 2; radix <= LARGEST_RADIX; radix++) {
        if (size % radix == 0) return radix;
    }
    return 0;
}

static bool is_smooth(Index size) {
    for (Index radix = radix_of(size); radix; radix = radix_of(size)) size /= radix;
    return size == 1;
}

static Index convolution_size(Index size) {
    Index power = 1;
    while (power < 2 * size - 1) power *= 2;
    return power;
}

/* A pass splits each of `stride` interleaved transforms of size radix·rest into `radix` of size
 * `rest`. */
static void pass_of_four(const Fft *fft, Index rest, Index stride, const Complex *restrict from,
                         Complex *restrict to) {
    const Index gap = rest * stride;
    for (Index j = 0; j < gap; j += stride) {
        const Complex turn[] = {fft->roots[j], fft->roots[2 * j], fft->roots[3 * j]};
        for (Index i = 0; i < stride; i++) {
            const Complex *x = from + j + i;
            Complex *y = to + 4 * j + i;
            const Complex even_sum = plus(x[0], x[2 * gap]);
            const Complex even_gap = minus(x[0], x[2 * gap]);
            const Complex odd_sum = plus(x[gap], x[3 * gap]);
            const Complex odd_gap = {x[gap].im - x[3 * gap].im, x[3 * gap].re - x[gap].re};
            y[0] = plus(even_sum, odd_sum);
            y[stride] = times(plus(even_gap, odd_gap), turn[0]);
            y[2 * stride] = times(minus(even_sum, odd_sum), turn[1]);
            y[3 * stride] = times(minus(even_gap, odd_gap), turn[2]);
        }
    }
}

static void pass_of_any(const Fft *fft, Index radix, Index rest, Index stride,
                        const Complex *restrict from, Complex *restrict to) {
    const Index gap = rest * stride;
    for (Index k = 0; k < radix; k++) {
        Complex weights[LARGEST_RADIX];
        for (Index r = 0; r < radix; r++) weights[r] = fft->roots[r * k % radix * gap];
        for (Index j = 0; j < gap; j += stride) {
            for (Index i = 0; i < stride; i++) {
                Complex sum = from[j + i];
                for (Index r = 1; r < radix; r++) {
                    sum = plus(sum, times(from[j + i + r * gap], weights[r]));
                }
                to[radix * j + k * stride + i] = times(sum, fft->roots[j * k]);
            }
        }
    }
}

/* Transforms `data`, and returns whichever of the two arrays holds the result. */
static Complex *stockham(const Fft *fft, Complex *data, Complex *other) {
    for (Index rest = fft->smooth, stride = 1; rest > 1;) {
        const Index radix = radix_of(rest);
        rest /= radix;
        if (radix == 4) {
            pass_of_four(fft, rest, stride, data, other);
        } else {
            pass_of_any(fft, radix, rest, stride, data, other);
        }
        stride *= radix;
        Complex *const result = other;
        other = data;
        data = result;
    }
    return data;
}

static Complex *bluestein(const Fft *fft, Complex *data, Complex *other) {
    for (Index k = 0; k < fft->smooth; k++) {
        data[k] = k < fft->size ? times(data[k], fft->chirp[k]) : (Complex){0, 0};
    }
    const Complex *spectrum = stockham(fft, data, other);
    for (Index k = 0; k < fft->smooth; k++) {
        data[k] = conjugate(times(spectrum[k], fft->response[k]));
    }
    Complex *result = stockham(fft, data, other);
    for (Index k = 0; k < fft->size; k++) result[k] = times(conjugate(result[k]), fft->chirp[k]);
    return result;
}

static int prepare_chirp(Fft *fft) {
    TRY(ALLOCATE(fft->chirp, fft->size));
    TRY(ALLOCATE_ZEROS(fft->response, 2 * fft->smooth));
    for (Index k = 0; k < fft->size; k++) {
        const Complex turn = root_of_unity(k * k % (2 * fft->size), 2 * fft->size);
        fft->chirp[k] = conjugate(turn);
        fft->response[k] = fft->response[modulo(-k, fft->smooth)] = turn;
    }
    const Complex *spectrum = stockham(fft, fft->response, fft->response + fft->smooth);
    for (Index k = 0; k < fft->smooth; k++) {
        fft->response[k] = scaled(spectrum[k], 1 / (double)fft->smooth);
    }
    return DGTREALMP_OK;
}

int mg_fft_create(Fft **created, FftKind kind, Index size) {
    TRY(ALLOCATE_ZEROS(*created, 1));
    Fft *fft = *created;
    fft->kind = kind;
    fft->size = size;
    fft->smooth = is_smooth(size) ? size : convolution_size(size);
    TRY(ALLOCATE(fft->roots, fft->smooth));
    for (Index k = 0; k < fft->smooth; k++) {
        fft->roots[k] = conjugate(root_of_unity(k, fft->smooth));
    }
    return fft->smooth == size ? DGTREALMP_OK : prepare_chirp(fft);
}

void mg_fft_destroy(Fft *fft) {
    if (!fft) return;
    mg_release(fft->roots);
    mg_release(fft->chirp);
    mg_release(fft->response);
    mg_release(fft);
}

/* A backward transform is a forward one between two conjugations. */
static void copy_wide(const Fft *fft, const Complex *from, Complex *to) {
    for (Index k = 0; k < fft->size; k++) {
        to[k] = fft->kind == FFT_BACKWARD ? conjugate(from[k]) : from[k];
    }
}

void mg_fft_run(const Fft *fft, const FftSpace *space) {
    Complex *data = space->spare;
    if (fft->kind == FFT_FORWARD_32) {
        for (Index k = 0; k < fft->size; k++) data[k] = widen(((const Complex32 *)space->in)[k]);
    } else {
        copy_wide(fft, space->in, data);
    }
    data = (fft->chirp ? bluestein : stockham)(fft, data, data + fft->smooth);
    if (fft->kind == FFT_FORWARD_32) {
        for (Index k = 0; k < fft->size; k++) ((Complex32 *)space->out)[k] = narrow(data[k]);
    } else {
        copy_wide(fft, data, space->out);
    }
}

Index mg_fft_spare(Index size) { return 2 * convolution_size(size); }

#endif
