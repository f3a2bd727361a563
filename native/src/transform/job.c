#include "job.h"

Index mg_padded_length(dgtrealmp_parbuf *parbuf, Index length) {
    if (parbuf->count == 0)
        return FAIL(&parbuf->message, DGTREALMP_ERROR_DICTIONARY,
                    "Expected at least one dictionary");
    /* Every hop and every FFT size divides the largest FFT size. */
    Index largest = 1;
    Index longest = 0;
    for (int w = 0; w < parbuf->count; w++) {
        largest = larger(largest, parbuf->recipes[w].fft_size);
        longest = larger(longest, parbuf->recipes[w].window_length);
    }
    /* With this much silence between the ends, no atom at one overlaps an atom at the other. */
    const Index silence = parbuf->settings.edges == DGTREALMP_EDGES_ZEROS ? 2 * longest : 0;
    if (length < 1 || length > MAX_LENGTH - silence) {
        return FAIL(&parbuf->message, DGTREALMP_ERROR_ARGUMENT,
                    "Expected a signal of 1 to %" PRId64 " samples, but received %s%" PRId64,
                    MAX_LENGTH - silence, length == 0 ? "an empty one of length " : "", length);
    }
    return round_up(length + silence, largest);
}
