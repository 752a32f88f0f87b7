/* Faces on an open side of the domain: measuring their discharge, and imposing one. `inner` is the
 * side in the domain, and `sign` is +1 if that is the right one and -1 if it is the left. */
#ifndef SHOAL_KERNEL_OPENING_H
#define SHOAL_KERNEL_OPENING_H

#include "kernel/face.h"

/* Give the face the discharge `inward` where `lanes` say so, but draw out no more than the step
 * rule allows for. Returns what this adds to the inner cell's load of mass. */
INLINE vec impose_discharge(const Scheme *scheme, int axis, const Side *inner, double sign,
                            mask lanes, vec inward, Face *face) {
  const vec outward = inner->speed - sign * velocity(scheme, inner, normal(axis, 0));
  const vec through = sign * greater(inward + inward, -outward * inner->values[0]);
  const vec added = choose(lanes, sign * (face->out[0] - through), 0.0);
  face->in[0] = face->out[0] = choose(lanes, through, face->out[0]);
  return added;
}

/* The water so added or taken has the cell's own velocities, and leaves them as they are. */
INLINE void carry_along(const Scheme *scheme, const Side *inner, vec added, vec *load) {
  if (!scheme->terrain) return;
  const mask lanes = less(0.0, magnitude(added));
  FOR(f, 1, scheme->unknowns)
  load[f] = choose(lanes, mul_add(added, velocity(scheme, inner, f), load[f]), load[f]);
}

/* The west or the east side, which lies in one lane of row y. */
INLINE vec cross_lane(const Scheme *scheme, const Opening *opening, int y, int lane, double sign,
                      const Side *inner, Face *face) {
  vec added = {0};
  if (scheme->terrain && opening->imposed) {
    const mask lanes = less(magnitude(lane_numbers() - (double)lane), 0.5);
    added = impose_discharge(scheme, 0, inner, sign, lanes, VEC(opening->imposed[y]), face);
  }
  const vec through = face->out[0];
  opening->measured[y] = sign / 2 * through[lane];
  return added;
}

/* The south or the north side, in every lane of column i. */
INLINE vec cross_row(const Scheme *scheme, const Opening *opening, ptrdiff_t i, double sign,
                     const Side *inner, Face *face) {
  vec added = {0};
  if (scheme->terrain && opening->imposed)
    added = impose_discharge(scheme, 1, inner, sign, less(0.0, 1.0),
                             ((const vec *)opening->imposed)[i], face);
  ((vec *)opening->measured)[i] = sign / 2 * face->out[0];
  return added;
}

#endif
