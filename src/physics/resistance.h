/* The resistance laws r = |a_0| / u* of uniform turbulent flow, and the constants of the parabolic
 * eddy viscosity that reproduces them with N moments. */
#ifndef SHOAL_PHYSICS_RESISTANCE_H
#define SHOAL_PHYSICS_RESISTANCE_H

#include "physics/parameters.h"
#include "physics/simd.h"

#define KARMAN 0.41

typedef struct {
  vec mixing; /* kappa', which flattens a profile that would otherwise reverse at the bed */
  vec ratio;  /* u* / |a_bed| = 1 / (r - K_N / kappa') */
} Resistance;

/* K_N. In the log law's first N moments, a_bed falls short of a_0 by K_N u* / kappa. */
static inline double log_law_deficit(int order) {
  double sum = 0;
  for (int i = 1; i <= order; i++) sum += 1.0 / i + 1.0 / (i + 1);
  return sum;
}

/* 1 / r, which is 0 on a bed with no roughness. */
INLINE vec inverse_resistance(const Turbulence *turbulence, vec roughness, vec depth) {
  if (!turbulence->is_log_law) return root(roughness * inverse_cube_root(depth));
  const vec law = greater(logarithm(depth / greater(roughness, 1e-200)) - 1.0, 1.0);
  return choose(less(0.0, roughness), KARMAN / law, 0.0);
}

INLINE Resistance resistance_of(const Turbulence *turbulence, vec roughness, vec depth) {
  const double most = 0.9; /* of a_0, by which a_bed may fall short */
  const vec per_r = inverse_resistance(turbulence, roughness, depth);
  const vec shortfall = turbulence->deficit / KARMAN * per_r;
  return (Resistance){KARMAN / most * greater(shortfall, most),
                      per_r / (1.0 - lesser(shortfall, most))};
}

#endif
