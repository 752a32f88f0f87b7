/* The state on one side of a face, and the bound on its speeds. */
#ifndef SHOAL_KERNEL_SIDE_H
#define SHOAL_KERNEL_SIDE_H

#include "kernel/scheme.h"
#include "kernel/scratch.h"

/* Bounds on the waves along an axis, with their signs. */
typedef struct {
  vec slow, fast;
} Speeds;

typedef struct {
  /* values[0] is the depth. The others are the conserved variables at first order, where a side is
   * the cell itself, and velocities at second order. */
  const vec *values;
  vec wave; /* for LLF the bound |u| + c on its speeds; for HLLC, at first order, the celerity c */
  vec per_depth; /* first order: 1/h */
  vec entry;     /* first order, on terrain: the depth above the step of the cell's lower face */
  vec lift;      /* second order: of the bed at the face over that at the centre */
  Speeds speeds; /* second order, for HLLC */
  vec middle;    /* the same: the depth at the centre */
} Side;

enum { KEPT_SIZE = KEPT_VALUES + UNKNOWNS + KEPT_FOR_HLLC };

/* A side that was kept, of the cell at `state`. */
INLINE Side kept_side(const Scheme *scheme, const vec *kept, const vec *state) {
  if (scheme->second_order && !HLLC)
    return (Side){.values = kept + KEPT_VALUES, .wave = kept[KEPT_WAVE], .lift = kept[KEPT_LIFT]};
  if (scheme->second_order) {
    const vec *more = kept + KEPT_VALUES + scheme->unknowns;
    return (Side){.values = kept + KEPT_VALUES,
                  .lift = kept[KEPT_LIFT],
                  .speeds = {more[KEPT_SLOW], kept[KEPT_WAVE]},
                  .middle = more[KEPT_MIDDLE]};
  }
  return (Side){.values = state,
                .wave = kept[KEPT_WAVE],
                .per_depth = kept[KEPT_PER_DEPTH],
                .entry = kept[KEPT_ENTRY]};
}

INLINE vec velocity(const Scheme *scheme, const Side *side, int f) {
  return scheme->second_order ? side->values[f] : side->values[f] * side->per_depth;
}

/* Of a side with the normal velocity u. */
INLINE Speeds side_speeds(const Scheme *scheme, const Side *side, vec u) {
  return scheme->second_order ? side->speeds : (Speeds){u - side->wave, u + side->wave};
}

/* The bound on their sizes. */
INLINE vec side_speed(const Scheme *scheme, int axis, const Side *side) {
  if (!HLLC) return side->wave;
  if (scheme->second_order) return greater(side->speeds.fast, -side->speeds.slow);
  return magnitude(velocity(scheme, side, normal(axis, 0))) + side->wave;
}

/* The factor that turns a side's values into conserved variables at the given depth. */
INLINE vec to_conserved(const Scheme *scheme, const Side *side, vec depth) {
  return scheme->second_order ? depth : depth * side->per_depth;
}

/* A dry cell has no momentum, so any finite value serves there. */
INLINE vec inverse_depth(const Scheme *scheme, vec depth) {
  return 1.0 / (scheme->terrain ? greater(depth, scheme->dry_depth) : depth);
}

/* No speed along an axis exceeds |u| + sqrt(g h + m). This is sum + m, where the cell's velocities
 * are `scale` times its values. */
INLINE vec add_shear_square(const Scheme *scheme, int axis, const vec *cell, vec scale, vec sum) {
  if (scheme->order == 0) return sum;
  const vec first = cell[normal(axis, 1)] * scale;
  if (!scheme->full) return mul_add(scheme->speed_factor * first, first, sum);
  vec part = {0};
  if (scheme->has_tensor) {
    FOR(i, 1, scheme->order + 1) part += magnitude(cell[normal(axis, i)]);
    return mul_add(part * scale, part * scale, sum);
  }
  FOR(i, 1, scheme->order + 1) {
    part = mul_add(3.0 / (2 * i + 1) * cell[normal(axis, i)], cell[normal(axis, i)], part);
  }
  return mul_add(part * scale, scale, sum);
}

/* g h */
INLINE vec celerity_square(const Scheme *scheme, const vec *cell) {
  return scheme->gravity * (scheme->terrain ? greater(0.0, cell[0]) : cell[0]);
}

INLINE vec celerity(const Scheme *scheme, int axis, const vec *cell, vec per_depth) {
  return root(add_shear_square(scheme, axis, cell, per_depth, celerity_square(scheme, cell)));
}

INLINE vec wave_speed(const Scheme *scheme, int axis, const vec *cell, vec per_depth) {
  return magnitude(cell[normal(axis, 0)] * per_depth) + celerity(scheme, axis, cell, per_depth);
}

/* A Side's `wave`. */
INLINE vec cell_wave(const Scheme *scheme, int axis, const vec *cell, vec per_depth) {
  return HLLC ? celerity(scheme, axis, cell, per_depth) : wave_speed(scheme, axis, cell, per_depth);
}

/* At first order a cell is its own side. */
INLINE Side cell_side(const Scheme *scheme, int axis, const vec *cell, vec per_depth, vec entry) {
  return (Side){.values = cell,
                .wave = cell_wave(scheme, axis, cell, per_depth),
                .per_depth = per_depth,
                .entry = entry};
}

#endif
