/* What the C tests share. A test is a program that ends at its first failed check. */
#ifndef HARNESS_H
#define HARNESS_H

#include "dgtrealmp.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

#define CHECK(condition) ((condition) ? (void)0 : fail(__FILE__, __LINE__, #condition))
#define OK(call) CHECK((call) == DGTREALMP_OK)

#ifdef __GNUC__
__attribute__((noreturn))
#endif
void fail(const char *file, int line, const char *condition);

/* Names the case at hand, for the report of a failure. */
#define CASE(...) ((void)snprintf(current_case, sizeof current_case, __VA_ARGS__))
extern char current_case[200];

/* From a fixed sequence: uniform in [−1, 1[, and from 0 to bound − 1. */
double random_value(void);
int random_below(int bound);

/* Zeros, with nothing to spare after them, so that a sanitizer sees any overrun. */
void *zeros(int64_t count, size_t size);

bool same_bits(const void *a, const void *b, int64_t count, size_t size);

/* With the dictionaries of small_parbuf, local order makes two segments of this. */
enum { LONG_SIGNAL = 1050001 };

/* Bursts of tones, one in every `spacing` samples. The caller frees it. */
double *bursts(int64_t length, int spacing);

/* Adds two short windows, and aims for SMALL_TARGET dB. */
enum { SMALL_DICTIONARIES = 2, SMALL_TARGET = -20 };
int describe_small(dgtrealmp_parbuf *parbuf);
dgtrealmp_parbuf *small_parbuf(void);

/* A digest of everything that a state says about its run; `fout` is scratch space. */
uint64_t fingerprint(dgtrealmp_state *state, double *fout, int64_t length);

#endif
