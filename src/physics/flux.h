/* The paper's flux F, in the system
 *
 *   U_t + A(U) U_x + B(U) U_y = S(U),   A = dF/dU + P.
 *
 * Its flux G, and Q and B, are F, P and A with the components of every a_i exchanged; `axis` does
 * that. The mass and the momentum take their flux as an exact difference, so they conserve to
 * round-off. The pressure g h^2 / 2 is left to the faces, which balance it against the bed. The
 * moments are not conserved, and family.h takes their F and P together.
 *
 * Arrays are indexed as the state is, and one of velocities leaves its entry 0 unused. */
#ifndef SHOAL_PHYSICS_FLUX_H
#define SHOAL_PHYSICS_FLUX_H

#include "physics/scheme.h"

/* The leading conserved variables and velocities. The mass flux is h u. */
typedef struct {
  vec q[LEADING], a[LEADING];
} FluxState;

/* The momentum flux is h u a_0 + h sum_j alpha_j a_j / (2j + 1). These are its terms up to j = 1,
 * summed over two states. */
INLINE Pair momentum_fluxes(const Scheme *scheme, int axis, const FluxState *one,
                            const FluxState *other) {
  Pair sum = NO_PAIR;
  FOR_FEW(j, 0, (scheme->leading - 1) / 2) {
    const double weight = 1.0 / (2 * j + 1);
    sum = add_multiple(sum, weight * one->q[normal(axis, j)], pair(axis, one->a, j));
    sum = add_multiple(sum, weight * other->q[normal(axis, j)], pair(axis, other->a, j));
  }
  return sum;
}

/* What the moments from 2 up give along an axis, unless the family is LINEARISED. */
typedef struct {
  Pair flux; /* the further terms of that sum, alpha_j a_j / (2j + 1) */
  vec sizes; /* sum |alpha_j|, for a bound on the speeds */
} Higher;

#define NO_HIGHER ((Higher){NO_PAIR, VEC(-0.0)})

INLINE Higher add_to_higher(const Scheme *scheme, Higher sum, Pair moment, int j) {
  return (Higher){add_multiple(sum.flux, moment_norm(scheme, j) * moment.n, moment),
                  sum.sizes + magnitude(moment.n)};
}

typedef struct {
  Higher along[2];
} HigherSums;

/* In the unit of `values`, and its square. What a caller does not use costs nothing. */
INLINE HigherSums higher_sums(const Scheme *scheme, const vec *values) {
  HigherSums sums = {{NO_HIGHER, NO_HIGHER}};
  FOR(j, 2, LINEARISED ? 0 : scheme->order + 1) {
    FOR_BOTH(axis)
    sums.along[axis] = add_to_higher(scheme, sums.along[axis], pair(axis, values, j), j);
  }
  return sums;
}

#endif
