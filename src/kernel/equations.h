/* The moment equations along one axis, split as
 *
 *   A(U) dU = dF(U) + g h dh (in the normal momentum) + N(U) dU.
 *
 * Rows that have a flux take it as an exact difference, so they conserve to round-off. The moment
 * rows come one at a time, so that a long column is never held in an array of its own. Arrays are
 * indexed as the state is; an array of velocities leaves its entry 0 unused. */
#ifndef SHOAL_KERNEL_EQUATIONS_H
#define SHOAL_KERNEL_EQUATIONS_H

#include "kernel/scheme.h"

/* The conserved variables and the velocities that the flux depends on. The mass flux is h u. */
typedef struct {
  vec q[ACTIVE], a[ACTIVE];
} FluxState;

/* sum + h u a_0 + h sum_j alpha_j a_j / (2j + 1), where the table family stops at j = 1. */
INLINE Pair add_momentum_flux(const Scheme *scheme, int axis, const FluxState *state, Pair sum) {
  FOR_ACTIVE(j, 0, (scheme->active - 1) / 2) {
    const vec weighted = state->q[normal(axis, j)] * (1.0 / (2 * j + 1));
    const Pair a = pair(axis, state->a, j);
    sum = (Pair){mul_add(weighted, a.n, sum.n), mul_add(weighted, a.t, sum.t)};
  }
  return sum;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): j and k are names */
#define FOR_TENSOR_ROW(i, j, k) \
  FOR(j, 1, scheme->order + 1)  \
  UNROLL for (int k = tensor_first(i, j); k <= tensor_last(i, j, scheme->order); k += 2)
/* NOLINTEND(bugprone-macro-parentheses) */

/* The full family's flux h (u a_i + alpha_i a_0 + sum_jk A_ijk alpha_j a_k), summed over two
 * states. `entry` moves through the tensor, so the rows must come in order. */
INLINE Pair moment_fluxes(const Scheme *scheme, int axis, const FluxState *one,
                          const FluxState *other, const TensorEntry **entry, int i) {
  const int u = normal(axis, 0), v = transverse(axis, 0), n = normal(axis, i),
            t = transverse(axis, i);
  const vec half = mul_add(one->q[u], one->a[n], other->q[u] * other->a[n]);
  Pair sum = {half + half, mul_add(one->q[u], one->a[t], other->q[u] * other->a[t])};
  sum.t = mul_add(one->q[n], one->a[v], mul_add(other->q[n], other->a[v], sum.t));
  if (!scheme->closure->tensor) return sum;
  FOR_TENSOR_ROW(i, j, k) {
    const double weight = (*entry)++->a;
    const vec x = weight * one->q[normal(axis, j)], y = weight * other->q[normal(axis, j)];
    const Pair a = pair(axis, one->a, k), b = pair(axis, other->a, k);
    sum = (Pair){mul_add(x, a.n, mul_add(y, b.n, sum.n)), mul_add(x, a.t, mul_add(y, b.t, sum.t))};
  }
  return sum;
}

/* A path through the states, on which each velocity is a_left + w (a_right - a_left) with the same
 * w. The mean of a product is then the product of the means, plus variance(w) times that of the
 * changes. */
typedef struct {
  vec scale_left, scale_right;    /* dU = right - left, each times its scale if `scaled` */
  vec jump[ACTIVE], mean[ACTIVE]; /* of the active unknowns */
  vec change[5], spread;          /* if it `varies`; the second is variance(w) dh / 3 */

  Pair low, own;        /* the jumps of the last row's moment and the next one's */
  Pair first, last_row; /* row 1 up to its diagonal, and what the closure adds to row N */
  const TensorEntry *entry;
  bool scaled, varies;
} Path;

INLINE vec jump_in(const Path *path, const vec *left, const vec *right, int f) {
  if (!path->scaled) return right[f] - left[f];
  return mul_sub(path->scale_left, left[f], path->scale_right * right[f]);
}

