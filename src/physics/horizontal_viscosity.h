/* The horizontal viscosity, S_i = div(nu h grad a_i) for i = 0..N. Two cells exchange the same
 * amount, so momentum is conserved; and none crosses a shore or a wall, which so has no drag. */
#ifndef SHOAL_PHYSICS_HORIZONTAL_VISCOSITY_H
#define SHOAL_PHYSICS_HORIZONTAL_VISCOSITY_H

#include "model/mixing.h"
#include "physics/stencil.h"

/* The mean of two depths, but little more than the lesser of those above the step between them. */
INLINE vec mixing_depth(vec lower, vec upper, vec rise) {
  const vec open = lesser(lower - greater(rise, 0.0), upper + lesser(rise, 0.0));
  return lesser(0.5 * (lower + upper), MIXING_DEPTH_RATIO * greater(open, 0.0));
}

INLINE void mix_horizontally(const Scheme *scheme, const Stencil *at, vec *rate) {
  FOR(f, 1, scheme->unknowns) rate[f] = VEC(0.0);
  const vec viscosity = scheme->physics->horizontal_viscosity / at->cut.area;
  FOR_BOTH(axis) {
    const double curvature = 1 / (scheme->spacing[axis] * scheme->spacing[axis]);
    FOR_BOTH(high) {
      const vec *other = at->beside[axis][high], per_depth = at->per_depth_beside[axis][high];
      const vec depth = mixing_depth(high ? at->cell[0] : other[0], high ? other[0] : at->cell[0],
                                     at->rise[axis][high]);
      const vec weight = curvature * viscosity * at->cut.aperture[axis][high] * depth;
      FOR(f, 1, scheme->unknowns) {
        rate[f] = mul_add(weight, other[f] * per_depth - at->cell[f] * at->per_depth, rate[f]);
      }
    }
  }
}

#endif
