#include "fft.h"

#ifdef MG_HAVE_FFTW

#include "allocate.h"
#include "threading.h"

#include <fftw3.h>

struct Fft {
    fftw_plan wide;
    fftwf_plan narrow;
};

/* FFTW's planner is not thread-safe. */
static Lock planner = UNLOCKED;

/* The system's FFTW has one planner for the whole process, which other copies of this library use
 * too. Only FFTW's own lock covers them all. Asking for it again changes nothing. */
static void share_planner(void) {
#ifdef MG_SHARED_FFTW
    fftw_make_planner_thread_safe();
    fftwf_make_planner_thread_safe();
#endif
}

const char *dgtrealmp_fft_name(void) { return "fftw"; }

/* FFTW aborts when its own allocations fail, so we first try for more than a plan takes. */
static bool has_room_to_plan(Index size) {
    void *room = mg_allocate(8 * size + 65536, sizeof(Complex));
    mg_release(room);
    return room != NULL;
}

static void plan(Fft *fft, FftKind kind, int size, const FftSpace *space) {
    /* Measured plans are no faster here, and would round differently from one run to the next. */
    const unsigned flags = FFTW_ESTIMATE | FFTW_DESTROY_INPUT;
    const int sign = kind == FFT_BACKWARD ? FFTW_BACKWARD : FFTW_FORWARD;
    lock(&planner);
    share_planner();
    if (kind == FFT_FORWARD_32) {
        fft->narrow = fftwf_plan_dft_1d(size, space->in, space->out, sign, flags);
    } else {
        fft->wide = fftw_plan_dft_1d(size, space->in, space->out, sign, flags);
    }
    unlock(&planner);
}

int mg_fft_create(Fft **fft, FftKind kind, Index size) {
    TRY(ALLOCATE_ZEROS(*fft, 1));
    FftSpace space;
    if (mg_fft_space_init(&space, size) == DGTREALMP_OK && has_room_to_plan(size)) {
        plan(*fft, kind, (int)size, &space);
    }
    mg_fft_space_done(&space);
    return (*fft)->wide || (*fft)->narrow ? DGTREALMP_OK : DGTREALMP_ERROR_MEMORY;
}

void mg_fft_destroy(Fft *fft) {
    if (!fft) return;
    lock(&planner);
    if (fft->wide) fftw_destroy_plan(fft->wide);
    if (fft->narrow) fftwf_destroy_plan(fft->narrow);
    unlock(&planner);
    mg_release(fft);
}

void mg_fft_run(const Fft *fft, const FftSpace *space) {
    if (fft->narrow) {
        fftwf_execute_dft(fft->narrow, space->in, space->out);
    } else {
        fftw_execute_dft(fft->wide, space->in, space->out);
    }
}

Index mg_fft_spare(Index size) {
    (void)size;
    return 0;
}

#endif
