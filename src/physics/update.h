/* The end of a cell's step. `q` is `old` after everything explicit; then come these rules for thin
 * water, with the implicit sources of sources.h between them. `around` is NULL where no water has
 * moved. */
#ifndef SHOAL_PHYSICS_UPDATE_H
#define SHOAL_PHYSICS_UPDATE_H

#include "physics/sinks.h"
#include "physics/thin.h"

INLINE void settle_before_sources(const Scheme *scheme, const vec *old, const Surroundings *around,
                                  vec *q) {
  restrain_draining(scheme, old, around, q);
  if (scheme->restrains_shear && around) restrain_shear(scheme, old, q);
}

/* `gains` is NULL where the case has no sinks. */
INLINE void settle_after_sources(const Scheme *scheme, const Coefficients *at, const vec *old,
                                 const Surroundings *around, vec *q, vec *gains, double duration) {
  if (scheme->restrains_energy && around) restrain_energy(scheme, old, around, q);
  if (gains) apply_sinks(scheme, at, q, duration, gains);
  fade_thin_water(scheme, old, q);
}

#endif
