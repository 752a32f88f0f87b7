/* swme, the paper's full system with the tensors A_ijk and B_ijk, and swlme, which is without them.
 */
#ifndef SHOAL_PHYSICS_FULL_FAMILY_H
#define SHOAL_PHYSICS_FULL_FAMILY_H

#define LINEARISED 0
#include "model/closure.h"
#include "physics/moments.h"

typedef struct {
  const TensorEntry *entry; /* the first of the next row */
} RowSums;

#include "physics/family.h"

enum { MAY_BE_DENSE = 1 };

/* NOLINTBEGIN(bugprone-macro-parentheses): j and k are names */
#define FOR_TENSOR_ROW(i, j, k) \
  FOR(j, 1, scheme->order + 1)  \
  UNROLL for (int k = tensor_first(i, j); k <= tensor_last(i, j, scheme->order); k += 2)
/* NOLINTEND(bugprone-macro-parentheses) */

/* m = (sum |alpha_i|)^2 for swme, and 3 sum alpha_i^2 / (2i + 1) for swlme. */
INLINE vec family_add_shear_square(const Scheme *scheme, int axis, const vec *cell, vec scale,
                                   vec sum) {
  vec part = {0};
  if (scheme->is_dense) {
    FOR(i, 1, scheme->order + 1) part += magnitude(cell[normal(axis, i)]);
    return mul_add(part * scale, part * scale, sum);
  }
  FOR(i, 1, scheme->order + 1) {
    part = mul_add(3.0 / (2 * i + 1) * cell[normal(axis, i)], cell[normal(axis, i)], part);
  }
  return mul_add(part * scale, scale, sum);
}

INLINE vec family_shear_speed(const Scheme *scheme, int axis, const vec *left, const vec *right,
                              vec width) {
  vec sum = VEC(-0.0);
  FOR(i, 1, scheme->order + 1) sum += greater_size(left[normal(axis, i)], right[normal(axis, i)]);
  return lesser(sum, 0.5 * width);
}

/* F_i = h (u a_i + alpha_i a_0 + sum_jk A_ijk alpha_j a_k) */
INLINE void family_fluxes(const Scheme *scheme, int axis, const FluxState *one,
                          const FluxState *other, Pair *flux) {
  const TensorEntry *entry = scheme->closure->tensor;
  FOR(i, 1, scheme->order + 1) {
    Pair sum = transport_fluxes(axis, one, other, i);
    if (scheme->is_dense) FOR_TENSOR_ROW(i, j, k) {
        const double weight = entry++->a;
        const vec x = weight * one->q[normal(axis, j)], y = weight * other->q[normal(axis, j)];
        sum = add_multiple(add_multiple(sum, y, pair(axis, other->a, k)), x, pair(axis, one->a, k));
      }
    flux[i] = sum;
  }
}

INLINE void family_start_rows(const Scheme *scheme, int axis, Path *path) {
  (void)axis;
  path->sums.entry = scheme->closure->tensor;
}

/* (P dU)_i = -a_0 d(h alpha_i) + sum_jk B_ijk a_k d(h alpha_j) */
INLINE Pair nonconservative_row(const Scheme *scheme, int axis, Path *path, int i) {
  Pair sum = pair_times(-path->jump[normal(axis, i)], pair(axis, path->mean, 0));
  if (!scheme->is_dense) return sum;
  FOR_TENSOR_ROW(i, j, k) {
    const vec weighted = path->sums.entry++->b * path->jump[normal(axis, j)];
    sum = add_multiple(sum, weighted, pair(axis, path->mean, k));
  }
  return sum;
}

/* R_i = sum_jk A_ijk d(h alpha_j a_k) + B_ijk a_k d(h alpha_j) */
INLINE Pair products_row(const Scheme *scheme, int axis, Path *path, int i) {
  Pair sum = NO_PAIR;
  if (!scheme->is_dense) return sum;
  FOR_TENSOR_ROW(i, j, k) {
    const TensorEntry entry = *path->sums.entry++;
    const int n = normal(axis, j);
    sum =
        pair_sum(sum, add_multiple(pair_times(entry.a * path->held[n], pair(axis, path->change, k)),
                                   (entry.a + entry.b) * path->jump[n], pair(axis, path->mean, k)));
  }
  return sum;
}

INLINE Pair family_row(const Scheme *scheme, int axis, Path *path, Pair high, int i) {
  (void)high;
  return HLLC ? products_row(scheme, axis, path, i) : nonconservative_row(scheme, axis, path, i);
}

INLINE Pair family_add_row(const Scheme *scheme, int axis, Path *path, const vec *left,
                           const vec *right, int i, Pair sum) {
  return pair_sum(sum, path_row(scheme, axis, path, left, right, i));
}

INLINE vec family_twist(const Scheme *scheme, int axis, const Path *path) {
  (void)scheme, (void)axis, (void)path;
  return VEC(0.0);
}

/* sum_j (sum_k B_ijk a_k - delta_ij a_0) (d . a_j), or for HLLC sum_jk (A_ijk + B_ijk) a_k
 * (d . a_j). */
INLINE void family_add_bed_path(const Scheme *scheme, const BedPath *path, vec *residual) {
  const TensorEntry *entry = scheme->closure->tensor;
  FOR(i, 1, scheme->order + 1) {
    Pair sum = pair(0, residual, i);
    if (!HLLC) sum = add_multiple(sum, -dot_rise(path, i), pair(0, path->values, 0));
    if (scheme->is_dense) FOR_TENSOR_ROW(i, j, k) {
        const TensorEntry at = *entry++;
        sum = add_multiple(sum, (HLLC ? at.a + at.b : at.b) * dot_rise(path, j),
                           pair(0, path->values, k));
      }
    put_pair(0, residual, i, sum);
  }
}

#endif
