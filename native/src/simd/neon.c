#include "simd.h"

#ifdef MG_NEON

#include <arm_neon.h>

#define VECTOR static

typedef float32x4_t Floats;
typedef float64x2_t Doubles;
enum { FLOATS = 4, DOUBLES = 2 };

#define f_load vld1q_f32
#define f_store vst1q_f32
#define f_splat vdupq_n_f32
#define f_add vaddq_f32
#define f_sub vsubq_f32
#define f_mul vmulq_f32
#define f_madd(a, b, c) vfmaq_f32(c, a, b)
#define f_nmadd(a, b, c) vfmsq_f32(c, a, b)
#define f_max vmaxq_f32
#define f_largest vmaxvq_f32
#define f_swap vrev64q_f32
#define f_pair(re, im) vzip1q_f32(f_splat(re), f_splat(im))

VECTOR inline Floats f_reals(Floats pairs) { return vtrn1q_f32(pairs, pairs); }
VECTOR inline Floats f_imaginaries(Floats pairs) { return vtrn2q_f32(pairs, pairs); }
VECTOR inline Floats f_reverse(Floats pairs) { return vextq_f32(pairs, pairs, 2); }

VECTOR inline uint32_t lanes_set(uint32x4_t lanes) {
    static const uint32_t bits[FLOATS] = {1, 2, 4, 8};
    return vaddvq_u32(vandq_u32(lanes, vld1q_u32(bits)));
}
#define f_equal(a, b) lanes_set(vceqq_f32(a, b))
#define f_at_least(a, b) lanes_set(vcgeq_f32(a, b))

VECTOR inline void f_load_split(const float *pairs, Floats *re, Floats *im) {
    const float32x4x2_t split = vld2q_f32(pairs);
    *re = split.val[0];
    *im = split.val[1];
}
#define f_reorder(values) (values)

#define d_load vld1q_f64
#define d_store vst1q_f64
#define d_splat vdupq_n_f64
#define d_add vaddq_f64
#define d_sub vsubq_f64
#define d_mul vmulq_f64
#define d_madd(a, b, c) vfmaq_f64(c, a, b)
#define d_nmadd(a, b, c) vfmsq_f64(c, a, b)
#define d_max vmaxq_f64
#define d_abs vabsq_f64
#define d_store_floats(out, values) vst1_f32(out, vcvt_f32_f64(values))

#include "vector_loops.h"

const Simd mg_simd_neon = SIMD_TABLE("neon");

#endif
