/* A stress tau on the surface, over the density: S_i = (2i + 1) (-1)^i tau. */
#ifndef SHOAL_PHYSICS_WIND_H
#define SHOAL_PHYSICS_WIND_H

#include "physics/scheme.h"

/* The stress fades out in thin water, which it would speed up without bound. */
INLINE Pair wind_on(const Scheme *scheme, vec along_x, vec along_y, vec depth) {
  const vec share = greater(lesser(depth / (THIN_DEPTHS * scheme->dry_depth), 1.0), 0.0);
  const double *factor = scheme->step->wind_factor;
  return (Pair){share * factor[0] * along_x, share * factor[1] * along_y};
}

INLINE void add_wind(const Scheme *scheme, Pair stress, double duration, vec *q) {
  FOR(i, 0, scheme->order + 1) {
    const double weight = (i % 2 ? -duration : duration) * (2 * i + 1);
    put_pair(0, q, i, add_multiple(pair(0, q, i), VEC(weight), stress));
  }
}

#endif
