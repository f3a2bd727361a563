#include "dictionary.h"

#include "../base/allocate.h"
#include "../simd/simd.h"

static int place_window(Dictionary *dictionary, const Recipe *recipe, Index period) {
    const Index first = recipe->first;
    const Index length = recipe->extent;
    dictionary->first = length > period ? -(period / 2) : first;
    dictionary->length = smaller(length, period);
    dictionary->support = recipe->support;
    TRY(ALLOCATE_ZEROS(dictionary->window, dictionary->length));
    TRY(ALLOCATE(dictionary->window32, dictionary->length));
    for (Index offset = first; offset < first + length; offset++) {
        dictionary->window[modulo(offset - dictionary->first, period)] +=
            recipe->window[modulo(offset, recipe->window_length)];
    }
    for (Index i = 0; i < dictionary->length; i++) {
        dictionary->window32[i] = (float)dictionary->window[i];
    }
    return DGTREALMP_OK;
}

int mg_dictionary_init(Dictionary *dictionary, const Recipe *recipe, Index period) {
    const Index size = recipe->fft_size;
    *dictionary = (Dictionary){.hop = recipe->hop, .fft_size = size, .bins = size / 2 + 1};
    dictionary->strips = ceil_div(dictionary->bins, CELL_BINS);
    TRY(place_window(dictionary, recipe, period));

    TRY(ALLOCATE(dictionary->roots, size));
    TRY(ALLOCATE(dictionary->twiddles, dictionary->bins));
    for (Index k = 0; k < dictionary->bins; k++) {
        const Complex root = root_of_unity(k, size);
        dictionary->roots[(size - k) % size] = conjugate(root);
        dictionary->roots[k] = root;
        dictionary->twiddles[k] = narrow((Complex){(1 - root.im) / 2, -root.re / 2});
    }

    const Index complex_size = size % 2 == 0 ? size / 2 : size;
    TRY(mg_fft_create(&dictionary->forward, FFT_FORWARD_32, complex_size));
    return mg_fft_create(&dictionary->backward, FFT_BACKWARD, complex_size);
}

void mg_dictionary_done(Dictionary *dictionary) {
    mg_release(dictionary->window);
    mg_release(dictionary->window32);
    mg_release(dictionary->roots);
    mg_release(dictionary->twiddles);
    mg_fft_destroy(dictionary->forward);
    mg_fft_destroy(dictionary->backward);
}
