/* The constants of a step, as every function here takes them. Some are known when a kernel is
 * compiled, and since everything is inlined, the branches on them cost nothing.
 *
 * The build defines HLLC as 0 or 1. */
#ifndef SHOAL_PHYSICS_SCHEME_H
#define SHOAL_PHYSICS_SCHEME_H

#include "physics/moments.h"
#include "physics/parameters.h"

typedef struct {
  bool terrain, is_stage;
  /* Whether faces have the states of a reconstruction, and whether that has slopes. Only first
   * order with cut walls or a horizontal viscosity has the one without the other. */
  bool second_order, has_slopes;
  bool is_cut, mixes;            /* whether there are those */
  int order;                     /* N */
  int unknowns, leading, active; /* how many there are; see moments.h */

  const Physics *physics;
  const Step *step;
  const Closure *closure;
  /* Copies of what every cell needs, which the compiler may keep in registers. */
  FirstMoment second, last;
  double gravity, half_gravity, dry_depth, viscosity, slip, speed_factor, shear_factor, twist;
  double spacing[2], top_speed[2], courant, rain_factor;
  bool explicit_slip, implicit_slip, restrains_shear, restrains_energy;
  bool has_field_sources;
  bool is_dense, is_twisted;

  /* A cell gathers a residual, in which a y face counts twice its fluctuation, an x face `aspect`
   * times that and a source `source_weight` times. It changes by `step_weight` times the sum. */
  double aspect, source_weight, step_weight, dt, implicit_duration;
} Scheme;

INLINE Scheme scheme_of(const Physics *physics, const Step *step, bool terrain, bool second_order) {
  const Closure *closure = physics->closure;
#ifdef FIXED_ORDER
  const int order = FIXED_ORDER;
#else
  const int order = closure->order;
  if (order < SHORT_ORDERS || order > MAX_ORDER) __builtin_unreachable();
#endif
  const bool implicit_slip = physics->viscosity > 0 && physics->implicit;
  return (Scheme){.terrain = terrain,
                  .second_order = second_order,
                  .has_slopes = second_order,
                  .is_stage = step->is_stage,
                  .order = order,
                  .unknowns = FIELD_COUNT(order),
                  .leading = FIELD_COUNT(order > 0 ? 1 : 0),
                  .active = FIELD_COUNT(LINEARISED && order > 0 ? 1 : order),
                  .physics = physics,
                  .step = step,
                  .closure = closure,
                  .second = closure->second,
                  .last = closure->last,
                  .gravity = physics->gravity,
                  .half_gravity = physics->gravity / 2,
                  .dry_depth = physics->dry_depth,
                  .viscosity = physics->viscosity,
                  .slip = physics->slip,
                  .speed_factor = closure->speed_factor,
                  .shear_factor = __builtin_sqrt(closure->speed_factor),
                  .twist = closure->twist,
                  .spacing = {physics->spacing[0], physics->spacing[1]},
                  .top_speed = {step->top_speed[0], step->top_speed[1]},
                  .courant = step->courant,
                  .rain_factor = step->rain_factor,
                  .explicit_slip = physics->viscosity > 0 && !physics->implicit,
                  .implicit_slip = implicit_slip,
                  .restrains_shear = terrain && LINEARISED && order >= 2,
                  .restrains_energy = terrain && physics->restrains_energy,
                  .has_field_sources = terrain && physics->has_field_sources,
                  .is_dense = order > 0 && closure->is_dense,
                  .is_twisted = LINEARISED && order > 0 && closure->twist != 0,
                  .aspect = physics->spacing[1] / physics->spacing[0],
                  .source_weight = -2 * physics->spacing[1],
                  .step_weight = -0.5 * step->dt / physics->spacing[1],
                  .dt = step->dt,
                  .implicit_duration = step->is_stage ? 0 : step->dt};
}

/* 1 / (2i + 1) */
INLINE double moment_norm(const Scheme *scheme, int i) {
  return IS_SHORT || LINEARISED ? 1.0 / (2 * i + 1) : scheme->closure->norms[i];
}

/* Whether HLLC updates the velocity a_i, which the flow stretches, in place of h a_i. A linearised
 * family merely carries its higher h a_i along. */
INLINE bool is_stretched(int i) { return HLLC && (LINEARISED ? i == 1 : i > 0); }

#endif
