/* A vector of doubles and the few operations that C's operators do not give. This is the only file
 * that knows an instruction set. Every operation rounds as IEEE 754 says, so all sets with a fused
 * multiply-add give the same bits. */
#ifndef SHOAL_PHYSICS_SIMD_H
#define SHOAL_PHYSICS_SIMD_H

#include <stdbool.h>
#include <stdint.h>

/* The build defines FALLBACK for a kernel that should be quick to compile, not to run. */
#ifdef FALLBACK
#define INLINE static inline
#else
#define INLINE static inline __attribute__((always_inline))
#endif

#define RARELY(condition) __builtin_expect(!!(condition), 0)

#if defined(SIMD_avx512)
#define LANES 8
#elif defined(SIMD_avx2)
#define LANES 4
#else
#define LANES 2
#endif

typedef double vec __attribute__((vector_size(8 * LANES)));
typedef uint64_t vec_bits __attribute__((vector_size(8 * LANES)));

#if defined(SIMD_avx512)
#include <immintrin.h>
typedef __mmask8 mask;
INLINE vec vec_fma(vec a, vec b, vec c) { return _mm512_fmadd_pd(a, b, c); }
INLINE vec vec_fnma(vec a, vec b, vec c) { return _mm512_fnmadd_pd(a, b, c); }
INLINE vec vec_min(vec a, vec b) { return _mm512_min_pd(a, b); }
INLINE vec vec_max(vec a, vec b) { return _mm512_max_pd(a, b); }
INLINE vec root(vec a) { return _mm512_sqrt_pd(a); }
INLINE mask vec_less(vec a, vec b) { return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ); }
INLINE vec vec_choose(mask m, vec a, vec b) { return _mm512_mask_blend_pd(m, b, a); }
INLINE mask and_at_most(mask m, vec a, vec b) {
  return _mm512_mask_cmp_pd_mask(m, a, b, _CMP_LE_OQ);
}
INLINE mask equal(vec a, vec b) { return _mm512_cmp_pd_mask(a, b, _CMP_EQ_OQ); }
INLINE bool any(mask m) { return m != 0; }
INLINE bool all(mask m) { return _kortestc_mask8_u8(m, m); }
#define ALL_LANES ((mask)0xFF)

#elif defined(SIMD_avx2)
#include <immintrin.h>
typedef vec_bits mask;
INLINE vec vec_fma(vec a, vec b, vec c) { return _mm256_fmadd_pd(a, b, c); }
INLINE vec vec_fnma(vec a, vec b, vec c) { return _mm256_fnmadd_pd(a, b, c); }
INLINE vec vec_min(vec a, vec b) { return _mm256_min_pd(a, b); }
INLINE vec vec_max(vec a, vec b) { return _mm256_max_pd(a, b); }
INLINE vec root(vec a) { return _mm256_sqrt_pd(a); }
INLINE mask vec_less(vec a, vec b) { return (mask)_mm256_cmp_pd(a, b, _CMP_LT_OQ); }
INLINE vec vec_choose(mask m, vec a, vec b) { return _mm256_blendv_pd(b, a, (vec)m); }
INLINE mask and_at_most(mask m, vec a, vec b) { return m & (mask)_mm256_cmp_pd(a, b, _CMP_LE_OQ); }
INLINE mask equal(vec a, vec b) { return (mask)_mm256_cmp_pd(a, b, _CMP_EQ_OQ); }
INLINE bool any(mask m) { return _mm256_movemask_pd((vec)m) != 0; }
INLINE bool all(mask m) { return _mm256_movemask_pd((vec)m) == 0xF; }
#define ALL_LANES (~(mask){0})

