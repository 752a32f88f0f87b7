/* swe, hswme and its relatives. Block (i, j) of their A is [[p alpha1, 0], [q beta1, r alpha1]],
 * from the closure's table, so a row costs the same at any N. */
#ifndef SHOAL_PHYSICS_TABLE_FAMILY_H
#define SHOAL_PHYSICS_TABLE_FAMILY_H

#define LINEARISED 1
#include "physics/moments.h"

typedef struct {
  Pair rows[2], last_row; /* what has been summed of the next two rows, and apart for row N */
} RowSums;

#include "physics/family.h"

enum { MAY_BE_DENSE = HAS_MOMENTS };

/* m = speed_factor alpha1^2 */
INLINE vec family_add_shear_square(const Scheme *scheme, int axis, const vec *cell, Higher higher,
                                   vec scale, vec sum) {
  (void)higher;
  const vec first = cell[normal(axis, 1)] * scale;
  return mul_add(scheme->speed_factor * first, first, sum);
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

INLINE void family_start_rows(const Scheme *scheme, int axis, Path *path) {
  RowSums *sums = &path->sums;
  Pair second = sums->last_row = NO_PAIR;
  if (RARELY(scheme->is_dense)) {
    const Pair drift = {VEC(-0.0), last_row_drift(scheme, axis, path)};
    if (scheme->order == 2) second = drift;
    if (scheme->order != 2) sums->last_row = add_first_moment(drift, &scheme->last, axis, path);
  }
  sums->rows[0] = add_stretching(axis, path, NO_PAIR, pair(axis, path->held, 1));
  sums->rows[1] = add_first_moment(second, &scheme->second, axis, path);
}

/* The jump of moment i + 1 completes row i, and starts row i + 2. */
INLINE Pair family_add_row(const Scheme *scheme, int axis, Path *path, Pair sum,
                           const MomentPath *next, int i) {
  const Closure *closure = scheme->closure;
  RowSums *sums = &path->sums;
  const Pair shear = pair(axis, path->mean, 1), high = next->jump,
             row = pair_sum(sums->rows[0], sum);
  if (i == scheme->order)
    return scheme->order != 2 && RARELY(scheme->is_dense) ? pair_sum(row, sums->last_row) : row;
  sums->rows[0] = sums->rows[1];
  sums->rows[1] = add_block(NO_PAIR, &closure->below[i + 2], shear, high);
  if (RARELY(scheme->is_dense)) {
    Pair *last = scheme->order == 2 ? &sums->rows[0] : &sums->last_row;
    *last = add_block(*last, &closure->last_row[i + 1], shear, high);
  }
  return add_block(row, &closure->above[i], shear, high);
}

/* Along a BedPath, block (i, j) gives r (d . a_1) a_j + q (d . a_j) a_1, and the diagonal gives
 * (d . a_0) a_i. A row so far is sum + shear a_1. */
typedef struct {
  Pair sum;
  vec shear;
} BedRow;

INLINE BedRow add_bed_block(BedRow row, const BedPath *path, const Coupling *block, int j) {
  if (j == 1) return (BedRow){row.sum, mul_add(block->p, dot_rise(path, 1), row.shear)};
  return (BedRow){add_multiple(row.sum, block->r * dot_rise(path, 1), pair(0, path->values, j)),
                  mul_add(block->q, dot_rise(path, j), row.shear)};
}

/* What the closure adds to row N. Its part through the mean flow is a block with p = 0. */
INLINE BedRow add_bed_last_row(const Scheme *scheme, BedRow row, const BedPath *path) {
  const Closure *closure = scheme->closure;
  const double drift = closure->last_row[0].r + closure->drift_column;
  if (scheme->order > 2) row = add_bed_block(row, path, &(Coupling){0, -drift, drift}, 0);
  if (scheme->order != 2) row = add_bed_block(row, path, &scheme->last.block, 1);
  FOR(j, 2, scheme->order + 1) row = add_bed_block(row, path, &closure->last_row[j], j);
  return row;
}

INLINE Pair add_bed_row(const Scheme *scheme, Pair sum, const BedPath *path, int i) {
  const Closure *closure = scheme->closure;
  BedRow row = {sum, dot_rise(path, 0)};
  if (i > 1) row = (BedRow){add_multiple(sum, row.shear, pair(0, path->values, i)), VEC(-0.0)};
  if (is_stretched(i)) row.shear = VEC(-0.0);
  if (i == 2) row = add_bed_block(row, path, &scheme->second.block, 1);
  if (i > 2) row = add_bed_block(row, path, &closure->below[i], i - 1);
  if (i < scheme->order) row = add_bed_block(row, path, &closure->above[i], i + 1);
  if (i == scheme->order && RARELY(scheme->is_dense)) row = add_bed_last_row(scheme, row, path);
  return add_multiple(row.sum, row.shear, pair(0, path->values, 1));
}

INLINE void family_add_bed_path(const Scheme *scheme, const BedPath *path, vec *residual) {
  FOR_MOMENTS(i, { put_pair(0, residual, i, add_bed_row(scheme, pair(0, residual, i), path, i)); });
}

#endif
