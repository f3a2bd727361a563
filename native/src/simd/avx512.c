#include "simd.h"

#ifdef MG_X86

#include <immintrin.h>

#define VECTOR static TARGET("avx512f,avx2,fma")

typedef __m512 Floats;
typedef __m512d Doubles;
enum { FLOATS = 16, DOUBLES = 8 };

#define f_load _mm512_loadu_ps
#define f_store _mm512_storeu_ps
#define f_splat _mm512_set1_ps
#define f_add _mm512_add_ps
#define f_sub _mm512_sub_ps
#define f_mul _mm512_mul_ps
#define f_madd _mm512_fmadd_ps
#define f_nmadd _mm512_fnmadd_ps
#define f_max _mm512_max_ps
#define f_largest _mm512_reduce_max_ps
#define f_reals _mm512_moveldup_ps
#define f_imaginaries _mm512_movehdup_ps
#define f_swap(pairs) _mm512_permute_ps(pairs, 0xb1)
#define f_equal(a, b) _mm512_cmp_ps_mask(a, b, _CMP_EQ_OQ)
#define f_at_least(a, b) _mm512_cmp_ps_mask(a, b, _CMP_GE_OQ)
#define f_pair(re, im) _mm512_setr4_ps(re, im, re, im)

VECTOR inline Floats f_reverse(Floats pairs) {
    const __m512i backwards = _mm512_setr_epi64(7, 6, 5, 4, 3, 2, 1, 0);
    return _mm512_castpd_ps(_mm512_permutexvar_pd(backwards, _mm512_castps_pd(pairs)));
}

VECTOR inline void f_load_split(const float *pairs, Floats *re, Floats *im) {
    const __m512i even =
        _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30);
    const __m512i odd = _mm512_add_epi32(even, _mm512_set1_epi32(1));
    *re = _mm512_permutex2var_ps(f_load(pairs), even, f_load(pairs + FLOATS));
    *im = _mm512_permutex2var_ps(f_load(pairs), odd, f_load(pairs + FLOATS));
}
#define f_reorder(values) (values)

#define d_load _mm512_loadu_pd
#define d_store _mm512_storeu_pd
#define d_splat _mm512_set1_pd
#define d_add _mm512_add_pd
#define d_sub _mm512_sub_pd
#define d_mul _mm512_mul_pd
#define d_madd _mm512_fmadd_pd
#define d_nmadd _mm512_fnmadd_pd
#define d_max _mm512_max_pd
#define d_abs _mm512_abs_pd
#define d_store_floats(out, values) _mm256_storeu_ps(out, _mm512_cvtpd_ps(values))

#include "vector_loops.h"

const Simd mg_simd_avx512 = SIMD_TABLE("avx512");

#endif
