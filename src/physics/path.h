/* A path through the states, on which each velocity is a_left + w (a_right - a_left) with the same
 * w. Every term of A dU is a multiple of a_j d(h a_k) or of h a_j da_k, and these integrate to
 * mean_j jump_k and held_j change_k. */
#ifndef SHOAL_PHYSICS_PATH_H
#define SHOAL_PHYSICS_PATH_H

#include "physics/flux.h"

typedef struct {
  Pair jump, mean;   /* of h a and of a */
  Pair change, held; /* of a and of h a */
  Pair start;        /* h a on the left, if the path is not scaled */
} MomentPath;

typedef struct {
  /* Those four of the leading unknowns. */
  vec jump[LEADING], mean[LEADING], change[LEADING], held[LEADING];

  /* The others come from the two ends when they are needed. Inside a cell, `left` holds the
   * velocities and `right` their changes. */
  const vec *left, *right;
  bool is_interior, scaled;
  vec scale_left, scale_right;         /* dU = right - left, each times its scale if `scaled` */
  vec per_depth_left, per_depth_right; /* at first order */
  vec weight;                          /* the mean of w */

  Pair given, own; /* the jumps of the last row's moment and the next one's */
  RowSums sums;    /* what the family carries from row to row */
  /* Room for MOMENTS rows, for a family that finds them all at once. It lies outside, so that the
   * rest can stay in registers. */
  Pair *rows;
} Path;

INLINE vec jump_in(const Path *path, int f) {
  if (!path->scaled) return path->right[f] - path->left[f];
  return mul_sub(path->scale_left, path->left[f], path->scale_right * path->right[f]);
}

/* For any i >= 1. What a caller does not use costs nothing. */
INLINE MomentPath path_moment(const Scheme *scheme, int axis, const Path *path, int i) {
  if (i < 2)
    return (MomentPath){pair(axis, path->jump, 1), pair(axis, path->mean, 1),
                        pair(axis, path->change, 1), pair(axis, path->held, 1),
                        pair(axis, path->left, 1)};
  const Pair jump = {jump_in(path, normal(axis, i)), jump_in(path, transverse(axis, i))};
  const Pair left = pair(axis, path->left, i), right = pair(axis, path->right, i);
  if (path->is_interior)
    return (MomentPath){jump, left, right, pair_times(path->scale_right, left), left};

  const Pair a_left = scheme->second_order ? left : pair_times(path->per_depth_left, left);
  const Pair a_right = scheme->second_order ? right : pair_times(path->per_depth_right, right);
  const Pair change = pair_sum(a_right, pair_negated(a_left));
  const Pair q_right = path->scaled ? pair_times(path->scale_right, right) : right;
  return (MomentPath){jump, add_multiple(a_left, path->weight, change), change,
                      add_multiple(q_right, -path->weight, jump), left};
}

/* of_change * change + of_jump * jump. Between unscaled cells
 * change = jump / h_right + start (1 / h_right - 1 / h_left), which spares finding it. */
INLINE Pair blend(const Path *path, const MomentPath *moment, vec of_change, vec of_jump) {
  if (path->scaled)
    return add_multiple(pair_times(of_change, moment->change), of_jump, moment->jump);
  const vec of_start = of_change * (path->per_depth_right - path->per_depth_left);
  return add_multiple(pair_times(of_start, moment->start),
                      mul_add(of_change, path->per_depth_right, of_jump), moment->jump);
}

/* Between a cell and a step in the bed the path runs at fixed velocities and a level surface. There
 * dU is a multiple of the state, and by rotational invariance the paths along both axes add up to
 * one, with a vector d of their rises in depth. */
typedef struct {
  const vec *values; /* a multiple of the velocities, by whose square `rise` is divided */
  vec rise[2];
  int axis; /* the only one with a rise, or BOTH_AXES */
} BedPath;

enum { BOTH_AXES = 2 };

/* d . a_j */
INLINE vec dot_rise(const BedPath *path, int j) {
  const vec *a = path->values + normal(0, j);
  if (path->axis != BOTH_AXES) return path->rise[path->axis] * a[path->axis];
  return mul_add(path->rise[0], a[0], path->rise[1] * a[1]);
}

#endif
