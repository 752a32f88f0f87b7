/* The state on one side of a face, and the bound on its speeds. */
#ifndef SHOAL_PHYSICS_FACE_STATE_H
#define SHOAL_PHYSICS_FACE_STATE_H

#include "physics/family.h"

/* Bounds on the waves along an axis, with their signs. */
typedef struct {
  vec slow, fast;
} Speeds;

typedef struct {
  /* values[0] is the depth. The others are the conserved variables at first order, where a side is
   * the cell itself, and velocities at second order. */
  const vec *values;
  vec wave; /* for LLF the bound |u| + c on its speeds; for HLLC, at first order, the celerity c */
  Pair higher;   /* first order: the flux of its Higher */
  vec per_depth; /* first order: 1/h */
  vec entry;     /* first order, on terrain: the depth above the step of the cell's lower face */
  vec lift;      /* second order: of the bed at the face over that at the centre */
  Speeds speeds; /* second order, for HLLC */
  vec middle;    /* the same: the depth at the centre */
} FaceState;

INLINE vec velocity(const Scheme *scheme, const FaceState *side, int f) {
  return scheme->second_order ? side->values[f] : side->values[f] * side->per_depth;
}

/* Of a side with the normal velocity u. */
INLINE Speeds signed_speeds(const Scheme *scheme, const FaceState *side, vec u) {
  return scheme->second_order ? side->speeds : (Speeds){u - side->wave, u + side->wave};
}

/* The bound on their sizes. */
INLINE vec speed_bound(const Scheme *scheme, int axis, const FaceState *side) {
  if (!HLLC) return side->wave;
  if (scheme->second_order) return greater(side->speeds.fast, -side->speeds.slow);
  return magnitude(velocity(scheme, side, normal(axis, 0))) + side->wave;
}

/* The factor that turns a side's values into conserved variables at the given depth. */
INLINE vec to_conserved(const Scheme *scheme, const FaceState *side, vec depth) {
  return scheme->second_order ? depth : depth * side->per_depth;
}

/* A dry cell has no momentum, so any finite value serves there. */
INLINE vec inverse_depth(const Scheme *scheme, vec depth) {
  return 1.0 / (scheme->terrain ? greater(depth, scheme->dry_depth) : depth);
}

/* No speed along an axis exceeds |u| + sqrt(g h + m). This is sum + m, where the cell's velocities
 * are `scale` times its values. */
INLINE vec add_shear_square(const Scheme *scheme, int axis, const vec *cell, Higher higher,
                            vec scale, vec sum) {
  return scheme->order == 0 ? sum : family_add_shear_square(scheme, axis, cell, higher, scale, sum);
}

/* g h */
INLINE vec celerity_square(const Scheme *scheme, const vec *cell) {
  return scheme->gravity * (scheme->terrain ? greater(0.0, cell[0]) : cell[0]);
}

INLINE vec celerity(const Scheme *scheme, int axis, const vec *cell, Higher higher, vec per_depth) {
  return root(
      add_shear_square(scheme, axis, cell, higher, per_depth, celerity_square(scheme, cell)));
}

INLINE vec wave_speed(const Scheme *scheme, int axis, const vec *cell, vec per_depth) {
  return magnitude(cell[normal(axis, 0)] * per_depth) +
         celerity(scheme, axis, cell, higher_sums(scheme, cell).along[axis], per_depth);
}

/* h^2 g h */
INLINE vec critical_square(const Scheme *scheme, const vec *q) {
  return celerity_square(scheme, q) * (q[0] * q[0]);
}

/* At first order a cell is its own side. */
INLINE FaceState cell_state_with(const Scheme *scheme, int axis, const vec *cell, Higher higher,
                                 vec per_depth, vec entry) {
  const vec c = celerity(scheme, axis, cell, higher, per_depth);
  return (FaceState){.values = cell,
                     .wave = HLLC ? c : magnitude(cell[normal(axis, 0)] * per_depth) + c,
                     .higher = higher.flux,
                     .per_depth = per_depth,
                     .entry = entry};
}

INLINE FaceState cell_state(const Scheme *scheme, int axis, const vec *cell, vec per_depth,
                            vec entry) {
  return cell_state_with(scheme, axis, cell, higher_sums(scheme, cell).along[axis], per_depth,
                         entry);
}

INLINE vec cell_wave(const Scheme *scheme, int axis, const vec *cell, vec per_depth) {
  return cell_state(scheme, axis, cell, per_depth, cell[0]).wave;
}

#endif
