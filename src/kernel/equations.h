/* The moment equations along one axis, split as
 *
 *   A(U) dU = dF(U) + g h dh (in the normal momentum) + N(U) dU.
 *
 * Rows that have a flux take it as an exact difference, so they conserve to round-off. Arrays are
 * indexed as the state is; an array of velocities leaves its entry 0 unused. */
#ifndef SHOAL_KERNEL_EQUATIONS_H
#define SHOAL_KERNEL_EQUATIONS_H

#include "kernel/scheme.h"

/* F, from the conserved variables q and the velocities a:
 *   mass      h u
 *   momentum  h u a_0 + h sum_j alpha_j a_j / (2j + 1)        (the table family stops at j = 1)
 *   moment i  h (u a_i + alpha_i a_0 + sum_jk A_ijk alpha_j a_k)          (the full family only) */
INLINE void flux(const Scheme *scheme, int axis, const vec *q, const vec *a, vec *out) {
  const int u = normal(axis, 0), v = transverse(axis, 0), moments = (scheme->active - 3) / 2;
  out[0] = q[u];
  out[u] = q[u] * a[u];
  out[v] = q[u] * a[v];
  FOR(j, 1, moments + 1) {
    const vec weighted = q[normal(axis, j)] * (1.0 / (2 * j + 1));
    out[u] = mul_add(weighted, a[normal(axis, j)], out[u]);
    out[v] = mul_add(weighted, a[transverse(axis, j)], out[v]);
  }
  if (!scheme->full) return;

  const TensorEntry *entry = scheme->closure->tensor;
  FOR(i, 1, scheme->order + 1) {
    const int n = normal(axis, i), t = transverse(axis, i);
    vec along = (q[u] + q[u]) * a[n], across = mul_add(q[u], a[t], q[n] * a[v]);
    if (scheme->closure->tensor) {
      FOR(j, 1, scheme->order + 1) {
        UNROLL for (int k = tensor_first(i, j); k <= tensor_last(i, j, scheme->order); k += 2) {
          const vec weighted = entry++->a * q[normal(axis, j)];
          along = mul_add(weighted, a[normal(axis, k)], along);
          across = mul_add(weighted, a[transverse(axis, k)], across);
        }
      }
    }
    out[n] = along;
    out[t] = across;
  }
}

/* The velocities along a path, on which each is a_left + w (a_right - a_left) with the same w. The
 * mean of a product is then the product of the means plus variance(w) times that of the changes. */
typedef struct {
  const vec *mean;
  bool varies; /* false for a single state, which needs neither of the following */
  const vec *change;
  vec variance;
} Path;

/* N dU of the full family: row i is sum_j (sum_k B_ijk a_k - delta_ij a_0) d(h alpha_j). */
INLINE void full_coupling(const Scheme *scheme, int axis, const vec *a, const vec *jump, vec *out) {
  const TensorEntry *entry = scheme->closure->tensor;
  FOR(i, 1, scheme->order + 1) {
    const int n = normal(axis, i), t = transverse(axis, i);
    vec along = -a[normal(axis, 0)] * jump[n], across = -a[transverse(axis, 0)] * jump[n];
    if (scheme->closure->tensor) {
      FOR(j, 1, scheme->order + 1) {
        UNROLL for (int k = tensor_first(i, j); k <= tensor_last(i, j, scheme->order); k += 2) {
          const vec weighted = entry++->b * jump[normal(axis, j)];
          along = mul_add(weighted, a[normal(axis, k)], along);
          across = mul_add(weighted, a[transverse(axis, k)], across);
        }
      }
    }
    out[n] = along;
    out[t] = across;
  }
}

/* The two components of a vector, along the axis and across it. */
typedef struct {
  vec n, t;
} Pair;

INLINE Pair pair(int axis, const vec *values, int i) {
  return (Pair){values[normal(axis, i)], values[transverse(axis, i)]};
}

/* sum + [[p alpha1, 0], [q beta1, r alpha1]] jump */
INLINE Pair add_block(Pair sum, const Coupling *block, Pair shear, Pair jump) {
  return (Pair){mul_add(block->p * jump.n, shear.n, sum.n),
                mul_add(block->r * jump.t, shear.n, mul_add(block->q * jump.n, shear.t, sum.t))};
}

/* The mean over the path of a[f] a[g], times dh. */
INLINE vec first_column(const Path *path, int f, int g, vec dh) {
  const vec product = path->mean[f] * dh * path->mean[g];
  if (!path->varies) return product;
  return mul_add(path->variance * dh * path->change[f], path->change[g], product);
}

