/* The Coriolis force S_i = f h (beta_i, -alpha_i), in two parts that go before and after friction.
 * Alone they make the trapezoidal rule, which keeps the length of each moment. The second acts only
 * on a step's change, so a steady balance with the other forces does not depend on the step. */
#ifndef SHOAL_PHYSICS_ROTATION_H
#define SHOAL_PHYSICS_ROTATION_H

#include "physics/scheme.h"

INLINE Pair turned_right(Pair a) { return (Pair){a.t, -a.n}; }

/* The share of the old momenta that turns. A last drop must not take the whole cell's impulse. */
INLINE vec staying_share(const vec *old, const vec *q) {
  return greater(lesser(2.0 * q[0] / old[0], 1.0), 0.0);
}

/* `angle` is f times the duration. */
INLINE void begin_rotation(const Scheme *scheme, const vec *old, vec angle, vec *q) {
  const vec weight = angle * staying_share(old, q);
  FOR(i, 0, scheme->order + 1) {
    put_pair(0, q, i, add_multiple(pair(0, q, i), weight, turned_right(pair(0, old, i))));
  }
}

INLINE void end_rotation(const Scheme *scheme, const vec *old, vec angle, vec *q) {
  const vec share = staying_share(old, q), half = 0.5 * angle, norm = 1.0 / (1.0 + half * half);
  FOR(i, 0, scheme->order + 1) {
    const Pair start = pair_times(share, pair(0, old, i));
    const Pair change = pair_sum(pair(0, q, i), pair_negated(start));
    put_pair(0, q, i, add_multiple(start, norm, add_multiple(change, half, turned_right(change))));
  }
}

#endif
