/* The constants of a sweep. The first few are known when a copy of the sweep is compiled, and since
 * everything is inlined, the branches on them and the loops over a fixed N cost nothing.
 *
 * The build defines FULL_FAMILY, HLLC and GENERAL as 0 or 1, and FIXED_ORDER for the copies of one
 * small N.
 */
#ifndef SHOAL_KERNEL_SCHEME_H
#define SHOAL_KERNEL_SCHEME_H

#include "kernel/kernel.h"
#include "kernel/simd.h"

/* The loops count i up through [begin, end). Those with a constant count must be unrolled, or their
 * arrays stay in memory; the others must not, or the code outgrows the instruction cache. */
#ifdef __clang__
#define UNROLLED _Pragma("clang loop unroll(full)")
#else
#define UNROLLED _Pragma("GCC unroll 16")
#endif

#ifdef FIXED_ORDER
enum {
  IS_SHORT = 1,
  HAS_MOMENTS = FIXED_ORDER > 0,
  UNKNOWNS = FIXED_ORDER < 2 ? 7 : 2 * FIXED_ORDER + 3
};
#define UNROLL UNROLLED
#else
enum { IS_SHORT = 0, HAS_MOMENTS = 1, UNKNOWNS = MAX_UNKNOWNS };
#define UNROLL
#endif

/* NOLINTBEGIN(bugprone-macro-parentheses): i is a name */
#define FOR(i, begin, end) UNROLL for (int i = (begin); i < (end); i++)
#define FOR_BOTH(i) UNROLLED for (int i = 0; i < 2; i++)
#define FOR_HEAD(i) UNROLLED for (int i = 0; i < 3; i++)
#if FULL_FAMILY
enum { ACTIVE = UNKNOWNS };
#define FOR_ACTIVE FOR
#else
enum { ACTIVE = 5 };
#define FOR_ACTIVE(i, begin, end) UNROLLED for (int i = (begin); i < (end); i++)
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

/* How the first moment enters a row of the table family: through its block, and through a first
 * column c alpha1 a_1 dh = c (alpha1 d(h a_1) - h alpha1 da_1). */
typedef struct {
  Coupling block;
  double held; /* of h alpha1 da_1 */
} FirstMoment;

INLINE FirstMoment first_moment(Coupling block, double column) {
  return (FirstMoment){{block.p + column, block.q, block.r + column}, -column};
}

typedef struct {
  bool full; /* FAMILY_FULL */
  bool terrain, second_order, is_stage;
  int order, unknowns; /* N and 2N + 3 */
  int active;          /* the leading unknowns that the matrix depends on */

  const Closure *closure;
  FirstMoment second, last; /* in row 2, and apart in row N unless that is the same */
  double gravity, half_gravity, dry_depth, viscosity, slip, speed_factor, shear_factor, twist;
  bool explicit_slip, implicit_slip, settles, restrains_shear, restrains_energy;
  bool has_last_row, is_twisted, has_tensor;

  /* A cell gathers a `load`, in which a y face counts twice its fluctuation, an x face `aspect`
   * times that and a source `source_load` times. It then changes by `step_weight` times its load.
   */
  double aspect, source_load, step_weight, dt, implicit_duration;
  vec *scratch;
} Scheme;

INLINE Scheme scheme_of(const Sweep *sweep, bool terrain, bool second_order) {
  const Closure *closure = sweep->closure;
#ifdef FIXED_ORDER
  const int order = FIXED_ORDER;
#else
  const int order = closure->order;
  if (order < SHORT_ORDERS || order > MAX_ORDER) __builtin_unreachable();
#endif
  const bool is_table = !FULL_FAMILY && order > 0,
             implicit_slip = sweep->viscosity > 0 && sweep->implicit;
  Coupling second = closure->below[2];
  double second_column = -2.0 / 3;
  if (order == 2) {
    const Coupling added = closure->last_row[1];
    second = (Coupling){second.p + added.p, second.q + added.q, second.r + added.r};
    second_column += closure->shear_column;
  }
  return (Scheme){.full = FULL_FAMILY,
                  .terrain = terrain,
                  .second_order = second_order,
                  .is_stage = sweep->is_stage,
                  .order = order,
                  .unknowns = 2 * order + 3,
                  .active = is_table ? 5 : 2 * order + 3,
                  .closure = closure,
                  .second = first_moment(second, second_column),
                  .last = first_moment(closure->last_row[1], closure->shear_column),
                  .gravity = sweep->gravity,
                  .half_gravity = sweep->gravity / 2,
                  .dry_depth = sweep->dry_depth,
                  .viscosity = sweep->viscosity,
                  .slip = sweep->slip,
                  .speed_factor = closure->speed_factor,
                  .shear_factor = __builtin_sqrt(closure->speed_factor),
                  .twist = closure->above[0].r - 1.0 / 3,
                  .explicit_slip = sweep->viscosity > 0 && !sweep->implicit,
                  .implicit_slip = implicit_slip,
                  .settles = terrain || (implicit_slip && !sweep->is_stage),
                  .implicit_duration = sweep->is_stage ? 0 : sweep->dt,
                  .restrains_shear = terrain && is_table && order >= 2,
                  .restrains_energy = terrain && sweep->restrains_energy,
                  .has_last_row = is_table && closure->has_last_row,
                  .has_tensor = FULL_FAMILY && closure->tensor,
                  .is_twisted = is_table && closure->above[0].r > 0.5,
                  .aspect = sweep->spacing[1] / sweep->spacing[0],
                  .source_load = -2 * sweep->spacing[1],
                  .step_weight = -0.5 * sweep->dt / sweep->spacing[1],
                  .dt = sweep->dt,
                  .scratch = (vec *)sweep->scratch};
}

/* Whether HLLC updates the velocity a_i, which the flow stretches, in place of h a_i. The table
 * family merely carries its higher h a_i along. */
INLINE bool is_stretched(const Scheme *scheme, int i) {
  return HLLC && (scheme->full ? i > 0 : i == 1);
}

/* The components of moment i along an axis and across it. Exchanging them turns A into B. */
INLINE int normal(int axis, int i) { return 1 + 2 * i + axis; }
INLINE int transverse(int axis, int i) { return 2 + 2 * i - axis; }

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

#endif
