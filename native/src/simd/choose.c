/* Picks the inner loops for the CPU at hand. */
#include "simd.h"

#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <windows.h>
#endif

#ifdef MG_X86

#ifdef _MSC_VER
#include <intrin.h>
static void identify(unsigned leaf, unsigned answer[4]) { __cpuidex((int *)answer, leaf, 0); }
static uint64_t saved_registers(void) { return _xgetbv(0); }
#else
#include <cpuid.h>
static void identify(unsigned leaf, unsigned answer[4]) {
    __get_cpuid_count(leaf, 0, &answer[0], &answer[1], &answer[2], &answer[3]);
}
static uint64_t saved_registers(void) {
    uint32_t low = 0;
    uint32_t high = 0;
    __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return low;
}
#endif

static const Simd *const sets[] = {&mg_simd_avx512, &mg_simd_avx2, &mg_simd_portable};

static bool has(uint64_t flags, uint64_t wanted) { return (flags & wanted) == wanted; }

/* The CPU must have the instructions, and the system must save their registers. */
static int best_set(void) {
    enum { FMA = 1 << 12, XGETBV = 1 << 27, AVX = 1 << 28, AVX2 = 1 << 5, AVX512F = 1 << 16 };
    enum { YMM_STATE = 0x06, ZMM_STATE = 0xe6 };
    unsigned basic[4] = {0};
    unsigned extended[4] = {0};
    identify(1, basic);
    if (!has(basic[2], FMA | XGETBV | AVX)) return 2;
    identify(7, extended);
    if (!has(extended[1], AVX2) || !has(saved_registers(), YMM_STATE)) return 2;
    return has(extended[1], AVX512F) && has(saved_registers(), ZMM_STATE) ? 0 : 1;
}

#else

#ifdef MG_NEON
static const Simd *const sets[] = {&mg_simd_neon, &mg_simd_portable};
#else
static const Simd *const sets[] = {&mg_simd_portable};
#endif

static int best_set(void) { return 0; }

#endif

enum { SETS = sizeof sets / sizeof sets[0] };

const Simd *mg_simd_available(int index) {
    index += best_set();
    return index < SETS ? sets[index] : NULL;
}

const Simd *mg_simd_choose(void) {
#ifdef _WIN32
    /* There, getenv does not see what Node has put in process.env. */
    char cap[16] = "";
    GetEnvironmentVariableA("MULTIGABOR_SIMD", cap, sizeof cap);
#else
    const char *cap = getenv("MULTIGABOR_SIMD");
    if (!cap) cap = "";
#endif
    const int best = best_set();
    for (int i = best; i < SETS; i++) {
        if (strcmp(cap, sets[i]->name) == 0) return sets[i];
    }
    return sets[best];
}

const char *dgtrealmp_simd_name(void) { return mg_simd_choose()->name; }
