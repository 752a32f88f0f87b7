/* Between a cell and a step in the bed the path runs at fixed velocities and a level surface, which
 * only N dU notices. There dU is a multiple of the state, and by rotational invariance the paths
 * along both axes add up to one. With a vector d of their rises in depth, block (i, j) of the table
 * family gives r (d . a_1) a_j + q (d . a_j) a_1, and its diagonal (d . a_0) a_i. */
#ifndef SHOAL_KERNEL_HIDDEN_H
#define SHOAL_KERNEL_HIDDEN_H

#include "kernel/equations.h"
#include "kernel/side.h"

enum { BOTH_AXES = 2 };

typedef struct {
  const vec *values; /* a multiple of the velocities, by whose square `rise` is divided */
  vec rise[2];
  int axis; /* the only one with a rise, or BOTH_AXES */
} Hidden;

/* d . a_j */
INLINE vec dot_rise(const Hidden *hidden, int j) {
  const vec *a = hidden->values + normal(0, j);
  if (hidden->axis != BOTH_AXES) return hidden->rise[hidden->axis] * a[hidden->axis];
  return mul_add(hidden->rise[0], a[0], hidden->rise[1] * a[1]);
}

/* A row of the table family so far: sum + shear a_1. */
typedef struct {
  Pair sum;
  vec shear;
} HiddenRow;

INLINE HiddenRow add_hidden_block(HiddenRow row, const Hidden *hidden, const Coupling *block,
                                  int j) {
  if (j == 1) return (HiddenRow){row.sum, mul_add(block->p, dot_rise(hidden, 1), row.shear)};
  return (HiddenRow){
      add_multiple(row.sum, block->r * dot_rise(hidden, 1), pair(0, hidden->values, j)),
      mul_add(block->q, dot_rise(hidden, j), row.shear)};
}

/* What the closure adds to row N. Its part through the mean flow is a block with p = 0. */
INLINE HiddenRow add_hidden_last_row(const Scheme *scheme, HiddenRow row, const Hidden *hidden) {
  const Closure *closure = scheme->closure;
  const double drift = closure->last_row[0].r + closure->drift_column;
  if (scheme->order > 2) row = add_hidden_block(row, hidden, &(Coupling){0, -drift, drift}, 0);
  if (scheme->order != 2) row = add_hidden_block(row, hidden, &scheme->last.block, 1);
  FOR(j, 2, scheme->order + 1) row = add_hidden_block(row, hidden, &closure->last_row[j], j);
  return row;
}

INLINE Pair add_hidden_table_row(const Scheme *scheme, Pair sum, const Hidden *hidden, int i) {
  const Closure *closure = scheme->closure;
  HiddenRow row = {sum, dot_rise(hidden, 0)};
  if (i > 1) row = (HiddenRow){add_multiple(sum, row.shear, pair(0, hidden->values, i)), VEC(-0.0)};
  if (is_stretched(scheme, i)) row.shear = VEC(-0.0);
  if (i == 2) row = add_hidden_block(row, hidden, &scheme->second.block, 1);
  if (i > 2) row = add_hidden_block(row, hidden, &closure->below[i], i - 1);
  if (i < scheme->order) row = add_hidden_block(row, hidden, &closure->above[i], i + 1);
  if (i == scheme->order && RARELY(scheme->has_last_row))
    row = add_hidden_last_row(scheme, row, hidden);
  return add_multiple(row.sum, row.shear, pair(0, hidden->values, 1));
}

/* sum + sum_j (sum_k B_ijk a_k - delta_ij a_0) (d . a_j), or for HLLC sum_jk (A_ijk + B_ijk) a_k
 * (d . a_j). The rows must come in order. */
INLINE Pair add_hidden_full_row(const Scheme *scheme, Pair sum, const Hidden *hidden,
                                const TensorEntry **entry, int i) {
  if (!HLLC) sum = add_multiple(sum, -dot_rise(hidden, i), pair(0, hidden->values, 0));
  if (!scheme->has_tensor) return sum;
  FOR_TENSOR_ROW(i, j, k) {
    const TensorEntry at = *(*entry)++;
    sum = add_multiple(sum, (HLLC ? at.a + at.b : at.b) * dot_rise(hidden, j),
                       pair(0, hidden->values, k));
  }
  return sum;
}

INLINE void add_hidden(const Scheme *scheme, const Hidden *hidden, vec *load) {
  const TensorEntry *entry = scheme->closure->tensor;
  FOR_MOMENTS(i, {
    const Pair sum = pair(0, load, i);
    put_pair(0, load, i,
             scheme->full ? add_hidden_full_row(scheme, sum, hidden, &entry, i)
                          : add_hidden_table_row(scheme, sum, hidden, i));
  });
}

/* At second order: `factor` times the path to or from a side, on which the depth rises by dh. */
INLINE void add_hidden_of_side(const Scheme *scheme, int axis, const Side *side, vec dh,
                               double factor, vec *load) {
  const vec rise = 2 * factor * dh; /* all of a path counts twice */
  add_hidden(scheme, &(Hidden){side->values, {rise, rise}, axis}, load);
}

/* At first order: those across a cell, from the depths above its lower faces to those above its
 * upper ones. The square of 1/h could overflow in a dry cell. */
INLINE void add_hidden_of_cell(const Scheme *scheme, const Side *cell, vec x_rise, vec y_rise,
                               vec *result) {
  const vec factor = 2 * scheme->step_weight * cell->per_depth;
  const vec x = scheme->aspect * x_rise * cell->per_depth, y = y_rise * cell->per_depth;
  add_hidden(scheme, &(Hidden){cell->values, {factor * x, factor * y}, BOTH_AXES}, result);
}

#endif
