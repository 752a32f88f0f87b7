/* The rules for thin water, at the end of a cell's step. Each reads only the cell and its four
 * neighbours. On level ground none acts unless the cell was thin or shooting, so until one may be
 * the sweep for a flat bed can leave them out. */
#ifndef SHOAL_PHYSICS_THIN_H
#define SHOAL_PHYSICS_THIN_H

#include <math.h>

#include "physics/face_state.h"

/* What lies around a cell, by axis; index 0 is the lower side. */
typedef struct {
  const vec *rise[2][2];      /* of the bed, across its faces */
  const vec *bernoulli[2][2]; /* see bernoulli_of; of the neighbours before the step */
} Surroundings;

/* Nearly dry, or far shallower than its velocities are fast. */
INLINE mask is_thin(const Scheme *scheme, const vec *q) {
  vec motion = size_square(pair(0, q, 0));
  if (scheme->order > 0) motion += size_square(pair(0, q, 1));
  return less(q[0], THIN_DEPTHS * scheme->dry_depth) |
         less(THIN_FROUDE * THIN_FROUDE * critical_square(scheme, q), motion);
}

INLINE mask is_sloping(const Surroundings *around) {
  vec steps = VEC(-0.0);
  FOR_BOTH(axis) steps += magnitude(*around->rise[axis][0]) + magnitude(*around->rise[axis][1]);
  return less(0.0, steps);
}

/* Round-off can leave an emptied cell a hair below zero. Anything more is a failure, and stays. */
INLINE vec round_to_dry(const Scheme *scheme, vec depth, vec old_depth) {
  const vec slack = mul_add(-1e-13, old_depth, -1e-10 * scheme->dry_depth);
  return choose(less(depth, slack), depth, greater(0.0, depth));
}

/* A dry cell keeps its water but not its momentum, and the moments fade where it is nearly dry.
 * Under LLF they also do where most of a thin cell's water came in this step: a front would amplify
 * them from cell to cell. */
INLINE void fade_thin_water(const Scheme *scheme, const vec *old, vec *q) {
  const mask wet = less(scheme->dry_depth, q[0]);
  FOR(f, 1, scheme->unknowns) q[f] = choose(wet, q[f], 0.0);
  const mask nearly_dry = less(q[0], 100 * scheme->dry_depth),
             floods = HLLC ? (mask){0} : less(4.0 * old[0], q[0]);
  if (scheme->order == 0 || !RARELY(any(wet & (nearly_dry | floods)))) return;
  const vec renewed =
      HLLC ? VEC(1.0) : choose(floods & is_thin(scheme, old), 4.0 * old[0] / q[0], 1.0);
  const vec fade = choose(wet, lesser(q[0] * (0.01 / scheme->dry_depth), renewed), 1.0);
  FOR(f, 3, scheme->unknowns) q[f] *= fade;
}

/* The forces of a step act on the water that a cell had. Where most of it has left, the rest is to
 * change its velocities only as if half had stayed, or a last drop would take the whole impulse. */
INLINE void restrain_draining(const Scheme *scheme, const vec *old, const Surroundings *around,
                              vec *q) {
  mask drains = less(q[0] + q[0], old[0]);
  if (!RARELY(any(drains))) return;
  q[0] = choose(drains, round_to_dry(scheme, q[0], old[0]), q[0]);
  if (!around) return;
  drains &= is_thin(scheme, old) | is_sloping(around);
  const vec kept = q[0] * inverse_depth(scheme, old[0]);
  FOR(f, 1, scheme->unknowns)
  q[f] = choose(drains, kept * mul_add(2.0, mul_sub(kept, old[f], q[f]), old[f]), q[f]);
}

/* h^2 sum |a_i|^2 5 / (2i + 1) over i >= 2 */
INLINE vec higher_energy(const Scheme *scheme, const vec *q) {
  vec energy = VEC(-0.0);
  FOR(i, 2, scheme->order + 1) energy += size_square(pair(0, q, i)) * (5.0 / (2 * i + 1));
  return energy;
}

/* The table family carries h a_i, for i >= 2, along with the flow, but does not thin it out as the
 * water spreads. So where the depth tends to zero these a_i grow as 1/h, and in the end drive a_1
 * and the speeds without bound. In thin or shooting water, let transport raise their energy no
 * further than that of |a_2| = sqrt(g h + |a_1|^2) / 2, below which a_1 falls faster than the wave
 * speed in a rarefaction; and where it is higher already, let it fall with the depth. */
