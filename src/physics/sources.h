/* Every source term of a cell. The scheme calls these two functions, in its predictor and in its
 * step, and knows no source by name. The bed's slope is no source here: the faces balance it. */
#ifndef SHOAL_PHYSICS_SOURCES_H
#define SHOAL_PHYSICS_SOURCES_H

#include "physics/friction.h"
#include "physics/implicit_friction.h"
#include "physics/rotation.h"
#include "physics/turbulence.h"
#include "physics/wind.h"

/* A cell's Coefficients; NULL for one that the case does not have. */
typedef struct {
  const vec *of[COEFFICIENT_COUNT];
} Coefficients;

/* Rain brings no momentum, and so slows the stretched moments, within `duration` at most to rest.
 */
INLINE void add_rain(const Scheme *scheme, const vec *q, vec per_depth, vec rain, double duration,
                     double factor, vec *sum) {
  sum[0] = mul_add(factor, rain, sum[0]);
  if (!HLLC || duration == 0) return;
  const vec slowing = factor * lesser(rain * per_depth, 1 / duration);
  FOR_ACTIVE(f, 3, scheme->active) sum[f] = mul_sub(slowing, q[f], sum[f]);
}

/* Whether the caller takes explicit friction row by row from slip_open, along with its faces. That
 * spares a long column two passes. */
INLINE bool streams_friction(const Scheme *scheme) {
  return !IS_SHORT && !scheme->second_order && scheme->explicit_slip;
}

/* sum += factor * S(q), for the sources that are explicit. They will act for `duration`. */
INLINE void add_explicit_sources(const Scheme *scheme, const Coefficients *at, const vec *q,
                                 vec per_depth, double duration, double factor, vec *sum) {
  const vec *rain = at->of[COEFFICIENT_RAIN];
  if (rain) add_rain(scheme, q, per_depth, scheme->rain_factor * *rain, duration, factor, sum);
  if (scheme->explicit_slip && !streams_friction(scheme))
    add_slip_friction(scheme, q, per_depth, factor, sum);
}

INLINE void apply_slip_and_manning(const Scheme *scheme, const vec *manning, const vec *old, vec *q,
                                   double duration, bool second_order) {
  if (!scheme->implicit_slip && !manning) return;
  if (second_order) sdirk2(scheme, old, q, duration, manning);
  if (!second_order) backward_euler(scheme, q, VEC(duration), manning);
}

/* The sources of rivers and lakes, with friction in their midst so that they balance it exactly. */
INLINE void apply_field_sources(const Scheme *scheme, const Coefficients *at, const vec *old,
                                vec *q, double duration, bool second_order) {
  const vec *roughness = at->of[COEFFICIENT_ROUGHNESS], *coriolis = at->of[COEFFICIENT_CORIOLIS];
  Pair wind = NO_PAIR;
  if (at->of[COEFFICIENT_WIND_X]) {
    wind = wind_on(scheme, *at->of[COEFFICIENT_WIND_X], *at->of[COEFFICIENT_WIND_Y], q[0]);
    add_wind(scheme, wind, duration, q);
  }
  if (coriolis) begin_rotation(scheme, old, *coriolis * duration, q);
  if (scheme->physics->turbulence.is_on) {
    apply_turbulence(scheme, *roughness, wind, old, q, duration, second_order);
  } else {
    apply_slip_and_manning(scheme, roughness, old, q, duration, second_order);
  }
  if (coriolis) end_rotation(scheme, old, *coriolis * duration, q);
}

INLINE bool has_implicit_sources(const Scheme *scheme, const Coefficients *at) {
  return scheme->has_field_sources || scheme->implicit_slip || at->of[COEFFICIENT_ROUGHNESS];
}

/* `q` is `old` after `duration` of everything explicit. Add the implicit sources, to first or to
 * second order. */
INLINE void apply_implicit_sources(const Scheme *scheme, const Coefficients *at, const vec *old,
                                   vec *q, double duration, bool second_order) {
  if (scheme->has_field_sources) {
    apply_field_sources(scheme, at, old, q, duration, second_order);
  } else {
    apply_slip_and_manning(scheme, at->of[COEFFICIENT_ROUGHNESS], old, q, duration, second_order);
  }
}

#endif
