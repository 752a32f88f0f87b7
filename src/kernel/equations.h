/* The moment equations along one axis, split as
 *
 *   A(U) dU = dF(U) + g h dh (in the normal momentum) + N(U) dU.
 *
 * Rows that have a flux take it as an exact difference, so they conserve to round-off. The moment
 * rows come one at a time, so that a long column is never held in an array of its own. Arrays are
 * indexed as the state is; an array of velocities leaves its entry 0 unused.
 *
 * HLLC has its own form of the terms that hold the mean flow. For it a moment's row is only Q, the
 * products of two moments, with their flux. */
#ifndef SHOAL_KERNEL_EQUATIONS_H
#define SHOAL_KERNEL_EQUATIONS_H

#include "kernel/scheme.h"

/* The conserved variables and the velocities that the flux depends on. The mass flux is h u. */
typedef struct {
  vec q[ACTIVE], a[ACTIVE];
} FluxState;

/* h u a_0 + h sum_j alpha_j a_j / (2j + 1), summed over two states. The table family has only the
 * first term of that sum. */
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
  if (!scheme->has_tensor) return sum;
  FOR_TENSOR_ROW(i, j, k) {
    const double weight = (*entry)++->a;
    const vec x = weight * one->q[normal(axis, j)], y = weight * other->q[normal(axis, j)];
    const Pair a = pair(axis, one->a, k), b = pair(axis, other->a, k);
    sum = (Pair){mul_add(x, a.n, mul_add(y, b.n, sum.n)), mul_add(x, a.t, mul_add(y, b.t, sum.t))};
  }
  return sum;
}

/* A path through the states, on which each velocity is a_left + w (a_right - a_left) with the same
 * w. Every term of N dU is a multiple of a_j d(h a_k) or of h a_j da_k, and these integrate to
 * mean[j] jump[k] and held[j] change[k]. */
typedef struct {
  vec scale_left, scale_right;      /* dU = right - left, each times its scale if `scaled` */
  vec jump[ACTIVE], mean[ACTIVE];   /* of h a and of a */
  vec change[ACTIVE], held[ACTIVE]; /* of a and of h a; not LLF's in the full family */

  Pair given, own;        /* the jumps of the last row's moment and the next one's */
  Pair rows[2], last_row; /* what has been summed of the next two rows, and apart for row N */
  const TensorEntry *entry;
  bool scaled;
} Path;

INLINE vec jump_in(const Path *path, const vec *left, const vec *right, int f) {
  if (!path->scaled) return right[f] - left[f];
  return mul_sub(path->scale_left, left[f], path->scale_right * right[f]);
}

/* Of moment i >= 1. */
INLINE Pair path_jump(const Scheme *scheme, int axis, const Path *path, const vec *left,
                      const vec *right, int i) {
  if (scheme->full) return pair(axis, path->jump, i);
  if (i < 2) return pair(axis, path->jump, 1);
  return (Pair){jump_in(path, left, right, normal(axis, i)),
                jump_in(path, left, right, transverse(axis, i))};
}

/* sum + [[p alpha1, 0], [(p - r) beta1, r alpha1]] jump */
INLINE Pair add_block(Pair sum, const Coupling *block, Pair shear, Pair jump) {
  const vec across = shear.t * jump.n;
  return (Pair){
      mul_add(block->p, shear.n * jump.n, sum.n),
      mul_add(block->r, mul_add(shear.n, jump.t, -across), mul_add(block->p, across, sum.t))};
}

INLINE Pair add_first_moment(Pair sum, const FirstMoment *terms, int axis, const Path *path) {
  sum = add_multiple(sum, terms->held * path->held[normal(axis, 1)], pair(axis, path->change, 1));
  return add_block(sum, &terms->block, pair(axis, path->mean, 1), pair(axis, path->jump, 1));
}

/* Block (1, 0) and the first column of row 1 together: h (alpha1 da_0 + a_1 du). */
INLINE Pair first_row(int axis, const Path *path) {
  const Pair held = pair(axis, path->held, 1), change = pair(axis, path->change, 0);
  return (Pair){(held.n + held.n) * change.n, mul_add(held.n, change.t, held.t * change.n)};
}

/* What a closure adds to row N through the mean flow: a multiple of h (alpha1 dv - beta1 du), and
 * one of alpha1 d(hv) - beta1 d(hu) where it is not Galilean invariant. */
INLINE vec last_row_drift(const Scheme *scheme, int axis, const Path *path) {
  const Pair held = pair(axis, path->held, 1), change = pair(axis, path->change, 0);
  const vec sum = scheme->closure->drift_column * mul_sub(held.n, change.t, held.t * change.n);
  if (scheme->order < 3) return sum;
  const Pair shear = pair(axis, path->mean, 1), jump = pair(axis, path->jump, 0);
  return mul_add(scheme->closure->last_row[0].r + scheme->closure->drift_column,
                 mul_sub(shear.t, jump.n, shear.n * jump.t), sum);
}

/* Make a path ready to give its rows. It reads each unknown of the two states before the row that
 * may overwrite it. */
