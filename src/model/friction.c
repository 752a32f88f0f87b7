#include "model/friction.h"

#include <math.h>

#include "model/fields.h"

/* The spectral radius of (2i + 1) C_ij, from above. No entry is negative, so the largest ratio
 * (C x)_i / x_i bounds it for every positive x (Collatz), and power iteration closes the gap. */
static double viscous_radius(int order) {
  enum { ITERATIONS = 16 };
  double x[MAX_ORDER + 1], product[MAX_ORDER + 1], bound = 0;
  for (int i = 1; i <= order; i++) x[i] = 1;
  for (int iteration = 0; iteration < ITERATIONS; iteration++) {
    bound = 0;
    for (int i = 1; i <= order; i++) {
      product[i] = 0;
      for (int j = 2 - i % 2; j <= order; j += 2) {
        const int m = i < j ? i : j;
        product[i] += (2 * i + 1) * 2.0 * m * (m + 1) * x[j];
      }
      bound = fmax(bound, product[i] / x[i]);
    }
    for (int i = 1; i <= order; i++) x[i] = product[i] / bound;
  }
  return bound;
}

/* Both terms are symmetric in the energy norm, so the sum of their radii bounds that of their sum.
 * The slip term has rank one, with the eigenvalue sum (2i + 1) = (N + 1)^2. */
DecayBound friction_decay_bound(int order, double viscosity, double slip_length) {
  if (viscosity == 0) return (DecayBound){0, 0};
  return (DecayBound){.slip = (order + 1) * (order + 1) * viscosity / slip_length,
                      .viscous = viscosity * viscous_radius(order)};
}
