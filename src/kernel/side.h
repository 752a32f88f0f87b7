/* The state on one side of a face, and the bound on its speeds. */
#ifndef SHOAL_KERNEL_SIDE_H
#define SHOAL_KERNEL_SIDE_H

#include "kernel/scheme.h"
#include "kernel/scratch.h"

typedef struct {
  /* values[0] is the depth. The others are the conserved variables at first order, where a side is
   * the cell itself, and velocities at second order. A short column is held by value: a pointer to
   * it would keep it out of registers, and a step waits for its loads and stores above all. */
#ifdef FIXED_ORDER
  vec values[UNKNOWNS];
#else
  const vec *values;
#endif
  vec per_depth; /* 1/h; first order only */
  vec lift;      /* of the bed at the face over that at the centre; second order only */
  vec speed;
} Side;

INLINE void side_set(const Scheme *scheme, Side *side, const vec *values, vec per_depth, vec lift,
                     vec speed) {
#ifdef FIXED_ORDER
  FOR(f, 0, scheme->unknowns) side->values[f] = values[f];
#else
  (void)scheme;
  side->values = values;
#endif
  side->per_depth = per_depth;
  side->lift = lift;
  side->speed = speed;
}

enum { KEPT_SIZE = KEPT_VALUES + UNKNOWNS };

/* A side that was kept, of the cell at `state`. */
INLINE void take_side(const Scheme *scheme, const vec *kept, const vec *state, Side *side) {
  side_set(scheme, side, scheme->second_order ? kept + KEPT_VALUES : state, kept[KEPT_PER_DEPTH],
           kept[KEPT_LIFT], kept[KEPT_SPEED]);
}

INLINE vec velocity(const Scheme *scheme, const Side *side, int f) {
  return scheme->second_order ? side->values[f] : side->values[f] * side->per_depth;
}

/* The factor that turns a side's values into conserved variables at the given depth. */
INLINE vec to_conserved(const Scheme *scheme, const Side *side, vec depth) {
  return scheme->second_order ? depth : depth * side->per_depth;
}

/* A dry cell has no momentum, so any finite value serves there. */
INLINE vec inverse_depth(const Scheme *scheme, vec depth) {
  return 1.0 / (scheme->terrain ? greater(depth, scheme->dry_depth) : depth);
}

/* h^2 (g h + m), where no speed along the axis exceeds |u| + sqrt(g h + m). */
INLINE vec celerity_square(const Scheme *scheme, int axis, const vec *cell) {
  const vec depth = scheme->terrain ? greater(cell[0], 0.0) : cell[0];
  vec square = scheme->gravity * depth * (depth * depth);
  if (scheme->order == 0) return square;
  const vec first = cell[normal(axis, 1)];
  if (!scheme->full) return mul_add(scheme->speed_factor * first, first, square);
  if (scheme->closure->tensor) {
    vec sum = magnitude(first);
    FOR(i, 2, scheme->order + 1) sum += magnitude(cell[normal(axis, i)]);
    return mul_add(sum, sum, square);
  }
  FOR(i, 1, scheme->order + 1) {
    square = mul_add(3.0 / (2 * i + 1) * cell[normal(axis, i)], cell[normal(axis, i)], square);
  }
  return square;
}

/* In this form the root need not wait for the division. */
INLINE vec wave_speed(const Scheme *scheme, int axis, const vec *cell, vec per_depth) {
  return (magnitude(cell[normal(axis, 0)]) + root(celerity_square(scheme, axis, cell))) * per_depth;
}

#endif