/* Start a path that stays at one state. The caller gives its means and jumps, and opens it. */
INLINE void path_at_state(Path *path, vec scale_left, vec scale_right, vec dh) {
  path->scaled = true;
  path->scale_left = scale_left;
  path->scale_right = scale_right;
  path->varies = false;
  path->jump[0] = dh;
}

/* Of moment i >= 1. */
INLINE Pair path_jump(const Scheme *scheme, int axis, const Path *path, const vec *left,
                      const vec *right, int i) {
  if (scheme->full) return pair(axis, path->jump, i);
  if (i < 2) return pair(axis, path->jump, 1);
  return (Pair){jump_in(path, left, right, normal(axis, i)),
                jump_in(path, left, right, transverse(axis, i))};
}

/* sum + [[p alpha1, 0], [q beta1, r alpha1]] jump */
INLINE Pair add_block(Pair sum, const Coupling *block, Pair shear, Pair jump) {
  return (Pair){mul_add(block->p * jump.n, shear.n, sum.n),
                mul_add(block->r * jump.t, shear.n, mul_add(block->q * jump.n, shear.t, sum.t))};
}

/* Block (1, 0) of the table family, joined with the first column as a function of d(h a_0) - a_0
 * dh. */
INLINE Pair first_row(int axis, const Path *path) {
  const int u = normal(axis, 0), v = transverse(axis, 0), alpha = normal(axis, 1),
            beta = transverse(axis, 1);
  const vec *mean = path->mean, *change = path->change, dh = path->jump[0];
  const Pair drift = {mul_sub(mean[u], dh, path->jump[u]), mul_sub(mean[v], dh, path->jump[v])};
  Pair row = {mean[alpha] * drift.n, mul_add(mean[alpha], drift.t, mean[beta] * drift.n)};
  if (path->varies) {
    const vec spread = path->spread + path->spread + path->spread;
    row.n = mul_sub(spread * change[alpha], change[u], row.n);
    row.t = mul_sub(spread * change[alpha], change[v],
                    mul_sub(spread * change[beta], change[u], row.t));
  }
  return (Pair){row.n + row.n, row.t};
}

/* Make a path ready to give its rows. From here on it reads each unknown of the two states before
 * the row that may overwrite it. */
INLINE void path_open(const Scheme *scheme, int axis, Path *path, const vec *left,
                      const vec *right) {
  const Closure *closure = scheme->closure;
  path->entry = closure->tensor;
  path->low = path->first = path->last_row = (Pair){VEC(0.0), VEC(0.0)};
  if (scheme->order == 0) return;
  path->own = pair(axis, path->jump, 1);
  if (!scheme->full) path->first = first_row(axis, path);
  if (!RARELY(scheme->has_last_row)) return;

  /* As in any block, the row is (p alpha1, q beta1 + r alpha1). */
  const Pair shear = pair(axis, path->mean, 1), drift = pair(axis, path->mean, 0);
  const vec drift_column = closure->drift_column * path->jump[0];
  vec p = closure->shear_column * path->jump[0] * shear.n, q = mul_sub(drift_column, drift.n, p),
      r = drift_column * drift.t;
  FOR(j, 0, scheme->order + 1) {
    const Pair jump =
        j == 0 ? pair(axis, path->jump, 0) : path_jump(scheme, axis, path, left, right, j);
    p = mul_add(closure->last_row[j].p, jump.n, p);
    q = mul_add(closure->last_row[j].q, jump.n, q);
    r = mul_add(closure->last_row[j].r, jump.t, r);
  }
  Pair row = {shear.n * p, mul_add(shear.n, r, shear.t * q)};
  if (path->varies) {
    const Pair change = pair(axis, path->change, 1), flow = pair(axis, path->change, 0);
    const vec spread = 3.0 * path->spread, own = closure->shear_column * change.n;
    const vec skew = mul_sub(change.t, flow.n, change.n * flow.t);
    row.n = mul_add(spread, own * change.n, row.n);
    row.t = mul_add(spread, mul_add(closure->drift_column, skew, own * change.t), row.t);
  }
  path->last_row = row;
}

