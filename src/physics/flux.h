/* The paper's flux F, in the system
 *
 *   U_t + A(U) U_x + B(U) U_y = S(U),   A = dF/dU + P.
 *
 * Its flux G, and Q and B, are F, P and A with the components of every a_i exchanged; `axis` does
 * that. Rows that have a flux take it as an exact difference, so they conserve to round-off. The
 * pressure g h^2 / 2 is left to the faces, which balance it against the bed. Arrays are indexed as
 * the state is, and one of velocities leaves its entry 0 unused. */
#ifndef SHOAL_PHYSICS_FLUX_H
#define SHOAL_PHYSICS_FLUX_H

#include "physics/scheme.h"

/* The conserved variables and the velocities that F depends on. The mass flux is h u. */
typedef struct {
  vec q[ACTIVE], a[ACTIVE];
} FluxState;

/* F_0 = h u a_0 + h sum_j alpha_j a_j / (2j + 1), summed over two states. A linearised family has
 * only the first term of that sum. */
INLINE Pair momentum_fluxes(const Scheme *scheme, int axis, const FluxState *one,
                            const FluxState *other) {
  Pair sum = NO_PAIR;
  FOR_ACTIVE(j, 0, (scheme->active - 1) / 2) {
    const double weight = 1.0 / (2 * j + 1);
    sum = add_multiple(sum, weight * one->q[normal(axis, j)], pair(axis, one->a, j));
    sum = add_multiple(sum, weight * other->q[normal(axis, j)], pair(axis, other->a, j));
  }
  return sum;
}

/* F_i = h (u a_i + alpha_i a_0) + h sum_jk A_ijk alpha_j a_k. This is the first term, summed over
 * two states; the second belongs to a family. */
INLINE Pair transport_fluxes(int axis, const FluxState *one, const FluxState *other, int i) {
  const int u = normal(axis, 0), v = transverse(axis, 0), n = normal(axis, i),
            t = transverse(axis, i);
  const vec half = mul_add(one->q[u], one->a[n], other->q[u] * other->a[n]);
  Pair sum = {half + half, mul_add(one->q[u], one->a[t], other->q[u] * other->a[t])};
  sum.t = mul_add(one->q[n], one->a[v], mul_add(other->q[n], other->a[v], sum.t));
  return sum;
}

#endif
