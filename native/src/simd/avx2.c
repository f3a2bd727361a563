#include "simd.h"

#ifdef MG_X86

#include <immintrin.h>

#define VECTOR static TARGET("avx2,fma")

typedef __m256 Floats;
typedef __m256d Doubles;
enum { FLOATS = 8, DOUBLES = 4 };

#define f_load _mm256_loadu_ps
#define f_store _mm256_storeu_ps
#define f_splat _mm256_set1_ps
#define f_add _mm256_add_ps
#define f_sub _mm256_sub_ps
#define f_mul _mm256_mul_ps
#define f_madd _mm256_fmadd_ps
#define f_nmadd _mm256_fnmadd_ps
#define f_max _mm256_max_ps
#define f_reals _mm256_moveldup_ps
#define f_imaginaries _mm256_movehdup_ps
#define f_swap(pairs) _mm256_permute_ps(pairs, 0xb1)
#define f_equal(a, b) _mm256_movemask_ps(_mm256_cmp_ps(a, b, _CMP_EQ_OQ))
#define f_at_least(a, b) _mm256_movemask_ps(_mm256_cmp_ps(a, b, _CMP_GE_OQ))
#define f_pair(re, im) _mm256_setr_ps(re, im, re, im, re, im, re, im)

#define PERMUTE_PAIRS(pairs, order)                                                                \
    _mm256_castpd_ps(_mm256_permute4x64_pd(_mm256_castps_pd(pairs), order))
#define f_reverse(pairs) PERMUTE_PAIRS(pairs, 0x1b)

VECTOR inline float f_largest(Floats values) {
    __m128 best = _mm_max_ps(_mm256_castps256_ps128(values), _mm256_extractf128_ps(values, 1));
    best = _mm_max_ps(best, _mm_movehl_ps(best, best));
    return _mm_cvtss_f32(_mm_max_ss(best, _mm_movehdup_ps(best)));
}

VECTOR inline void f_load_split(const float *pairs, Floats *re, Floats *im) {
    *re = _mm256_shuffle_ps(f_load(pairs), f_load(pairs + FLOATS), 0x88);
    *im = _mm256_shuffle_ps(f_load(pairs), f_load(pairs + FLOATS), 0xdd);
}
#define f_reorder(values) PERMUTE_PAIRS(values, 0xd8)

#define d_load _mm256_loadu_pd
#define d_store _mm256_storeu_pd
#define d_splat _mm256_set1_pd
#define d_add _mm256_add_pd
#define d_sub _mm256_sub_pd
#define d_mul _mm256_mul_pd
#define d_madd _mm256_fmadd_pd
#define d_nmadd _mm256_fnmadd_pd
#define d_max _mm256_max_pd
#define d_abs(values) _mm256_andnot_pd(d_splat(-0.0), values)
#define d_store_floats(out, values) _mm_storeu_ps(out, _mm256_cvtpd_ps(values))

#include "vector_loops.h"

const Simd mg_simd_avx2 = SIMD_TABLE("avx2");

#endif