INLINE void restrain_shear(const Scheme *scheme, const vec *old, vec *q) {
  const vec energy = higher_energy(scheme, q), room = 0.25 * critical_square(scheme, q);
  if (!RARELY(any(less(room, energy)))) return;
  vec allowed = mul_add(0.25, size_square(pair(0, q, 1)), room);
  const vec old_energy = higher_energy(scheme, old);
  const vec growth = q[0] / greater(old[0], scheme->dry_depth);
  allowed = greater(allowed, old_energy * growth * growth * lesser(growth, 1.0));
  const mask shoots = less(SHOOTING_FROUDE * SHOOTING_FROUDE * critical_square(scheme, old),
                           size_square(pair(0, old, 0)));
  const vec scale =
      choose(less(allowed, energy) & (shoots | is_thin(scheme, old)), root(allowed / energy), 1.0);
  FOR(f, field_of(2, 0), scheme->unknowns) q[f] *= scale;
}

/* h^2 sum 3 |a_i|^2 / (2i + 1), over the moments that enter the momentum flux. */
INLINE vec shear_square(const Scheme *scheme, const vec *q) {
  vec sum = VEC(-0.0);
  FOR_ACTIVE(i, 1, (scheme->active - 1) / 2)
  sum += size_square(pair(0, q, i)) * (3 * moment_norm(scheme, i));
  return sum;
}

/* Twice Bernoulli's constant over the cell's own bed: the square of the speed that its water has
 * when it has run out thin and without shear. */
INLINE vec bernoulli_of(const Scheme *scheme, const vec *cell, vec per_depth) {
  const vec motion = size_square(pair(0, cell, 0)) + shear_square(scheme, cell);
  return mul_add(motion * per_depth, per_depth, 2.0 * celerity_square(scheme, cell));
}

/* A slope pulls on a cell's water for as long as it stays, though it can fall only from one cell to
 * the next; and a film that is squeezed gains shear that it has not paid for. So fast water may
 * gain no more energy than the water upstream brings. The shear gives way first, and the mean flow
 * only on a slope, where momentum is not conserved anyway. */
INLINE void restrain_energy(const Scheme *scheme, const vec *old, const Surroundings *around,
                            vec *q) {
  const vec mean = size_square(pair(0, q, 0)), shear = shear_square(scheme, q);
  const vec critical = critical_square(scheme, q), ordinary = 9.0 * critical;
  if (!RARELY(any(less(ordinary, mean + shear)))) return;
  const vec per_depth = inverse_depth(scheme, old[0]), square = q[0] * q[0];
  const vec old_shear = shear_square(scheme, old) * per_depth * per_depth;
  vec bernoulli = size_square(pair_times(per_depth, pair(0, old, 0))) + old_shear;
  FOR_BOTH(axis) {
    const vec lower =
        mul_sub(2 * scheme->gravity, *around->rise[axis][0], *around->bernoulli[axis][0]);
    const vec upper =
        mul_add(2 * scheme->gravity, *around->rise[axis][1], *around->bernoulli[axis][1]);
    bernoulli = greater(choose(less(0.0, q[1 + axis]), lower, 0.0), bernoulli);
    bernoulli = greater(choose(less(q[1 + axis], 0.0), upper, 0.0), bernoulli);
  }
  const vec allowed = greater(bernoulli * square, ordinary);
  const mask exceeds = less(allowed, mean + shear), slopes = is_sloping(around);
  if (!any(exceeds)) return;

  const vec kept = greater(allowed - mean, greater(old_shear * square, critical));
  const mask too_sheared = exceeds & less(kept, shear) & (slopes | is_thin(scheme, old));
  FOR_ACTIVE(f, 3, scheme->active) q[f] *= choose(too_sheared, root(kept / shear), 1.0);
  const vec left = greater(allowed - lesser(shear, kept), 0.0);
  const mask too_fast = exceeds & slopes & less(left, mean);
  put_pair(0, q, 0, pair_times(choose(too_fast, root(left / mean), 1.0), pair(0, q, 0)));
}

/* Whether one of these rules could act on level ground, in a state with these largest speeds and
 * this least depth. In every cell |a_0|^2 + |a_1|^2 <= s_x^2 + s_y^2 - 2 g h, |u| <= s_x - c and
 * |v| <= s_y - c. */
INLINE bool may_meet_thin_water(const Scheme *scheme, const double *speed, double least_depth) {
  const double celerity = sqrt(scheme->gravity * least_depth);
  return least_depth < THIN_DEPTHS * scheme->dry_depth ||
         hypot(speed[0], speed[1]) > sqrt(THIN_FROUDE * THIN_FROUDE + 2) * celerity ||
         (scheme->restrains_shear &&
          hypot(speed[0] - celerity, speed[1] - celerity) > SHOOTING_FROUDE * celerity);
}

#endif
