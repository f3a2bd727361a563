#include "fft.h"

#include "allocate.h"

int mg_fft_space_init(FftSpace *space, Index size) {
    space->in = mg_allocate(size + 1, sizeof(Complex));
    space->out = mg_allocate(size + 1, sizeof(Complex));
    space->spare = mg_allocate(mg_fft_spare(size), sizeof(Complex));
    return space->in && space->out && space->spare ? DGTREALMP_OK : DGTREALMP_ERROR_MEMORY;
}

void mg_fft_space_done(FftSpace *space) {
    mg_release(space->in);
    mg_release(space->out);
    mg_release(space->spare);
    *space = (FftSpace){0};
}
