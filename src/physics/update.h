/* The end of a cell's step: the implicit sources, and the rules for thin water. */
#ifndef SHOAL_PHYSICS_UPDATE_H
#define SHOAL_PHYSICS_UPDATE_H

#include "physics/sources.h"
#include "physics/thin.h"

/* `q` is `old` after `duration` of everything explicit. Complete it. `around` is NULL where no
 * water has moved. */
INLINE void finish_cell(const Scheme *scheme, const Coefficients *at, const vec *old,
                        const Surroundings *around, vec *q, double duration, bool second_order) {
  if (scheme->terrain) restrain_draining(scheme, old, around, q);
  if (scheme->restrains_shear && around) restrain_shear(scheme, old, q);
  apply_implicit_sources(scheme, at, old, q, duration, second_order);
  if (scheme->restrains_energy && around) restrain_energy(scheme, old, around, q);
  if (scheme->terrain) fade_thin_water(scheme, old, q);
}

#endif
