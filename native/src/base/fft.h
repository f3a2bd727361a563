/* Complex FFTs of any size, by FFTW or by the built-in code. Real transforms are built on these:
 * with our own vector loop to separate the halves, that is faster than FFTW's real plans. */
#ifndef MG_FFT_H
#define MG_FFT_H

#include "base.h"

typedef struct Fft Fft;

typedef enum {
    FFT_FORWARD_32, /* exp(−2πi·jk/n) on Complex32 */
    FFT_FORWARD,    /* the same on Complex */
    FFT_BACKWARD    /* exp(+2πi·jk/n) on Complex, not scaled */
} FftKind;

/* What one thread needs to run transforms. Each array holds size + 1 numbers of either type. */
typedef struct {
    void *in, *out;
    Complex *spare;
} FftSpace;

int mg_fft_create(Fft **fft, FftKind kind, Index size);
void mg_fft_destroy(Fft *fft);

/* From space->in, which it may spoil, to space->out. Any number of threads may share `fft`. */
void mg_fft_run(const Fft *fft, const FftSpace *space);

/* How many numbers `spare` must hold for every size up to `size`. */
Index mg_fft_spare(Index size);

/* On failure, as with every _init of the core, the matching _done still has to be called. */
int mg_fft_space_init(FftSpace *space, Index size);
void mg_fft_space_done(FftSpace *space);

#endif