INLINE void path_open(const Scheme *scheme, int axis, Path *path) {
  path->entry = scheme->closure->tensor;
  path->given = path->own = path->rows[0] = path->rows[1] = path->last_row = NO_PAIR;
  if (scheme->order == 0) return;
  path->own = pair(axis, path->jump, 1);
  if (scheme->full) return;

  Pair second = NO_PAIR;
  if (RARELY(scheme->has_last_row)) {
    const Pair drift = {VEC(-0.0), last_row_drift(scheme, axis, path)};
    if (scheme->order == 2) second = drift;
    if (scheme->order != 2) path->last_row = add_first_moment(drift, &scheme->last, axis, path);
  }
  if (!HLLC) path->rows[0] = first_row(axis, path);
  path->rows[1] = add_first_moment(second, &scheme->second, axis, path);
}

/* The full family: sum_j (sum_k B_ijk a_k - delta_ij a_0) d(h alpha_j). */
INLINE Pair full_row(const Scheme *scheme, int axis, Path *path, int i) {
  const Pair drift = pair(axis, path->mean, 0);
  const vec own = -path->jump[normal(axis, i)];
  Pair sum = {drift.n * own, drift.t * own};
  if (!scheme->has_tensor) return sum;
  FOR_TENSOR_ROW(i, j, k) {
    const vec weighted = path->entry++->b * path->jump[normal(axis, j)];
    sum = add_multiple(sum, weighted, pair(axis, path->mean, k));
  }
  return sum;
}

/* The same family's Q: sum_jk A_ijk d(h alpha_j a_k) + B_ijk a_k d(h alpha_j). */
INLINE Pair full_products(const Scheme *scheme, int axis, Path *path, int i) {
  Pair sum = NO_PAIR;
  if (!scheme->has_tensor) return sum;
  FOR_TENSOR_ROW(i, j, k) {
    const TensorEntry entry = *path->entry++;
    const int n = normal(axis, j);
    sum =
        pair_sum(sum, add_multiple(pair_times(entry.a * path->held[n], pair(axis, path->change, k)),
                                   (entry.a + entry.b) * path->jump[n], pair(axis, path->mean, k)));
  }
  return sum;
}

/* The table family. The jump `high` of moment i + 1 completes row i, and starts row i + 2. */
INLINE Pair table_row(const Scheme *scheme, int axis, Path *path, Pair high, int i) {
  const Closure *closure = scheme->closure;
  const Pair shear = pair(axis, path->mean, 1), row = path->rows[0];
  if (i == scheme->order)
    return scheme->order != 2 && RARELY(scheme->has_last_row) ? pair_sum(row, path->last_row) : row;
  path->rows[0] = path->rows[1];
  path->rows[1] = add_block(NO_PAIR, &closure->below[i + 2], shear, high);
  if (RARELY(scheme->has_last_row)) {
    if (scheme->order == 2)
      path->rows[0] = add_block(path->rows[0], &closure->last_row[2], shear, high);
    if (scheme->order != 2)
      path->last_row = add_block(path->last_row, &closure->last_row[i + 1], shear, high);
  }
  return add_block(row, &closure->above[i], shear, high);
}

/* Row i of N dU, for i = 1, 2, ... in turn, less the table family's diagonal u d(h a_i). Afterwards
 * path->given is d(h a_i). */
INLINE Pair path_row(const Scheme *scheme, int axis, Path *path, const vec *left, const vec *right,
                     int i) {
  const Pair high =
      i < scheme->order ? path_jump(scheme, axis, path, left, right, i + 1) : path->own;
  const Pair row = !scheme->full ? table_row(scheme, axis, path, high, i)
                   : HLLC        ? full_products(scheme, axis, path, i)
                                 : full_row(scheme, axis, path, i);
  path->given = path->own;
  path->own = high;
  return row;
}

/* In place of that, sum + the whole of row i. */
INLINE Pair path_add_row(const Scheme *scheme, int axis, Path *path, const vec *left,
                         const vec *right, int i, Pair sum) {
  if (is_stretched(scheme, i)) { /* h (u da_i + alpha_i da_0) */
    sum = add_multiple(sum, path->held[normal(axis, 0)], pair(axis, path->change, i));
    sum = add_multiple(sum, path->held[normal(axis, i)], pair(axis, path->change, 0));
  }
  if (scheme->full || is_stretched(scheme, i))
    return pair_sum(sum, path_row(scheme, axis, path, left, right, i));
  path->rows[0] = pair_sum(path->rows[0], sum);
  const Pair row = path_row(scheme, axis, path, left, right, i);
  return add_multiple(row, path->mean[normal(axis, 0)], path->given);
}

/* The part of the transverse momentum that is no flux derivative: g-hswme's block (0, 1) has
 * r = 2/3 where the flux gives 1/3. */
INLINE vec twist(const Scheme *scheme, int axis, const Path *path) {
  const Pair shear = pair(axis, path->mean, 1), jump = pair(axis, path->jump, 1);
  return scheme->twist * mul_sub(shear.t, jump.n, shear.n * jump.t);
}

#endif
