/* The end of a cell's step: implicit friction, thin water, and what the next step must know. */
#ifndef SHOAL_KERNEL_UPDATE_H
#define SHOAL_KERNEL_UPDATE_H

#include <string.h>

#include "kernel/friction.h"

/* Round-off can leave an emptied cell a hair below zero. Anything more is a failure, and stays. */
INLINE vec round_to_dry(const Scheme *scheme, vec depth, vec old_depth) {
  const vec slack = mul_add(-1e-13, old_depth, -1e-10 * scheme->dry_depth);
  return choose(less(depth, slack), depth, greater(0.0, depth));
}

/* A dry cell keeps its water but not its momentum. The moments also fade where the cell is nearly
 * dry, or where most of its water came in this step: a front would amplify them from cell to cell.
 */
INLINE void fade_thin_water(const Scheme *scheme, vec *q, vec old_depth) {
  const mask wet = less(scheme->dry_depth, q[0]);
  FOR(f, 1, scheme->unknowns) q[f] = choose(wet, q[f], 0.0);
  const mask fades = wet & (less(q[0], 100 * scheme->dry_depth) | less(4.0 * old_depth, q[0]));
  if (!RARELY(any(fades))) return;
  const vec fade =
      choose(fades, lesser(q[0] * (0.01 / scheme->dry_depth), 4.0 * old_depth / q[0]), 1.0);
  FOR(f, 3, scheme->unknowns) q[f] *= fade;
}

/* The forces of a step act on the water that a cell had. Where most of it has left, the rest is to
 * change its velocities only as if half had stayed, or a last drop would take the whole impulse. */
INLINE void restrain_draining(const Scheme *scheme, const vec *old, vec *q) {
  const mask drains = less(q[0] + q[0], old[0]);
  if (!RARELY(any(drains))) return;
  q[0] = choose(drains, round_to_dry(scheme, q[0], old[0]), q[0]);
  const vec kept = q[0] * inverse_depth(scheme, old[0]);
  FOR(f, 1, scheme->unknowns)
  q[f] = choose(drains, kept * mul_add(2.0, mul_sub(kept, old[f], q[f]), old[f]), q[f]);
}

/* h^2 sum |a_i|^2 5 / (2i + 1) over i >= 2 */
INLINE vec higher_energy(const Scheme *scheme, const vec *q) {
  vec energy = VEC(-0.0);
  FOR(i, 2, scheme->order + 1) {
    const Pair moment = pair(0, q, i);
    energy += mul_add(moment.n, moment.n, moment.t * moment.t) * (5.0 / (2 * i + 1));
  }
  return energy;
}

/* The table family carries h a_i, for i >= 2, along with the flow, but does not thin it out as the
 * water spreads. So where the depth tends to zero these a_i grow as 1/h, and in the end drive a_1
 * and the speeds without bound. Let transport raise their energy no further than that of |a_2| =
 * sqrt(g h + |a_1|^2) / 2, below which a_1 falls faster than the wave speed in a rarefaction; and
 * where it is higher already, let it fall with the depth. */
INLINE void restrain_shear(const Scheme *scheme, const vec *old, vec *q) {
  const vec energy = higher_energy(scheme, q),
            room = 0.25 * (celerity_square(scheme, q) * (q[0] * q[0]));
  if (!RARELY(any(less(room, energy)))) return;
  vec allowed = mul_add(0.25, mul_add(q[3], q[3], q[4] * q[4]), room);
  const vec old_energy = higher_energy(scheme, old);
  const vec growth = q[0] / greater(old[0], scheme->dry_depth);
  allowed = greater(allowed, old_energy * growth * growth * lesser(growth, 1.0));
  const vec scale = choose(less(allowed, energy), root(allowed / energy), 1.0);
  FOR(f, 5, scheme->unknowns) q[f] *= scale;
}

/* `q` is `old` after `duration` of everything explicit. Complete it. */
INLINE void settle_cell(const Scheme *scheme, const vec *old, vec *q, double duration, bool twice,
                        const vec *manning) {
  const bool relaxes = scheme->implicit_slip || manning;

  if (scheme->terrain) restrain_draining(scheme, old, q);
  if (scheme->restrains_shear) restrain_shear(scheme, old, q);
  if (relaxes && twice) relax_twice(scheme, old, q, duration, manning);
  if (relaxes && !twice) relax(scheme, q, VEC(duration), manning);
  if (scheme->terrain) fade_thin_water(scheme, q, old[0]);
}

