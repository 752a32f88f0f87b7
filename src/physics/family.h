/* What a family of closures gives the scheme: above all the non-conservative product P(U) dU.
 *
 * A family's header defines LINEARISED and the type RowSums, includes this file, and then defines
 * the functions that are declared here. A LINEARISED family has no flux in its moments' rows, and
 * their diagonal u d(h a_i) is added for it.
 *
 * HLLC has its own form of the terms that hold the mean flow. For it a moment's row is only R_i,
 * the products of two moments, from F and from P together. */
#ifndef SHOAL_PHYSICS_FAMILY_H
#define SHOAL_PHYSICS_FAMILY_H

#include "physics/flux.h"

/* A path through the states, on which each velocity is a_left + w (a_right - a_left) with the same
 * w. Every term of P dU is a multiple of a_j d(h a_k) or of h a_j da_k, and these integrate to
 * mean[j] jump[k] and held[j] change[k]. */
typedef struct {
  vec scale_left, scale_right;      /* dU = right - left, each times its scale if `scaled` */
  vec jump[ACTIVE], mean[ACTIVE];   /* of h a and of a */
  vec change[ACTIVE], held[ACTIVE]; /* of a and of h a; for LLF, only if LINEARISED */

  Pair given, own; /* the jumps of the last row's moment and the next one's */
  RowSums sums;    /* what the family carries from row to row */
  bool scaled;
} Path;

/* Between a cell and a step in the bed the path runs at fixed velocities and a level surface. There
 * dU is a multiple of the state, and by rotational invariance the paths along both axes add up to
 * one, with a vector d of their rises in depth. */
typedef struct {
  const vec *values; /* a multiple of the velocities, by whose square `rise` is divided */
  vec rise[2];
  int axis; /* the only one with a rise, or BOTH_AXES */
} BedPath;

enum { BOTH_AXES = 2 };

/* No speed exceeds |u| + sqrt(g h + m). This is sum + m, for N > 0, where the cell's velocities are
 * `scale` times its values. */
INLINE vec family_add_shear_square(const Scheme *scheme, int axis, const vec *cell, vec scale,
                                   vec sum);

/* No wave of the moments moves faster than this through the water, between two sets of velocities
 * whose gravity waves are `width` apart. */
INLINE vec family_shear_speed(const Scheme *scheme, int axis, const vec *left, const vec *right,
                              vec width);

/* flux[i] = F_i for i = 1..N, summed over two states. Not called if LINEARISED. */
INLINE void family_fluxes(const Scheme *scheme, int axis, const FluxState *one,
                          const FluxState *other, Pair *flux);

/* Make ready to give the rows of P dU. They come one at a time, so that a long column need not be
 * held in an array. */
INLINE void family_start_rows(const Scheme *scheme, int axis, Path *path);

/* Row i, for i = 1, 2, ... in turn. `high` is the jump of moment i + 1. */
INLINE Pair family_row(const Scheme *scheme, int axis, Path *path, Pair high, int i);

/* In place of path_row, sum + that row with its diagonal. */
INLINE Pair family_add_row(const Scheme *scheme, int axis, Path *path, const vec *left,
                           const vec *right, int i, Pair sum);

/* The row of the transverse momentum, which only a twisted closure has. */
INLINE vec family_twist(const Scheme *scheme, int axis, const Path *path);

/* Add the moments' rows along a BedPath to a residual. */
INLINE void family_add_bed_path(const Scheme *scheme, const BedPath *path, vec *residual);

/* d . a_j */
INLINE vec dot_rise(const BedPath *path, int j) {
  const vec *a = path->values + normal(0, j);
  if (path->axis != BOTH_AXES) return path->rise[path->axis] * a[path->axis];
  return mul_add(path->rise[0], a[0], path->rise[1] * a[1]);
}

INLINE vec jump_in(const Path *path, const vec *left, const vec *right, int f) {
  if (!path->scaled) return right[f] - left[f];
  return mul_sub(path->scale_left, left[f], path->scale_right * right[f]);
}

/* Of moment i >= 1. */
INLINE Pair path_jump(int axis, const Path *path, const vec *left, const vec *right, int i) {
  if (!LINEARISED) return pair(axis, path->jump, i);
  if (i < 2) return pair(axis, path->jump, 1);
  return (Pair){jump_in(path, left, right, normal(axis, i)),
                jump_in(path, left, right, transverse(axis, i))};
}

/* A path reads each unknown of the two states before the row that may overwrite it. */
INLINE void path_open(const Scheme *scheme, int axis, Path *path) {
  path->given = path->own = NO_PAIR;
  if (scheme->order == 0) return;
  path->own = pair(axis, path->jump, 1);
  family_start_rows(scheme, axis, path);
}

/* Row i of P dU, for i = 1, 2, ... in turn. Afterwards path->given is d(h a_i). */
INLINE Pair path_row(const Scheme *scheme, int axis, Path *path, const vec *left, const vec *right,
                     int i) {
  const Pair high = i < scheme->order ? path_jump(axis, path, left, right, i + 1) : path->own;
  const Pair row = family_row(scheme, axis, path, high, i);
  path->given = path->own;
  path->own = high;
  return row;
}

/* In place of that, sum + the whole of row i, with what HLLC takes apart. */
INLINE Pair path_add_row(const Scheme *scheme, int axis, Path *path, const vec *left,
                         const vec *right, int i, Pair sum) {
  if (!is_stretched(i)) return family_add_row(scheme, axis, path, left, right, i, sum);
  /* h (u da_i + alpha_i da_0) + R_i */
  sum = add_multiple(sum, path->held[normal(axis, 0)], pair(axis, path->change, i));
  sum = add_multiple(sum, path->held[normal(axis, i)], pair(axis, path->change, 0));
  return pair_sum(sum, path_row(scheme, axis, path, left, right, i));
}

#endif
