/* The Gabor transform and its adjoint, for any lattice and in double precision. The pursuit has its
 * own analysis and synthesis, which trade that generality for speed. */
#include "gabor.h"

#include "../base/allocate.h"
#include "../base/fft.h"

#include <string.h>

int mg_gabor_check(dgtrealmp_parbuf *parbuf, const dgtrealmp_gabor *gabor) {
    if (!parbuf) return DGTREALMP_ERROR_ARGUMENT;
    Message *message = &parbuf->message;
    if (!gabor) return is_null(message, "gabor");
    if (gabor->L < 1 || gabor->L > MAX_LENGTH) {
        return FAIL(message, DGTREALMP_ERROR_ARGUMENT,
                    "Expected L from 1 to %" PRId64 ", but received %" PRId64, MAX_LENGTH,
                    gabor->L);
    }
    if (gabor->a < 1 || gabor->M < 1 || gabor->L % gabor->a != 0 || gabor->L % gabor->M != 0) {
        return FAIL(message, DGTREALMP_ERROR_DICTIONARY,
                    "Expected a and M to divide L = %" PRId64 ", but they are %" PRId64
                    " and %" PRId64,
                    gabor->L, gabor->a, gabor->M);
    }
    if (gabor->gl < 1 || gabor->gl > gabor->L) {
        return FAIL(message, DGTREALMP_ERROR_DICTIONARY,
                    "Expected a window of 1 to L = %" PRId64 " samples, but it has %" PRId64,
                    gabor->L, gabor->gl);
    }
    if (!gabor->g) return is_null(message, "g");
    for (Index i = 0; i < gabor->gl; i++) {
        if (isfinite(gabor->g[i])) continue;
        return FAIL(message, DGTREALMP_ERROR_DICTIONARY,
                    "Entry %" PRId64 " of the window is not finite", i);
    }
    return DGTREALMP_OK;
}

typedef struct {
    Index hop, fft_size, bins, period;
    dgtrealmp_phaseconv phase;
    /* window[i] lies first + i samples from the frame's centre. Zeros at either end are left out.
     */
    Index first, length;
    double *window;
    Fft *fft;
    FftSpace space;
} Transform;

static int transform_init(Transform *transform, const dgtrealmp_gabor *gabor,
                          dgtrealmp_phaseconv phase, FftKind kind) {
    Index first = -(gabor->gl / 2);
    Index last = first + gabor->gl - 1;
    while (first < 0 && gabor->g[gabor->gl + first] == 0) first++;
    while (last > 0 && gabor->g[last] == 0) last--;
    *transform = (Transform){.hop = gabor->a,
                             .fft_size = gabor->M,
                             .bins = gabor->M / 2 + 1,
                             .period = gabor->L,
                             .phase = phase,
                             .first = first,
                             .length = last - first + 1};
    TRY(ALLOCATE(transform->window, transform->length));
    for (Index u = first; u <= last; u++) {
        transform->window[u - first] = gabor->g[modulo(u, gabor->gl)];
    }
    TRY(mg_fft_space_init(&transform->space, gabor->M));
    return mg_fft_create(&transform->fft, kind, gabor->M);
}

static void transform_done(Transform *transform) {
    mg_release(transform->window);
    mg_fft_destroy(transform->fft);
    mg_fft_space_done(&transform->space);
}

/* A part of a frame's window over which neither the signal nor the FFT's array wraps around. */
typedef struct {
    Index sample, slot, count;
} Span;

static Span span_at(const Transform *transform, Index frame, Index entry) {
    const Index offset = transform->first + entry;
    const Index sample = modulo(frame * transform->hop + offset, transform->period);
    const Index slot =
        modulo(transform->phase == DGTREALMP_FREQINV ? sample : offset, transform->fft_size);
    const Index room = smaller(transform->period - sample, transform->fft_size - slot);
    return (Span){sample, slot, smaller(transform->length - entry, room)};
}

static void analyze_frame(const Transform *transform, Index frame, const double *signal,
                          Complex *products) {
    Complex *folded = transform->space.in;
    memset(folded, 0, (size_t)transform->fft_size * sizeof *folded);
    for (Index entry = 0; entry < transform->length;) {
        const Span span = span_at(transform, frame, entry);
        for (Index i = 0; i < span.count; i++) {
            folded[span.slot + i].re += signal[span.sample + i] * transform->window[entry + i];
        }
        entry += span.count;
    }
    mg_fft_run(transform->fft, &transform->space);
    memcpy(products, transform->space.out, (size_t)transform->bins * sizeof *products);
    products[0].im = 0;
    if (transform->fft_size % 2 == 0) products[transform->bins - 1].im = 0;
}

static void synthesize_frame(const Transform *transform, Index frame, const Complex *coefficients,
                             double *signal) {
    Complex *spectrum = transform->space.in;
    for (Index bin = 0; bin < transform->bins; bin++) {
        spectrum[(transform->fft_size - bin) % transform->fft_size] = conjugate(coefficients[bin]);
        spectrum[bin] = coefficients[bin];
    }
    mg_fft_run(transform->fft, &transform->space);
    const Complex *waves = transform->space.out;
    for (Index entry = 0; entry < transform->length;) {
        const Span span = span_at(transform, frame, entry);
        for (Index i = 0; i < span.count; i++) {
            signal[span.sample + i] += waves[span.slot + i].re * transform->window[entry + i];
        }
        entry += span.count;
    }
}

int dgtrealmp_dgtreal(dgtrealmp_parbuf *parbuf, const dgtrealmp_gabor *gabor, const double f[],
                      dgtrealmp_complex c[]) {
    TRY(mg_gabor_check(parbuf, gabor));
    if (!f || !c) return is_null(&parbuf->message, f ? "c" : "f");
    Transform transform;
    const int status = transform_init(&transform, gabor, parbuf->settings.phase, FFT_FORWARD);
    for (Index frame = 0; status >= 0 && frame < gabor->L / gabor->a; frame++) {
        analyze_frame(&transform, frame, f, c + frame * transform.bins);
    }
    transform_done(&transform);
    return explained(&parbuf->message, status);
}

int dgtrealmp_idgtreal(dgtrealmp_parbuf *parbuf, const dgtrealmp_gabor *gabor,
                       const dgtrealmp_complex c[], double f[]) {
    TRY(mg_gabor_check(parbuf, gabor));
    if (!f || !c) return is_null(&parbuf->message, f ? "c" : "f");
    Transform transform;
    const int status = transform_init(&transform, gabor, parbuf->settings.phase, FFT_BACKWARD);
    if (status >= 0) memset(f, 0, (size_t)gabor->L * sizeof *f);
    for (Index frame = 0; status >= 0 && frame < gabor->L / gabor->a; frame++) {
        synthesize_frame(&transform, frame, c + frame * transform.bins, f);
    }
    transform_done(&transform);
    return explained(&parbuf->message, status);
}
