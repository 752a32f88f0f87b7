/* v-hswme, whose products are
 *
 *   R_i = sum_j K_ij (d(h a_j) - 2 a_j dh) = sum_j K_ij (2 h da_j - d(h a_j)),   j = i - 1, i + 1
 * >= 1,
 *
 * with hswme's blocks K_ij = [[p alpha1, 0], [q beta1, r alpha1]]. */
#ifndef SHOAL_PHYSICS_VORTICITY_FAMILY_H
#define SHOAL_PHYSICS_VORTICITY_FAMILY_H

#define LINEARISED 0
#include "physics/moments.h"

typedef struct {
  Pair rows[2]; /* what has been summed of the next two rows */
} RowSums;

#include "physics/family.h"

enum { MAY_BE_DENSE = 0 };

/* The transverse speeds exceed those of m = 3 sum alpha_i^2 / (2i + 1) by up to 2.5%. */
INLINE vec family_add_shear_square(const Scheme *scheme, int axis, const vec *cell, Higher higher,
                                   vec scale, vec sum) {
  (void)scheme;
  return add_normal_energy(axis, cell, higher, scale, 3.15, sum);
}

/* With X = 2 h da_j - d(h a_j), the integrals of alpha1 X and of beta1 times its normal part. */
typedef struct {
  Pair by_alpha;
  vec by_beta;
} Products;

INLINE Products products_of(int axis, const Path *path, const MomentPath *moment) {
  const Pair held = pair_times(VEC(2.0), pair(axis, path->held, 1)),
             mean = pair(axis, path->mean, 1);
  const Pair by_alpha = blend(path, moment, held.n, -mean.n);
  return (Products){by_alpha, blend(path, moment, held.t, -mean.t).n};
}

INLINE Pair add_block(Pair sum, const Coupling *block, Products x) {
  return (Pair){mul_add(block->p, x.by_alpha.n, sum.n),
                mul_add(block->r, x.by_alpha.t, mul_add(block->q, x.by_beta, sum.t))};
}

INLINE void family_start_rows(const Scheme *scheme, int axis, Path *path) {
  const MomentPath first = path_moment(scheme, axis, path, 1);
  path->sums.rows[0] = add_stretching(axis, path, NO_PAIR, first.held);
  path->sums.rows[1] =
      add_block(NO_PAIR, &scheme->closure->below[2], products_of(axis, path, &first));
}

/* Moment i + 1 completes row i, and starts row i + 2. */
INLINE Pair family_add_row(const Scheme *scheme, int axis, Path *path, Pair sum,
                           const MomentPath *next, int i) {
  Pair *rows = path->sums.rows;
  const Pair row = pair_sum(rows[0], sum);
  if (i == scheme->order) return row;
  const Products x = products_of(axis, path, next);
  rows[0] = add_stretching(axis, path, rows[1], next->held);
  rows[1] = add_block(NO_PAIR, &scheme->closure->below[i + 2], x);
  return add_block(row, &scheme->closure->above[i], x);
}

/* Along a BedPath da_j = 0, and block (i, j) gives -r (d . a_1) a_j - q (d . a_j) a_1. */
INLINE Pair add_bed_block(Pair sum, const BedPath *path, const Coupling *block, int j) {
  sum = add_multiple(sum, -block->r * dot_rise(path, 1), pair(0, path->values, j));
  return add_multiple(sum, -block->q * dot_rise(path, j), pair(0, path->values, 1));
}

INLINE void family_add_bed_path(const Scheme *scheme, const BedPath *path, vec *residual) {
  FOR_MOMENTS(i, {
    Pair sum = add_bed_transport(path, pair(0, residual, i), i);
    if (i > 1) sum = add_bed_block(sum, path, &scheme->closure->below[i], i - 1);
    if (i < scheme->order) sum = add_bed_block(sum, path, &scheme->closure->above[i], i + 1);
    put_pair(0, residual, i, sum);
  });
}

#endif
