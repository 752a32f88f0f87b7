/* Imposing a discharge on a face. */
#ifndef SHOAL_PHYSICS_DISCHARGE_H
#define SHOAL_PHYSICS_DISCHARGE_H

#include "physics/face.h"

/* Give the face the discharge `inward` where `lanes` say so, but draw out no more than the step
 * rule allows for. `sign` is +1 if the `inner` side is the right one and -1 if it is the left.
 * Returns what this adds to the inner cell's residual of mass. */
INLINE vec impose_discharge(const Scheme *scheme, int axis, const FaceState *inner, double sign,
                            mask lanes, vec inward, MeanFluctuations *mean) {
  const vec outward =
      speed_bound(scheme, axis, inner) - sign * velocity(scheme, inner, normal(axis, 0));
  const vec through = sign * greater(inward + inward, -outward * inner->values[0]);
  const vec added = choose(lanes, sign * (mean->out[0] - through), 0.0);
  mean->in[0] = mean->out[0] = choose(lanes, through, mean->out[0]);
  return added;
}

/* The water so added or taken has the cell's own velocities, and leaves them as they are. */
INLINE void carry_along(const Scheme *scheme, const FaceState *inner, vec added, vec *residual) {
  const mask lanes = less(0.0, magnitude(added));
  FOR(f, 1, scheme->unknowns) {
    if (!is_stretched(field_moment(f)))
      residual[f] =
          choose(lanes, mul_add(added, velocity(scheme, inner, f), residual[f]), residual[f]);
  }
}

#endif
