/* The end of a cell's step: implicit friction, thin water, and what the next step must know. */
#ifndef SHOAL_KERNEL_UPDATE_H
#define SHOAL_KERNEL_UPDATE_H

#include <string.h>

#include "kernel/friction.h"
#include "kernel/thin.h"

/* `q` is `old` after `duration` of everything explicit. Complete it. `around` is NULL where no
 * water has moved. */
INLINE void settle_cell(const Scheme *scheme, const vec *old, const Surroundings *around, vec *q,
                        double duration, bool twice, const vec *manning) {
  const bool relaxes = scheme->implicit_slip || manning;

  if (scheme->terrain) restrain_draining(scheme, old, around, q);
  if (scheme->restrains_shear && around) restrain_shear(scheme, old, q);
  if (relaxes && twice) relax_twice(scheme, old, q, duration, manning);
  if (relaxes && !twice) relax(scheme, q, VEC(duration), manning);
  if (scheme->restrains_energy && around) restrain_energy(scheme, old, around, q);
  if (scheme->terrain) fade_thin_water(scheme, old, q);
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
  const vec excess = mul_sub(gap, magnitude(gap), critical_square(scheme, q));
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
