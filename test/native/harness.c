#include "harness.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

char current_case[200];

void fail(const char *file, int line, const char *condition) {
    (void)fprintf(stderr, "%s:%d: expected %s\n%s\n", file, line, condition, current_case);
    _Exit(EXIT_FAILURE);
}

double random_value(void) {
    static uint32_t state = 2021;
    state = state * 1664525U + 1013904223U;
    return state / 2147483648.0 - 1;
}

int random_below(int bound) { return (int)((random_value() + 1) / 2 * bound); }

void *zeros(int64_t count, size_t size) {
    void *memory = calloc(count > 0 ? (size_t)count * size : 1, 1);
    CHECK(memory);
    return memory;
}

bool same_bits(const void *a, const void *b, int64_t count, size_t size) {
    return memcmp(a, b, (size_t)count * size) == 0;
}

double *bursts(int64_t length, int spacing) {
    enum { BURST = 400 };
    double *signal = zeros(length, sizeof *signal);
    for (int64_t start = 0; start < length; start += spacing) {
        const double amplitude = 1.2 + random_value();
        const double angle = 3 * random_value();
        for (int i = 0; i < BURST && start + i < length; i++) {
            signal[start + i] += amplitude * exp(-5.0 * i / BURST) * cos(angle * i);
        }
    }
    return signal;
}

int describe_small(dgtrealmp_parbuf *parbuf) {
    int status = dgtrealmp_setparbuf_errtoldb(parbuf, SMALL_TARGET);
    if (status == DGTREALMP_OK && dgtrealmp_getparbuf_dictno(parbuf) == 0) {
        status = dgtrealmp_parbuf_add_firwin(parbuf, "blackman", 0, 24, 48);
    }
    if (status == DGTREALMP_OK) status = dgtrealmp_parbuf_add_firwin(parbuf, "hann", 0, 48, 192);
    return status;
}

dgtrealmp_parbuf *small_parbuf(void) {
    dgtrealmp_parbuf *parbuf = NULL;
    OK(dgtrealmp_parbuf_init(&parbuf));
    OK(describe_small(parbuf));
    return parbuf;
}

static uint64_t digest(uint64_t hash, const void *items, int64_t count, size_t size) {
    for (int64_t i = 0; i < count; i++) {
        uint64_t item = 0;
        memcpy(&item, (const char *)items + (size_t)i * size, size);
        hash = ((hash << 29 | hash >> 35) ^ item) * 0x9e3779b97f4a7c15U;
    }
    return hash;
}

uint64_t fingerprint(dgtrealmp_state *state, double *fout, int64_t length) {
    dgtrealmp_atoms atoms;
    int64_t counts[3] = {dgtrealmp_get_status(state)};
    double errdb = 0;
    OK(dgtrealmp_get_atoms(state, &atoms));
    OK(dgtrealmp_get_numiters(state, &counts[1]));
    OK(dgtrealmp_get_numresets(state, &counts[2]));
    OK(dgtrealmp_get_errdb(state, &errdb));
    OK(dgtrealmp_get_approximation(state, fout));

    uint64_t hash = digest(0, counts, COUNT(counts), sizeof *counts);
    hash = digest(hash, &errdb, 1, sizeof errdb);
    hash = digest(hash, atoms.dictionary, atoms.count, sizeof *atoms.dictionary);
    hash = digest(hash, atoms.frame, atoms.count, sizeof *atoms.frame);
    hash = digest(hash, atoms.bin, atoms.count, sizeof *atoms.bin);
    hash = digest(hash, atoms.re, atoms.count, sizeof *atoms.re);
    hash = digest(hash, atoms.im, atoms.count, sizeof *atoms.im);
    return digest(hash, fout, length, sizeof *fout);
}
