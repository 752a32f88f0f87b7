/* Finding a bore in which LLF amplifies the shear.
 *
 * Its depth ratio shows in the steepest of its faces, since LLF spreads a bore over a number of
 * cells that depends only on that ratio and on s / c. */
#ifndef SHOAL_PHYSICS_BORE_H
#define SHOAL_PHYSICS_BORE_H

#include "physics/face.h"

#define BORE_SHEAR 1e-3 /* the least |a_1| / c that counts */

/* (dh / h) (s / c) at the steepest face, between that of the depth ratios 2 and 3. */
INLINE double bore_steepness(bool second_order) { return second_order ? 0.6 : 0.42; }

/* The lanes in which water runs together at such a face. */
INLINE mask is_bore(const Scheme *scheme, double steepness, int axis, const vec *left,
                    const vec *right, vec rise) {
  const FaceDepths depths = face_depths(scheme, left[0], right[0], rise);
  const vec deep = greater(depths.h_left, depths.h_right),
            shallow = lesser(depths.h_left, depths.h_right);
  const int u = normal(axis, 0);
  const mask steep = less(THIN_DEPTHS * scheme->dry_depth, shallow) & less(shallow, 0.95 * deep) &
                     less(right[u] * left[0], left[u] * right[0]);
  if (!RARELY(any(steep))) return steep;

  const mask is_left = less(depths.h_right, depths.h_left);
  const vec per_depth = 1.0 / choose(is_left, left[0], right[0]);
  const vec c = root(scheme->gravity * deep);
  const vec speed = c + magnitude(choose(is_left, left[u], right[u]) * per_depth);
  vec shear = VEC(0.0);
  FOR_ACTIVE(i, 1, (scheme->active - 1) / 2) {
    shear += magnitude(choose(is_left, left[normal(axis, i)], right[normal(axis, i)]));
  }
  return steep & less(steepness * deep * c, (deep - shallow) * speed) &
         less(BORE_SHEAR * c, shear * per_depth);
}

#endif
