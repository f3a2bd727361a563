/* The FFT of this build against the definition. */
#include "base/fft.h"
#include "harness.h"

#include <stdlib.h>

/* Large sizes are checked at a spread of bins, as each takes a pass over the input. */
enum { MOST_BINS = 64 };

static Complex dft(const Complex *input, const Complex *roots, Index size, Index bin) {
    Complex sum = {0, 0};
    for (Index j = 0; j < size; j++) sum = plus(sum, times(input[j], roots[j * bin % size]));
    return sum;
}

static void check_transform(FftKind kind, Index size, const FftSpace *space) {
    CASE("kind %d, size %d", kind, (int)size);
    const bool single = kind == FFT_FORWARD_32;
    Complex *input = zeros(size, sizeof *input);
    Complex *roots = zeros(size, sizeof *roots);
    for (Index j = 0; j < size; j++) {
        const double angle = (kind == FFT_BACKWARD ? 2 : -2) * PI * (double)j / (double)size;
        const Complex32 value = {(float)random_value(), (float)random_value()};
        roots[j] = (Complex){cos(angle), sin(angle)};
        input[j] = widen(value);
        if (single) ((Complex32 *)space->in)[j] = value;
        if (!single) ((Complex *)space->in)[j] = input[j];
    }

    Fft *fft = NULL;
    OK(mg_fft_create(&fft, kind, size));
    mg_fft_run(fft, space);
    mg_fft_destroy(fft);

    const double tolerance = (single ? 2e-6 : 1e-13) * sqrt((double)size);
    for (Index bin = size - 1; bin >= 0; bin -= 1 + size / MOST_BINS / 2 * 2) {
        const Complex found =
            single ? widen(((Complex32 *)space->out)[bin]) : ((Complex *)space->out)[bin];
        CHECK(sqrt(squared(minus(found, dft(input, roots, size, bin)))) < tolerance);
    }
    free(input);
    free(roots);
}

/* A space serves every size up to its own. */
static void check_size(Index size, Index room) {
    FftSpace space;
    OK(mg_fft_space_init(&space, room));
    check_transform(FFT_FORWARD_32, size, &space);
    check_transform(FFT_FORWARD, size, &space);
    check_transform(FFT_BACKWARD, size, &space);
    mg_fft_space_done(&space);
}

int main(void) {
    static const Index large[] = {243,  256,  257,  500,  509,  512,  625,  1001,  1009, 1024,
                                  2018, 2048, 2310, 4000, 4096, 4099, 8192, 10201, 32768};
    for (Index size = 1; size <= 130; size++) check_size(size, size % 2 ? size : 130);
    for (int i = 0; i < COUNT(large); i++) check_size(large[i], large[i]);
    return 0;
}