/* A Tally in registers. */
typedef struct {
  vec speed[2], least_depth, total;
  vec floor[2];    /* no lower speed can be the largest */
  vec lane_length; /* the cells of the block in each lane */
} Survey;

/* The margin is beyond round-off, so the largest speed is found in whatever order cells come. */
INLINE void raise_floor(Survey *survey, int axis) {
  survey->floor[axis] = greater(survey->speed[axis] * (1 - 1e-13), survey->floor[axis]);
}

INLINE Survey survey_open(const Sweep *sweep) {
  const Layout *layout = &sweep->state.layout;
  Survey survey = {.lane_length =
                       lesser(mul_sub((double)layout->columns, lane_numbers(), (double)layout->nx),
                              (double)layout->columns)};
  memcpy(&survey.speed[0], sweep->tally.speed[0], sizeof(vec));
  memcpy(&survey.speed[1], sweep->tally.speed[1], sizeof(vec));
  memcpy(&survey.least_depth, sweep->tally.least_depth, sizeof(vec));
  memcpy(&survey.total, sweep->tally.total, sizeof(vec));
  FOR_BOTH(axis) {
    survey.floor[axis] = VEC(sweep->speed_floor[axis]);
    raise_floor(&survey, axis);
  }
  return survey;
}

INLINE void survey_close(const Survey *survey, Tally *tally) {
  memcpy(tally->speed[0], &survey->speed[0], sizeof(vec));
  memcpy(tally->speed[1], &survey->speed[1], sizeof(vec));
  memcpy(tally->least_depth, &survey->least_depth, sizeof(vec));
  memcpy(tally->total, &survey->total, sizeof(vec));
}

/* Those of the lanes where |u| + sqrt(g h + m) <= floor, without a division or a root. */
INLINE mask stays_below(const Scheme *scheme, int axis, const vec *q, vec floor, mask lanes) {
  const vec gap = mul_add(floor, q[0], -magnitude(q[normal(axis, 0)]));
  const vec excess = mul_sub(gap, magnitude(gap), celerity_square(scheme, q) * (q[0] * q[0]));
  return and_at_most(lanes, add_shear_square(scheme, axis, q, VEC(1.0), excess), VEC(0.0));
}

/* Add moment i to a sum that is finite only if the moments from 2 up are. */
INLINE vec add_higher(Pair moment, int i, vec sum) {
  return i < 2 ? sum : mul_add(moment.n, moment.t, sum);
}

INLINE vec higher_sum(const Scheme *scheme, const vec *q) {
  vec sum = VEC(-0.0);
  FOR(i, 2, scheme->order + 1) sum = add_higher(pair(0, q, i), i, sum);
  return sum;
}

/* Most cells set no record, and change nothing. A value that is not finite fails one of the tests
 * for that: those of the speeds, or through `higher`, the sum above, that of the depth. `west` is
 * the column before, which has been surveyed unless it is a ghost. */
INLINE void survey_cell(const Scheme *scheme, const vec *q, const vec *west, vec higher, int column,
                        Survey *survey) {
  const vec least =
      scheme->order < 2 ? survey->least_depth : mul_add(higher, 0.0, survey->least_depth);
  const mask deep = and_at_most(ALL_LANES, least, q[0]);
  mask calm = deep;
  FOR_BOTH(axis) calm = stays_below(scheme, axis, q, survey->floor[axis], calm);
  if (!RARELY(!all(calm))) return;

  /* On a rank of uniform water every cell has the largest speed. */
  mask repeats = less(0.0, (double)column);
  FOR_ACTIVE(f, 0, scheme->active) repeats &= equal(q[f], west[f]);
  calm |= repeats & deep;
  if (all(calm)) return;

  const mask inside = less((double)column, survey->lane_length), fast = inside & ~calm;
  survey->least_depth = choose(inside, lesser(q[0], survey->least_depth), survey->least_depth);
  vec total = higher;
  FOR_ACTIVE(f, 0, scheme->active) total += q[f];
  survey->total += choose(inside, total, 0.0);
  if (!any(fast)) return;
  const vec per_depth = 1.0 / greater(q[0], scheme->dry_depth);
  FOR_BOTH(axis) {
    const vec speed = choose(fast, wave_speed(scheme, axis, q, per_depth), 0.0);
    survey->speed[axis] = greater(speed, survey->speed[axis]);
    raise_floor(survey, axis);
  }
}

#endif
