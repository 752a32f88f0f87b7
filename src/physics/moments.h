/* The moments a_i as pairs of components, and loops over them.
 *
 * The build defines FIXED_ORDER for the kernels of one small N. A family's header, which a kernel
 * includes first, defines LINEARISED. */
#ifndef SHOAL_PHYSICS_MOMENTS_H
#define SHOAL_PHYSICS_MOMENTS_H

#include "model/fields.h"
#include "physics/simd.h"

#ifndef LINEARISED
#error "include a family's header first"
#endif

/* The loops count i up through [begin, end). Those with a constant count must be unrolled, or their
 * arrays stay in memory; the others must not, or the code outgrows the instruction cache. */
#if defined(FALLBACK)
#define UNROLLED
#elif defined(__clang__)
#define UNROLLED _Pragma("clang loop unroll(full)")
#else
#define UNROLLED _Pragma("GCC unroll 16")
#endif

#ifdef FIXED_ORDER
enum {
  IS_SHORT = 1,
  HAS_MOMENTS = FIXED_ORDER > 0,
  UNKNOWNS = FIELD_COUNT(FIXED_ORDER + (FIXED_ORDER < 2) * 2)
};
#define UNROLL UNROLLED
#else
enum { IS_SHORT = 0, HAS_MOMENTS = 1, UNKNOWNS = MAX_UNKNOWNS };
#define UNROLL
#endif

enum { MOMENTS = UNKNOWNS / 2 + 3 }; /* room for the moments, in fours */

/* NOLINTBEGIN(bugprone-macro-parentheses): i is a name */
#define FOR(i, begin, end) UNROLL for (int i = (begin); i < (end); i++)
#define FOR_BOTH(i) UNROLLED for (int i = 0; i < 2; i++)
#define FOR_THREE(i) UNROLLED for (int i = 0; i < 3; i++)

/* The leading unknowns are those of h, a_0 and a_1, which a face holds in registers. The active
 * ones are those on which the matrix depends. */
enum { LEADING = FIELD_COUNT(1) };
#define FOR_FEW(i, begin, end) UNROLLED for (int i = (begin); i < (end); i++)
#if LINEARISED
#define FOR_ACTIVE FOR_FEW
#else
#define FOR_ACTIVE FOR
#endif

/* Run a block for i = 1..N. Moments 1, 2 and N have terms of their own, and get their own copies.
 * The others go in twos, as what they hand on then returns to the same registers. */
#ifdef FIXED_ORDER
#define FOR_MOMENTS(i, ...) FOR(i, 1, scheme->order + 1) __VA_ARGS__
#else
#define WITH(i, value, ...) \
  do {                      \
    const int i = (value);  \
    __VA_ARGS__             \
  } while (0)
#define FOR_MOMENTS(i, ...)                             \
  do {                                                  \
    WITH(i, 1, __VA_ARGS__);                            \
    WITH(i, 2, __VA_ARGS__);                            \
    int odd = 3;                                        \
    for (; odd + 1 < scheme->order; odd += 2) {         \
      WITH(i, odd, __VA_ARGS__);                        \
      WITH(i, odd + 1, __VA_ARGS__);                    \
    }                                                   \
    if (odd < scheme->order) WITH(i, odd, __VA_ARGS__); \
    WITH(i, scheme->order, __VA_ARGS__);                \
  } while (0)
#endif
/* NOLINTEND(bugprone-macro-parentheses) */

/* The components of moment i along an axis and across it. Exchanging them turns A into B. */
INLINE int normal(int axis, int i) { return field_of(i, axis); }
INLINE int transverse(int axis, int i) { return field_of(i, 1 - axis); }

typedef struct {
  vec n, t;
} Pair;

/* The one zero that costs nothing to add. */
#define NO_PAIR ((Pair){VEC(-0.0), VEC(-0.0)})

INLINE Pair pair_sum(Pair a, Pair b) { return (Pair){a.n + b.n, a.t + b.t}; }

INLINE Pair pair_negated(Pair a) { return (Pair){-a.n, -a.t}; }

INLINE Pair pair_times(vec factor, Pair a) { return (Pair){factor * a.n, factor * a.t}; }

INLINE Pair add_multiple(Pair sum, vec factor, Pair a) {
  return (Pair){mul_add(factor, a.n, sum.n), mul_add(factor, a.t, sum.t)};
}

INLINE Pair pair(int axis, const vec *values, int i) {
  return (Pair){values[normal(axis, i)], values[transverse(axis, i)]};
}

INLINE void put_pair(int axis, vec *values, int i, Pair value) {
  values[normal(axis, i)] = value.n;
  values[transverse(axis, i)] = value.t;
}

INLINE vec size_square(Pair a) { return mul_add(a.n, a.n, a.t * a.t); }

#endif
