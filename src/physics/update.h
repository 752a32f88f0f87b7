/* The end of a cell's step: the implicit sources, and the rules for thin water. */
#ifndef SHOAL_PHYSICS_UPDATE_H
#define SHOAL_PHYSICS_UPDATE_H

#include "physics/sinks.h"
#include "physics/thin.h"

/* `q` is `old` after `duration` of everything explicit. Complete it. `around` is NULL where no
 * water has moved, and `gains` where the case has no sinks. */
INLINE void finish_cell(const Scheme *scheme, const Coefficients *at, const vec *old,
                        const Surroundings *around, vec *q, vec *gains, double duration,
                        bool second_order) {
  if (scheme->terrain) restrain_draining(scheme, old, around, q);
  if (scheme->restrains_shear && around) restrain_shear(scheme, old, q);
  apply_implicit_sources(scheme, at, old, q, duration, second_order);
  if (scheme->restrains_energy && around) restrain_energy(scheme, old, around, q);
  if (gains) apply_sinks(scheme, at, q, duration, gains);
  if (scheme->terrain) fade_thin_water(scheme, old, q);
}

#endif
