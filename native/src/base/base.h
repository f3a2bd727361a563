/* The numbers, and the little arithmetic, that the whole core shares. */
#ifndef MG_BASE_H
#define MG_BASE_H

#include "dgtrealmp.h"

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#ifdef _MSC_VER
#include <intrin.h>
#endif

/* Counts and positions. The limits in recipe.h keep the product of any two within range. */
typedef int64_t Index;
#define INDEX_MAX INT64_MAX

/* From `start` to before `end`. */
typedef struct {
    Index start, end;
} Interval;

enum { CACHE_LINE = 64 };

/* Not C99's complex types: MSVC lacks them, and their multiplication checks for NaN. */
typedef dgtrealmp_complex Complex;
typedef struct {
    float re, im;
} Complex32;

#define PI 3.14159265358979323846

#ifdef _MSC_VER
#define ALWAYS_INLINE __forceinline
#else
#define ALWAYS_INLINE inline __attribute__((always_inline))
#endif

/* Passes an error up to the caller. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        const int tried = (call);                                                                  \
        if (tried < 0) return tried;                                                               \
    } while (0)

static inline Index smaller(Index a, Index b) { return a < b ? a : b; }
static inline Index larger(Index a, Index b) { return a > b ? a : b; }

/* Division and remainder that round down, also for negative `a`. */
static inline Index floor_div(Index a, Index b) { return a / b - (a % b < 0); }
static inline Index ceil_div(Index a, Index b) { return -floor_div(-a, b); }
static inline Index modulo(Index a, Index b) { return a % b + (a % b < 0 ? b : 0); }
static inline Index round_up(Index a, Index b) { return ceil_div(a, b) * b; }

static inline Complex plus(Complex a, Complex b) { return (Complex){a.re + b.re, a.im + b.im}; }
static inline Complex minus(Complex a, Complex b) { return (Complex){a.re - b.re, a.im - b.im}; }
static inline Complex scaled(Complex a, double by) { return (Complex){a.re * by, a.im * by}; }
static inline Complex conjugate(Complex a) { return (Complex){a.re, -a.im}; }
static inline Complex times(Complex a, Complex b) {
    return (Complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
static inline bool is_zero(Complex value) { return value.re == 0 && value.im == 0; }
static inline double squared(Complex a) { return a.re * a.re + a.im * a.im; }
static inline float squared32(Complex32 a) { return a.re * a.re + a.im * a.im; }
static inline Complex32 narrow(Complex a) { return (Complex32){(float)a.re, (float)a.im}; }
static inline Complex widen(Complex32 a) { return (Complex){a.re, a.im}; }

static inline float sum_of_squares(const Complex32 values[], int count) {
    float sum = 0;
    for (int i = 0; i < count; i++) sum += squared32(values[i]);
    return sum;
}

/* A hash, whose upper bits depend on all of the key's. */
static inline uint64_t scrambled(uint64_t key) {
    const uint64_t golden = UINT64_C(0x9e3779b97f4a7c15);
    const uint64_t mixed = key * golden;
    return (mixed ^ mixed >> 32) * golden;
}

/* The place of the lowest bit that is set. There must be one. */
static inline int lowest_bit(uint64_t bits) {
#ifdef _MSC_VER
    unsigned long place;
    _BitScanForward64(&place, bits);
    return (int)place;
#else
    return __builtin_ctzll(bits);
#endif
}

/* The bits of a float that is not negative rise with it, nearly as its logarithm does. */
enum { MANTISSA_BITS = 23 };
static inline int32_t bits_of(float value) {
    int32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}
static inline float float_of(int32_t bits) {
    float value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* exp(2πi·k/n), exactly real where it should be. */
static inline Complex root_of_unity(Index k, Index n) {
    if (2 * k == n) return (Complex){-1, 0};
    const double angle = 2 * PI * (double)k / (double)n;
    return (Complex){cos(angle), sin(angle)};
}

static inline double from_decibels(double decibels) { return pow(10, decibels / 10); }
static inline double to_decibels(double ratio) { return 10 * log10(ratio); }

#endif
