/* Faces on an open side of the domain: measuring their discharge, and imposing one. */
#ifndef SHOAL_SWEEP_OPEN_FACES_H
#define SHOAL_SWEEP_OPEN_FACES_H

#include "physics/discharge.h"
#include "sweep/rows.h"

typedef struct {
  const Opening *opening; /* NULL for a face that is on none */
  bool is_low;            /* west or south, so that the domain lies to the right */
  vec added;              /* to the inner cell's residual of mass; not cleared, to spare a store */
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

/* The discharge into the domain, from a MeanFluctuations's flux of mass. */
INLINE vec discharge_of(const Crossing *crossing, vec through) {
  return (crossing->is_low ? 0.5 : -0.5) * through;
}

/* Hold the discharge of the `lanes` between the two bounds. */
INLINE void impose_across(const Scheme *scheme, int axis, const FaceState *left,
                          const FaceState *right, mask lanes, vec least, vec most,
                          MeanFluctuations *mean, Crossing *crossing) {
  const vec free = discharge_of(crossing, mean->out[0]),
            inward = lesser(greater(free, least), most);
  lanes &= less(free, least) | less(most, free);
  crossing->added = crossing->is_low
                        ? impose_discharge(scheme, axis, right, 1, lanes, inward, mean)
                        : impose_discharge(scheme, axis, left, -1, lanes, inward, mean);
}

/* The west and the east side lie in one lane of a row. */
INLINE int lane_of(const Rows *rows, const Crossing *crossing) {
  return crossing->is_low ? 0 : rows->east_lane;
}

INLINE void measure_lane(const Rows *rows, const Crossing *crossing, vec through) {
  crossing->opening->measured[rows->y] = discharge_of(crossing, through)[lane_of(rows, crossing)];
}

INLINE void cross_lane(const Scheme *scheme, const Rows *rows, const FaceState *west,
                       const FaceState *east, MeanFluctuations *mean, Crossing *crossing) {
  const Opening *opening = crossing->opening;
  crossing->added = VEC(0.0);
  if (scheme->terrain && opening->most)
    impose_across(scheme, 0, west, east,
                  equal(lane_numbers(), VEC((double)lane_of(rows, crossing))),
                  VEC(opening->least[rows->y]), VEC(opening->most[rows->y]), mean, crossing);
  measure_lane(rows, crossing, mean->out[0]);
}

/* The south and the north side lie in every lane of column i. */
INLINE void cross_row(const Scheme *scheme, ptrdiff_t i, const FaceState *below,
                      const FaceState *above, MeanFluctuations *mean, Crossing *crossing) {
  const vec *least = (const vec *)crossing->opening->least,
            *most = (const vec *)crossing->opening->most;
  crossing->added = VEC(0.0);
  if (scheme->terrain && most)
    impose_across(scheme, 1, below, above, ALL_LANES, least[i], most[i], mean, crossing);
  ((vec *)crossing->opening->measured)[i] = discharge_of(crossing, mean->out[0]);
}

#endif