#else
typedef vec_bits mask;
INLINE vec vec_fma(vec a, vec b, vec c) {
#ifdef __FP_FAST_FMA
  return (vec){__builtin_fma(a[0], b[0], c[0]), __builtin_fma(a[1], b[1], c[1])};
#else
  return a * b + c;
#endif
}
INLINE vec vec_fnma(vec a, vec b, vec c) { return vec_fma(-a, b, c); }
INLINE vec root(vec a) { return (vec){__builtin_sqrt(a[0]), __builtin_sqrt(a[1])}; }
INLINE mask vec_less(vec a, vec b) { return (mask)(a < b); }
INLINE vec vec_choose(mask m, vec a, vec b) { return (vec)((m & (mask)a) | (~m & (mask)b)); }
INLINE vec vec_min(vec a, vec b) { return vec_choose(vec_less(a, b), a, b); }
INLINE vec vec_max(vec a, vec b) { return vec_choose(vec_less(b, a), a, b); }
INLINE mask and_at_most(mask m, vec a, vec b) { return m & (mask)(a <= b); }
INLINE mask equal(vec a, vec b) { return (mask)(a == b); }
INLINE bool any(mask m) { return (m[0] | m[1]) != 0; }
INLINE bool all(mask m) { return (m[0] & m[1]) != 0; }
#define ALL_LANES (~(mask){0})
#endif

/* Compilers drop an addition of -0, but not from a fused multiply-add. */
INLINE vec add_product(vec a, vec b, vec c) {
  const bool is_nothing = ((vec_bits)c)[0] == UINT64_C(1) << 63;
  if (__builtin_constant_p(is_nothing) && is_nothing) return a * b;
  return vec_fma(a, b, c);
}

/* These take vectors and scalars alike. `lesser` and `greater` give b where either is NaN. */
#define VEC(x) ((x) - (vec){0})
#define mul_add(a, b, c) add_product(VEC(a), VEC(b), VEC(c)) /* c + a b */
#define mul_sub(a, b, c) vec_fnma(VEC(a), VEC(b), VEC(c))    /* c - a b */
#define lesser(a, b) vec_min(VEC(a), VEC(b))
#define greater(a, b) vec_max(VEC(a), VEC(b))
#define less(a, b) vec_less(VEC(a), VEC(b))
#define choose(m, a, b) vec_choose(m, VEC(a), VEC(b))

/* Keeps the compiler from loading a value again for each of its uses. */
INLINE vec in_register(vec a) {
#if defined(SIMD_avx512) || defined(SIMD_avx2)
  __asm__("" : "+v"(a));
#endif
  return a;
}

INLINE vec magnitude(vec a) { return (vec)((vec_bits)a & (UINT64_MAX >> 1)); }

/* a, but no larger in size than b; and the larger of the two sizes. */
#if defined(SIMD_avx512)
INLINE vec limit_size(vec a, vec b) { return _mm512_range_pd(a, b, 0x2); }
INLINE vec greater_size(vec a, vec b) { return _mm512_range_pd(a, b, 0xB); }
#else
INLINE vec limit_size(vec a, vec b) {
  return (vec)((vec_bits)lesser(magnitude(a), magnitude(b)) | ((vec_bits)a & ~(UINT64_MAX >> 1)));
}
INLINE vec greater_size(vec a, vec b) { return greater(magnitude(a), magnitude(b)); }
#endif

INLINE vec lane_numbers(void) {
  vec numbers = {0};
  for (int lane = 0; lane < LANES; lane++) numbers[lane] = lane;
  return numbers;
}

/* a^(-1/3) for a > 0. A third of the bit pattern guesses it to 4%, and Newton's method does the
 * rest. */
INLINE vec inverse_cube_root(vec a) {
  vec_bits third = (vec_bits)a >> 2;
  third += third >> 2;
  third += third >> 4;
  third += third >> 8;
  third += third >> 16;
  vec y = (vec)(0x553EF0FF289DD796U - third);
  for (int n = 0; n < 4; n++) y = mul_add(y * (1.0 / 3), mul_sub(a * y, y * y, 1.0), y);
  return y;
}

/* ln a for a normal a > 0. With a = 2^e m and m near 1, it is e ln 2 + 2 atanh((m - 1) / (m + 1)).
 */
INLINE vec logarithm(vec a) {
  const vec_bits biased = (vec_bits)(a * 1.4142135623730951) >> 52;
  const vec m = (vec)((vec_bits)a - ((biased - 1023) << 52));
  const vec e = (vec)(biased | (vec_bits)VEC(0x1p52)) - (0x1p52 + 1023);
  const vec s = (m - 1.0) / (m + 1.0), square = s * s;
  vec series = VEC(2.0 / 19);
  _Pragma("GCC unroll 9") for (int n = 17; n > 0; n -= 2) series = mul_add(series, square, 2.0 / n);
  return mul_add(0.6931471805599453, e, s * series);
}

#endif
