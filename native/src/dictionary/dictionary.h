/* A Gabor dictionary, with the tables and FFT plans that its transforms need. */
#ifndef MG_DICTIONARY_H
#define MG_DICTIONARY_H

#include "../base/fft.h"
#include "recipe.h"

typedef struct {
    Index hop, fft_size;
    Index bins;   /* from DC to Nyquist */
    Index strips; /* of CELL_BINS bins, to hold them */

    /* window[i] lies first + i samples from the frame's centre. */
    Index first, length;
    Interval support; /* see Recipe */
    double *window;
    float *window32;

    Complex *roots;      /* exp(2πi·k/fft_size) */
    Complex32 *twiddles; /* see `untangle` */
    /* Of half the FFT size where that is even: a frame is read as pairs of samples. */
    Fft *forward, *backward;
} Dictionary;

/* A window longer than `period` is wrapped around it, as its atoms are. */
int mg_dictionary_init(Dictionary *dictionary, const Recipe *recipe, Index period);
void mg_dictionary_done(Dictionary *dictionary);

/* Whether the atoms of this bin are real, and so their own conjugates. */
static inline bool is_real_bin(const Dictionary *dictionary, Index bin) {
    return bin == 0 || 2 * bin == dictionary->fft_size;
}

/* exp(2πi·bin·centre/fft_size): a freqinv atom is this times the timeinv one. */
static inline Complex phase_at_centre(const Dictionary *dictionary, Index frame, Index bin) {
    return dictionary->roots[frame * dictionary->hop * bin % dictionary->fft_size];
}

#endif
