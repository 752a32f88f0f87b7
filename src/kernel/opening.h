/* Faces on an open side of the domain: measuring their discharge, and imposing one. */
#ifndef SHOAL_KERNEL_OPENING_H
#define SHOAL_KERNEL_OPENING_H

#include "kernel/face.h"
#include "kernel/rows.h"

typedef struct {
  const Opening *opening; /* NULL for a face that is on none */
  bool is_low;            /* west or south, so that the domain lies to the right */
  vec added;              /* to the inner cell's load of mass; not cleared, to spare a store */
} Crossing;

/* Of the west face of column i. */
INLINE void find_x_crossing(const Rows *rows, ptrdiff_t i, Crossing *crossing) {
  crossing->is_low = i == 0;
  crossing->opening = i == 0 ? rows->west : i == rows->east_face ? rows->east : NULL;
}

INLINE void find_y_crossing(const Rows *rows, Crossing *crossing) {
  crossing->is_low = rows->y == 0;
  crossing->opening = rows->side;
}

/* Give the face the discharge `inward` where `lanes` say so, but draw out no more than the step
 * rule allows for. `sign` is +1 if the `inner` side is the right one and -1 if it is the left.
 * Returns what this adds to the inner cell's load of mass. */
INLINE vec impose_discharge(const Scheme *scheme, int axis, const Side *inner, double sign,
                            mask lanes, vec inward, Head *head) {
  const vec outward =
      side_speed(scheme, axis, inner) - sign * velocity(scheme, inner, normal(axis, 0));
  const vec through = sign * greater(inward + inward, -outward * inner->values[0]);
  const vec added = choose(lanes, sign * (head->out[0] - through), 0.0);
  head->in[0] = head->out[0] = choose(lanes, through, head->out[0]);
  return added;
}

/* The water so added or taken has the cell's own velocities, and leaves them as they are. */
INLINE void carry_along(const Scheme *scheme, const Side *inner, vec added, vec *load) {
  const mask lanes = less(0.0, magnitude(added));
  FOR(f, 1, scheme->unknowns) {
    if (!is_stretched(scheme, (f - 1) / 2))
      load[f] = choose(lanes, mul_add(added, velocity(scheme, inner, f), load[f]), load[f]);
  }
}

/* The discharge into the domain, from a Head's flux of mass. */
INLINE vec discharge_of(const Crossing *crossing, vec through) {
  return (crossing->is_low ? 0.5 : -0.5) * through;
}

/* An outlet imposes its discharge of 0 only where water would come in. */
INLINE void impose_across(const Scheme *scheme, int axis, const Side *left, const Side *right,
                          mask lanes, vec inward, Head *head, Crossing *crossing) {
  if (crossing->opening->is_outlet) lanes &= less(0.0, discharge_of(crossing, head->out[0]));
  crossing->added = crossing->is_low
                        ? impose_discharge(scheme, axis, right, 1, lanes, inward, head)
                        : impose_discharge(scheme, axis, left, -1, lanes, inward, head);
}

/* The west and the east side lie in one lane of a row. */
INLINE int lane_of(const Rows *rows, const Crossing *crossing) {
  return crossing->is_low ? 0 : rows->east_lane;
}

INLINE void measure_lane(const Rows *rows, const Crossing *crossing, vec through) {
  crossing->opening->measured[rows->y] = discharge_of(crossing, through)[lane_of(rows, crossing)];
}

INLINE void cross_lane(const Scheme *scheme, const Rows *rows, const Side *west, const Side *east,
                       Head *head, Crossing *crossing) {
  const double *imposed = crossing->opening->imposed;
  crossing->added = VEC(0.0);
  if (scheme->terrain && (imposed || crossing->opening->is_outlet))
    impose_across(scheme, 0, west, east,
                  equal(lane_numbers(), VEC((double)lane_of(rows, crossing))),
                  VEC(imposed ? imposed[rows->y] : 0), head, crossing);
  measure_lane(rows, crossing, head->out[0]);
}

/* The south and the north side lie in every lane of column i. */
INLINE void cross_row(const Scheme *scheme, ptrdiff_t i, const Side *below, const Side *above,
                      Head *head, Crossing *crossing) {
  const vec *imposed = (const vec *)crossing->opening->imposed;
  crossing->added = VEC(0.0);
  if (scheme->terrain && (imposed || crossing->opening->is_outlet))
    impose_across(scheme, 1, below, above, ALL_LANES, imposed ? imposed[i] : VEC(0.0), head,
                  crossing);
  ((vec *)crossing->opening->measured)[i] = discharge_of(crossing, head->out[0]);
}

#endif
