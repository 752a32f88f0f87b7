/* swme, the paper's full system, and swlme, which is without its products R_i. */
#ifndef SHOAL_PHYSICS_FULL_FAMILY_H
#define SHOAL_PHYSICS_FULL_FAMILY_H

#define LINEARISED 0
#include "physics/products.h"

typedef struct {
  Pair held; /* of the next row's moment */
} RowSums;

#include "physics/family.h"

enum { MAY_BE_DENSE = 1 };

/* m = (sum |alpha_i|)^2 for swme, and 3 sum alpha_i^2 / (2i + 1) for swlme. */
INLINE vec family_add_shear_square(const Scheme *scheme, int axis, const vec *cell, Higher higher,
                                   vec scale, vec sum) {
  if (!scheme->is_dense) return add_normal_energy(axis, cell, higher, scale, 3, sum);
  const vec part = magnitude(cell[normal(axis, 1)]) + higher.sizes;
  return mul_add(part * scale, part * scale, sum);
}

INLINE void family_start_rows(const Scheme *scheme, int axis, Path *path) {
  if (!scheme->is_dense) return;
  Operands x;
  FOR_MOMENTS(j, {
    const MomentPath moment = path_moment(scheme, axis, path, j);
    set_factors(scheme, &x, SUM_A, j, moment.held.n, moment.change);
    set_factors(scheme, &x, SUM_A_PLUS_B, j, moment.jump.n, moment.mean);
  });
  multiply_moments(scheme, &x, SUM_A, path->rows);
}

INLINE Pair family_add_row(const Scheme *scheme, int axis, Path *path, Pair sum,
                           const MomentPath *next, int i) {
  const Pair held = i == 1 ? pair(axis, path->held, 1) : path->sums.held;
  path->sums.held = next->held;
  if (scheme->is_dense) sum = pair_sum(sum, path->rows[i - 1]);
  return add_stretching(axis, path, sum, held);
}

/* Along a BedPath da_k = 0, and d(h alpha_j) is d . a_j. */
INLINE void family_add_bed_path(const Scheme *scheme, const BedPath *path, vec *residual) {
  Pair products[MOMENTS];
  if (scheme->is_dense) {
    Operands x;
    FOR(j, 1, scheme->order + 1)
    set_factors(scheme, &x, SUM_A_PLUS_B, j, dot_rise(path, j), pair(0, path->values, j));
    multiply_moments(scheme, &x, SUM_A_PLUS_B, products);
  }
  FOR(i, 1, scheme->order + 1) {
    const Pair sum = add_bed_transport(path, pair(0, residual, i), i);
    put_pair(0, residual, i, scheme->is_dense ? pair_sum(sum, products[i - 1]) : sum);
  }
}

#endif
