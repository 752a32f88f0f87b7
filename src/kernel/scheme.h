/* The constants of a sweep. The first few are known when a copy of the sweep is compiled, and since
 * everything is inlined, the branches on them and the loops over a fixed N cost nothing. */
#ifndef SHOAL_KERNEL_SCHEME_H
#define SHOAL_KERNEL_SCHEME_H

#include "kernel/kernel.h"
#include "kernel/simd.h"

#ifdef FIXED_ORDER
enum { UNKNOWNS = 2 * FIXED_ORDER + 3 < 7 ? 7 : 2 * FIXED_ORDER + 3 };
#define UNROLL _Pragma("GCC unroll 16")
#else
enum { UNKNOWNS = MAX_UNKNOWNS };
#define UNROLL
#endif

/* FOR(i, a, b) counts i up through [a, b). */
#define FOR(i, begin, end) UNROLL for (int i = (begin); i < (end); i++) /* NOLINT: i is a name */

typedef struct {
  bool full; /* FAMILY_FULL */
  bool terrain, second_order;
  int order, unknowns; /* N and 2N + 3 */
  int active;          /* the leading unknowns that the matrix depends on */
  int flux_rows;       /* the leading rows that have a flux */

  const Closure *closure;
  double gravity, dry_depth, viscosity, slip;
  bool explicit_slip, implicit_slip, restrains_shear;

  /* A cell gathers a `load`, in which a y face counts twice its fluctuation and an x face
   * `aspect` times that. It then changes by dt * load_rate * load. */
  double aspect, load_rate, dt;
} Scheme;

INLINE Scheme scheme_of(const Sweep *sweep, bool full, bool terrain, bool second_order) {
#ifdef FIXED_ORDER
  const int order = FIXED_ORDER;
#else
  const int order = sweep->closure->order;
  if (order < 0) __builtin_unreachable();
#endif
  const int unknowns = 2 * order + 3;
  return (Scheme){.full = full,
                  .terrain = terrain,
                  .second_order = second_order,
                  .order = order,
                  .unknowns = unknowns,
                  .active = full || order == 0 ? unknowns : 5,
                  .flux_rows = full ? unknowns : 3,
                  .closure = sweep->closure,
                  .gravity = sweep->gravity,
                  .dry_depth = sweep->dry_depth,
                  .viscosity = sweep->viscosity,
                  .slip = sweep->slip,
                  .explicit_slip = sweep->viscosity > 0 && !sweep->implicit,
                  .implicit_slip = sweep->viscosity > 0 && sweep->implicit,
                  .restrains_shear = terrain && !full && order >= 2 && sweep->has_fronts,
                  .aspect = sweep->spacing[1] / sweep->spacing[0],
                  .load_rate = -0.5 / sweep->spacing[1],
                  .dt = sweep->dt};
}

/* The components of moment i along an axis and across it. Exchanging them turns A into B. */
INLINE int normal(int axis, int i) { return 1 + 2 * i + axis; }
INLINE int transverse(int axis, int i) { return 2 + 2 * i - axis; }

/* Scratch memory has, for each column, what its last cell hands to the next row, and at second
 * order 1/h in three rows. */
enum { PENDING_SPEED, PENDING_PER_DEPTH, PENDING_LOAD, INVERSE_ROWS = 3 };
INLINE int pending_size(int unknowns, bool second_order) {
  return PENDING_LOAD + (second_order ? 2 : 1) * unknowns;
}

#endif
