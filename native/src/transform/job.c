#include "job.h"

Index mg_padded_length(dgtrealmp_parbuf *parbuf, Index length) {
    if (parbuf->count == 0)
        return FAIL(&parbuf->message, DGTREALMP_ERROR_DICTIONARY,
                    "Expected at least one dictionary");
    if (length < 1 || length > MAX_LENGTH) {
        return FAIL(&parbuf->message, DGTREALMP_ERROR_ARGUMENT,
                    "Expected a signal of 1 to %" PRId64 " samples, but received %s%" PRId64,
                    MAX_LENGTH, length == 0 ? "an empty one of length " : "", length);
    }
    /* Every hop and every FFT size divides the largest FFT size. */
    Index largest = 1;
    for (int w = 0; w < parbuf->count; w++) largest = larger(largest, parbuf->recipes[w].fft_size);
    return round_up(length, largest);
}
