/* The state on one side of a face, and the bound on its speeds. */
#ifndef SHOAL_KERNEL_SIDE_H
#define SHOAL_KERNEL_SIDE_H

#include "kernel/scheme.h"

typedef struct {
  /* values[0] is the depth. The others are the conserved variables at first order, where a side is
   * the cell itself, and velocities at second order. */
  const vec *values;
  vec per_depth; /* 1/h; first order only */
  vec lift;      /* of the bed at the face over that at the centre; second order only */
  vec speed;
} Side;

INLINE vec velocity(const Scheme *scheme, const Side *side, int f) {
  return scheme->second_order ? side->values[f] : side->values[f] * side->per_depth;
}

/* A dry cell has no momentum, so any finite value serves there. */
INLINE vec inverse_depth(const Scheme *scheme, vec depth) {
  return 1.0 / (scheme->terrain ? greater(depth, scheme->dry_depth) : depth);
}

/* h^2 m, where no speed along the axis exceeds |u| + sqrt(g h + m). */
INLINE vec shear_bound(const Scheme *scheme, int axis, const vec *cell) {
  vec sum = {0};
  if (scheme->order == 0) return sum;
  const vec first = cell[normal(axis, 1)];
  if (!scheme->full) return scheme->closure->speed_factor * first * first;
  if (scheme->closure->tensor) {
    sum = magnitude(first);
    FOR(i, 2, scheme->order + 1) sum += magnitude(cell[normal(axis, i)]);
    return sum * sum;
  }
  FOR(i, 1, scheme->order + 1) {
    sum = mul_add(3.0 / (2 * i + 1) * cell[normal(axis, i)], cell[normal(axis, i)], sum);
  }
  return sum;
}

INLINE vec wave_speed(const Scheme *scheme, int axis, const vec *cell, vec per_depth) {
  vec square = scheme->gravity * (scheme->terrain ? greater(cell[0], 0.0) : cell[0]);
  if (scheme->order > 0)
    square = mul_add(shear_bound(scheme, axis, cell), per_depth * per_depth, square);
  return mul_add(magnitude(cell[normal(axis, 0)]), per_depth, root(square));
}

#endif