/* Row i >= 2 of the table family, less its first column: u d(h a_i) and the blocks beside it. */
INLINE Pair table_row(const Scheme *scheme, int axis, const vec *mean, const vec *jump, int i) {
  const Coupling *below = &scheme->closure->below[i], *above = &scheme->closure->above[i];
  const Pair shear = pair(axis, mean, 1), own = pair(axis, jump, i), low = pair(axis, jump, i - 1);
  vec p = below->p * low.n, q = below->q * low.n, r = below->r * low.t;
  if (i < scheme->order) {
    const Pair high = pair(axis, jump, i + 1);
    p = mul_add(above->p, high.n, p);
    q = mul_add(above->q, high.n, q);
    r = mul_add(above->r, high.t, r);
  }
  const vec u = mean[normal(axis, 0)];
  return (Pair){mul_add(shear.n, p, u * own.n), mul_add(shear.n, r, mul_add(shear.t, q, u * own.t))};
}

/* N dU of the table family: the moment rows of A, averaged over the path. */
INLINE void table_coupling(const Scheme *scheme, int axis, const Path *path, const vec *jump,
                           vec *out) {
  const Closure *closure = scheme->closure;
  const int u = normal(axis, 0), v = transverse(axis, 0);
  const int alpha = normal(axis, 1), beta = transverse(axis, 1), last = scheme->order;
  const vec *mean = path->mean, dh = jump[0];
  const Pair shear = pair(axis, mean, 1);

  /* Row 1. Its first column joins block (1, 0), as d(h a_0) - a_0 dh. */
  const Pair drift = {mul_add(-mean[u], dh, jump[u]), mul_add(-mean[v], dh, jump[v])};
  vec alpha_du = shear.n * drift.n, alpha_dv = shear.n * drift.t, beta_du = shear.t * drift.n;
  if (path->varies) {
    const vec spread = path->variance * dh, *change = path->change;
    alpha_du = mul_add(-(spread * change[alpha]), change[u], alpha_du);
    alpha_dv = mul_add(-(spread * change[alpha]), change[v], alpha_dv);
    beta_du = mul_add(-(spread * change[beta]), change[u], beta_du);
  }
  Pair row = {mul_add(mean[u], jump[alpha], alpha_du + alpha_du),
              mul_add(mean[u], jump[beta], alpha_dv + beta_du)};
  if (last > 1) row = add_block(row, &closure->above[1], shear, pair(axis, jump, 2));
  out[alpha] = row.n;
  out[beta] = row.t;

  FOR(i, 2, last + 1) {
    row = table_row(scheme, axis, mean, jump, i);
    out[normal(axis, i)] = row.n;
    out[transverse(axis, i)] = row.t;
  }
  const Pair column = {first_column(path, alpha, alpha, dh), first_column(path, alpha, beta, dh)};
  if (last > 1) {
    out[normal(axis, 2)] = mul_add(-2.0 / 3, column.n, out[normal(axis, 2)]);
    out[transverse(axis, 2)] = mul_add(-2.0 / 3, column.t, out[transverse(axis, 2)]);
  }

  if (closure->has_last_row) {
    row = pair(axis, out, last);
    FOR(j, 0, last + 1) row = add_block(row, &closure->last_row[j], shear, pair(axis, jump, j));
    const vec skew = first_column(path, alpha, v, dh) - first_column(path, beta, u, dh);
    out[normal(axis, last)] = mul_add(closure->shear_column, column.n, row.n);
    out[transverse(axis, last)] =
        mul_add(closure->drift_column, skew, mul_add(closure->shear_column, column.t, row.t));
  }
}

/* N dU in the moment rows of `out`. */
INLINE void coupling(const Scheme *scheme, int axis, const Path *path, const vec *jump, vec *out) {
  if (scheme->order == 0) return;
  if (scheme->full) {
    full_coupling(scheme, axis, path->mean, jump, out);
  } else {
    table_coupling(scheme, axis, path, jump, out);
  }
}

/* Whether the transverse momentum has a part that is no flux derivative, as in g-hswme, whose
 * block (0, 1) has r = 2/3 where the flux gives 1/3. */
INLINE bool is_twisted(const Scheme *scheme) {
  return !scheme->full && scheme->order > 0 && scheme->closure->above[0].r > 0.5;
}

INLINE vec twist(const Scheme *scheme, int axis, const vec *mean, const vec *jump) {
  const Pair shear = pair(axis, mean, 1), change = pair(axis, jump, 1);
  return (scheme->closure->above[0].r - 1.0 / 3) * mul_add(shear.n, change.t, -shear.t * change.n);
}

#endif
