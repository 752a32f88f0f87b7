/* Water that comes or goes at the end of a cell's step: by point sources, through NODATA, and into
 * the ground. What comes brings no momentum, and what goes takes its own. */
#ifndef SHOAL_PHYSICS_SINKS_H
#define SHOAL_PHYSICS_SINKS_H

#include "physics/sources.h"

/* Add a depth, or take one as far as there is water. Returns the change. */
INLINE vec change_depth(const Scheme *scheme, vec wanted, vec *q) {
  const vec before = q[0];
  q[0] = choose(less(wanted, 0.0), greater(before + wanted, lesser(before, 0.0)), before + wanted);
  const vec kept = choose(less(q[0], before), q[0] / before, 1.0);
  FOR(f, 1, scheme->unknowns) q[f] *= kept;
  return q[0] - before;
}

INLINE void apply_sinks(const Scheme *scheme, const Coefficients *at, vec *q, double duration,
                        vec *gains) {
  const vec *supply = at->of[COEFFICIENT_SUPPLY], *seepage = at->of[COEFFICIENT_INFILTRATION];
  if (supply) gains[GAIN_SUPPLY] = change_depth(scheme, duration * *supply, q);
  if (seepage)
    gains[GAIN_INFILTRATION] =
        change_depth(scheme, -duration * scheme->step->infiltration_factor * *seepage, q);
}

#endif