/* The full family: sum_j (sum_k B_ijk a_k - delta_ij a_0) d(h alpha_j). */
INLINE Pair full_row(const Scheme *scheme, int axis, Path *path, int i) {
  const Pair drift = pair(axis, path->mean, 0);
  const vec own = -path->jump[normal(axis, i)];
  Pair sum = {drift.n * own, drift.t * own};
  if (!scheme->closure->tensor) return sum;
  FOR_TENSOR_ROW(i, j, k) {
    const vec weighted = path->entry++->b * path->jump[normal(axis, j)];
    const Pair a = pair(axis, path->mean, k);
    sum = (Pair){mul_add(weighted, a.n, sum.n), mul_add(weighted, a.t, sum.t)};
  }
  return sum;
}

/* The table family: the blocks beside the diagonal, and the first column of rows 1 and 2. */
INLINE Pair table_row(const Scheme *scheme, int axis, const Path *path, Pair high, int i) {
  const Coupling *below = &scheme->closure->below[i], *above = &scheme->closure->above[i];
  const Pair shear = pair(axis, path->mean, 1), low = path->low;
  const bool is_last = i == scheme->order;
  Pair row;
  if (i == 1) {
    row = is_last ? path->first : add_block(path->first, above, shear, high);
  } else {
    vec p = below->p * low.n, q = below->q * low.n, r = below->r * low.t;
    if (i == 2) { /* the first column, -(2/3) alpha1 a_1 dh */
      const vec column = shear.n * (path->jump[0] * (-2.0 / 3));
      p = mul_add(below->p, low.n, column);
      q = mul_add(below->q, low.n, column);
    }
    if (!is_last) {
      p = mul_add(above->p, high.n, p);
      q = mul_add(above->q, high.n, q);
      r = mul_add(above->r, high.t, r);
    }
    row = (Pair){shear.n * p, mul_add(shear.n, r, shear.t * q)};
    if (i == 2 && path->varies) {
      const Pair change = pair(axis, path->change, 1);
      const vec spread = (path->spread + path->spread) * change.n;
      row = (Pair){mul_sub(spread, change.n, row.n), mul_sub(spread, change.t, row.t)};
    }
  }
  if (is_last && RARELY(scheme->has_last_row))
    row = (Pair){row.n + path->last_row.n, row.t + path->last_row.t};
  return row;
}

/* Row i of N dU, for i = 1, 2, ... in turn, less the table family's diagonal u d(h a_i). Afterwards
 * path->low is d(h a_i). */
INLINE Pair path_row(const Scheme *scheme, int axis, Path *path, const vec *left, const vec *right,
                     int i) {
  const Pair high =
      i < scheme->order ? path_jump(scheme, axis, path, left, right, i + 1) : path->own;
  const Pair row =
      scheme->full ? full_row(scheme, axis, path, i) : table_row(scheme, axis, path, high, i);
  path->low = path->own;
  path->own = high;
  return row;
}

INLINE Pair path_whole_row(const Scheme *scheme, int axis, Path *path, const vec *left,
                           const vec *right, int i) {
  const Pair row = path_row(scheme, axis, path, left, right, i);
  if (scheme->full) return row;
  const vec u = path->mean[normal(axis, 0)];
  return (Pair){mul_add(u, path->low.n, row.n), mul_add(u, path->low.t, row.t)};
}

/* The part of the transverse momentum that is no flux derivative: g-hswme's block (0, 1) has
 * r = 2/3 where the flux gives 1/3. */
INLINE vec twist(const Scheme *scheme, int axis, const Path *path) {
  const Pair shear = pair(axis, path->mean, 1), jump = pair(axis, path->jump, 1);
  return scheme->twist * mul_sub(shear.t, jump.n, shear.n * jump.t);
}

#endif
