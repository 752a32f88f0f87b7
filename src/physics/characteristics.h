/* The state just outside a side with a given discharge, level or sea.
 *
 * Where the flow is subcritical one wave leaves the domain, and brings u - 2 sqrt(g h) to the side;
 * u is the mean velocity into the domain. The given value supplies the other condition. */
#ifndef SHOAL_PHYSICS_CHARACTERISTICS_H
#define SHOAL_PHYSICS_CHARACTERISTICS_H

#include <math.h>
#include <stdbool.h>

typedef struct {
  double depth, velocity;
} Flow;

static inline double momentum_flux(double gravity, Flow flow) {
  return flow.depth * (flow.velocity * flow.velocity + gravity * flow.depth / 2);
}

/* The critical outflow that the invariant allows. */
static inline Flow overfall(double gravity, double invariant) {
  const double celerity = fmax(-invariant / 3, 0);
  return (Flow){celerity * celerity / gravity, -celerity};
}

/* The subcritical celerity c with g q / c^2 - 2c = invariant. The cubic is convex above that root,
 * so Newton's method falls onto it from above. */
static inline double subcritical_celerity(double gravity, double discharge, double invariant) {
  double c = -invariant;
  for (int n = 0; n < 100; n++) {
    const double next =
        c - ((2 * c + invariant) * c * c - gravity * discharge) / ((6 * c + 2 * invariant) * c);
    if (!(next < c)) break;
    c = next;
  }
  return c;
}

/* `depth` is that of a supercritical inflow, or 0 where none is given: the inflow is then at most
 * critical. It is ignored when the water inside is deep enough to drown the jump. */
static inline Flow flow_at_discharge(double gravity, Flow inside, double discharge, double depth) {
  const double invariant = inside.velocity - 2 * sqrt(gravity * inside.depth);
  const double critical = cbrt(gravity * fabs(discharge));
  if (discharge <= 0 && -invariant <= 3 * critical) return overfall(gravity, invariant);

  const double c =
      -invariant > critical ? subcritical_celerity(gravity, discharge, invariant) : critical;
  const Flow natural = {c * c / gravity, gravity * discharge / (c * c)};
  const bool is_supercritical = discharge > 0 && depth > 0 && gravity * depth < critical * critical;
  if (!is_supercritical) return natural;
  const Flow given = {depth, discharge / depth};
  return momentum_flux(gravity, given) >= momentum_flux(gravity, natural) ? given : natural;
}

/* A supercritical outflow ignores the level until it is high enough to push a jump upstream, and a
 * level below the critical depth acts as a free overfall. */
static inline Flow flow_at_level(double gravity, Flow inside, double depth) {
  const double inner = sqrt(gravity * inside.depth), outer = sqrt(gravity * depth);
  const double invariant = inside.velocity - 2 * inner;
  if (inside.velocity < -inner) {
    const Flow behind_jump = {depth, inside.depth * inside.velocity / depth};
    if (depth <= inside.depth ||
        momentum_flux(gravity, behind_jump) <= momentum_flux(gravity, inside))
      return inside;
  }
  const double velocity = invariant + 2 * outer;
  if (velocity < -outer) return overfall(gravity, invariant);
  return (Flow){depth, fmin(velocity, outer)};
}

/* The sea has the still depth `depth`, and a simple wave of `height` runs in over it. That fixes
 * u + 2 sqrt(g h), and whatever reaches the side from within leaves. */
static inline Flow flow_at_sea(double gravity, Flow inside, double depth, double height) {
  const double inner = sqrt(gravity * inside.depth), still = sqrt(gravity * fmax(depth, 0));
  const double crest = sqrt(gravity * fmax(depth + height, 0));
  /* Over dry ground the wave would be supercritical; it then enters at the critical velocity. */
  const double incoming = 2 * crest + fmin(2 * (crest - still), crest);
  const double celerity = fmax((incoming - inside.velocity + 2 * inner) / 4, incoming / 3);
  if (inside.velocity < -inner) return flow_at_level(gravity, inside, fmax(depth + height, 0));
  const double velocity = incoming - 2 * fmax(celerity, 0);
  if (velocity < -celerity || celerity <= 0) return overfall(gravity, inside.velocity - 2 * inner);
  return (Flow){celerity * celerity / gravity, velocity};
}

/* Over a brink, or down ground that goes on falling. It never enters. */
static inline Flow flow_leaving(double gravity, Flow inside, bool ground_falls) {
  if (ground_falls) return (Flow){inside.depth, -fabs(inside.velocity)};
  return flow_at_level(gravity, inside, 0);
}

#endif
