/* Keeping the largest speeds and the least depth while the cells pass, for the next step's rule. */
#ifndef SHOAL_SWEEP_TALLY_H
#define SHOAL_SWEEP_TALLY_H

#include <string.h>

#include "physics/face_state.h"
#include "sweep/kernel.h"

/* A Tally in registers. */
typedef struct {
  vec speed[2], least_depth, total;
  vec floor[2];    /* no lower speed can be the largest */
  vec lane_length; /* the cells of the block in each lane */
} OpenTally;

/* The margin is beyond round-off, so the largest speed is found in whatever order cells come. */
INLINE void raise_floor(OpenTally *tally, int axis) {
  tally->floor[axis] = greater(tally->speed[axis] * (1 - 1e-13), tally->floor[axis]);
}

INLINE OpenTally tally_open(const Layout *layout, const Tally *from) {
  OpenTally tally = {
      .lane_length = lesser(mul_sub((double)layout->columns, lane_numbers(), (double)layout->nx),
                            (double)layout->columns)};
  memcpy(&tally.speed[0], from->speed[0], sizeof(vec));
  memcpy(&tally.speed[1], from->speed[1], sizeof(vec));
  memcpy(&tally.least_depth, from->least_depth, sizeof(vec));
  memcpy(&tally.total, from->total, sizeof(vec));
  FOR_BOTH(axis) {
    tally.floor[axis] = VEC(from->floor[axis]);
    raise_floor(&tally, axis);
  }
  return tally;
}

INLINE void tally_close(const OpenTally *tally, Tally *to) {
  memcpy(to->speed[0], &tally->speed[0], sizeof(vec));
  memcpy(to->speed[1], &tally->speed[1], sizeof(vec));
  memcpy(to->least_depth, &tally->least_depth, sizeof(vec));
  memcpy(to->total, &tally->total, sizeof(vec));
}

/* Those of the lanes where |u| + sqrt(g h + m) <= floor, without a division or a root. */
INLINE mask stays_below(const Scheme *scheme, int axis, const vec *q, Higher higher, vec floor,
                        mask lanes) {
  const vec margin = mul_add(floor, q[0], -magnitude(q[normal(axis, 0)]));
  const vec excess = mul_sub(margin, magnitude(margin), critical_square(scheme, q));
  return and_at_most(lanes, add_shear_square(scheme, axis, q, higher, VEC(1.0), excess), VEC(0.0));
}

/* Add moment i to a sum that is finite only if the moments from 2 up are. */
INLINE vec add_to_witness(Pair moment, int i, vec sum) {
  return i < 2 ? sum : mul_add(moment.n, moment.t, sum);
}

INLINE vec finite_witness(const Scheme *scheme, const vec *q) {
  vec sum = VEC(-0.0);
  FOR(i, 2, scheme->order + 1) sum = add_to_witness(pair(0, q, i), i, sum);
  return sum;
}

/* Most cells set no record, and change nothing. A value that is not finite fails one of the tests
 * for that: those of the speeds, or through `witness`, the sum above, that of the depth. `west` is
 * the column before, which has been tallied unless it is a ghost. */
INLINE void tally_cell(const Scheme *scheme, const vec *q, const vec *west, vec witness, int column,
                       OpenTally *tally) {
  const vec least =
      scheme->order < 2 ? tally->least_depth : mul_add(witness, 0.0, tally->least_depth);
  const mask deep = and_at_most(ALL_LANES, least, q[0]);
  mask calm = deep;
  const HigherSums fluxes = higher_sums(scheme, q);
  FOR_BOTH(axis) calm = stays_below(scheme, axis, q, fluxes.along[axis], tally->floor[axis], calm);
  if (!RARELY(!all(calm))) return;

  /* On a rank of uniform water every cell has the largest speed. */
  mask repeats = less(0.0, (double)column);
  FOR_ACTIVE(f, 0, scheme->active) repeats &= equal(q[f], west[f]);
  calm |= repeats & deep;
  if (all(calm)) return;

  const mask inside = less((double)column, tally->lane_length), fast = inside & ~calm;
  tally->least_depth = choose(inside, lesser(q[0], tally->least_depth), tally->least_depth);
  vec total = witness;
  FOR_ACTIVE(f, 0, scheme->active) total += q[f];
  tally->total += choose(inside, total, 0.0);
  if (!any(fast)) return;
  const vec per_depth = 1.0 / greater(q[0], scheme->dry_depth);
  FOR_BOTH(axis) {
    const vec speed = choose(fast, wave_speed(scheme, axis, q, per_depth), 0.0);
    tally->speed[axis] = greater(speed, tally->speed[axis]);
    raise_floor(tally, axis);
  }
}

#endif
