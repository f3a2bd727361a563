#include "overlap.h"

#include <string.h>

int mg_overlap_init(Overlap *overlap, Index size) {
    *overlap = (Overlap){.size = size};
    TRY(mg_fft_space_init(&overlap->space, size));
    return mg_fft_create(&overlap->fft, FFT_FORWARD, size);
}

void mg_overlap_done(Overlap *overlap) {
    mg_fft_space_done(&overlap->space);
    mg_fft_destroy(overlap->fft);
}

/* The samples that the two windows share. `offset` is u at the first of them. */
typedef struct {
    const double *one, *two;
    Index offset, count;
} Shared;

static Shared shared(const Dictionary *one, const Dictionary *two, Index delay) {
    const Index start = larger(one->first - delay, two->first);
    const Index end = smaller(one->first + one->length - delay, two->first + two->length);
    if (end <= start) return (Shared){0};
    return (Shared){one->window + (start + delay - one->first), two->window + (start - two->first),
                    start, end - start};
}

const Complex *mg_overlap_spectrum(Overlap *overlap, const Dictionary *one, const Dictionary *two,
                                   Index delay) {
    const Shared both = shared(one, two, delay);
    Complex *folded = overlap->space.in;
    memset(folded, 0, (size_t)overlap->size * sizeof *folded);
    for (Index i = 0, at = modulo(both.offset, overlap->size); i < both.count; i++) {
        folded[at].re += both.one[i] * both.two[i];
        if (++at == overlap->size) at = 0;
    }
    mg_fft_run(overlap->fft, &overlap->space);
    return overlap->space.out;
}

double mg_overlap_peak(const Dictionary *one, const Dictionary *two, Index delay) {
    const Shared both = shared(one, two, delay);
    double sum = 0;
    for (Index i = 0; i < both.count; i++) sum += fabs(both.one[i] * both.two[i]);
    return sum;
}
