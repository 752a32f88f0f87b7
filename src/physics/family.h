/* What a family of closures gives the scheme: the rows of the moments in A dU = dF + P dU. With the
 * paper's F_i = h (u a_i + alpha_i a_0) + ... and (P dU)_i = -a_0 d(h alpha_i) + ..., they are
 *
 *   u d(h a_i) + h (a_i du + alpha_i da_0) + R_i,
 *
 * where R_i holds the products of two moments. The flux adds the first term. A family gives R_i,
 * and for LLF the second term too; HLLC has its own form of that. A LINEARISED family has it for i
 * = 1 alone.
 *
 * A family's header defines LINEARISED and the type RowSums, includes this file, and then defines
 * the functions that are declared here. */
#ifndef SHOAL_PHYSICS_FAMILY_H
#define SHOAL_PHYSICS_FAMILY_H

#include "physics/path.h"

/* No speed exceeds |u| + sqrt(g h + m). This is sum + m, for N > 0, where the cell's velocities are
 * `scale` times its values. */
INLINE vec family_add_shear_square(const Scheme *scheme, int axis, const vec *cell, Higher higher,
                                   vec scale, vec sum);

/* Make ready to give the rows. They come one at a time, so that a long column need not be held in
 * an array. */
INLINE void family_start_rows(const Scheme *scheme, int axis, Path *path);

/* sum + row i, for i = 1, 2, ... in turn. `next` is moment i + 1, if there is one. The moments
 * below i may have been overwritten by now. */
INLINE Pair family_add_row(const Scheme *scheme, int axis, Path *path, Pair sum,
                           const MomentPath *next, int i);

/* Add the moments' rows along a BedPath to a residual. */
INLINE void family_add_bed_path(const Scheme *scheme, const BedPath *path, vec *residual);

/* For LLF, sum + h (a_i du + alpha_i da_0), where h a_i is `held`. */
INLINE Pair add_stretching(int axis, const Path *path, Pair sum, Pair held) {
  if (HLLC) return sum;
  const Pair change = pair(axis, path->change, 0);
  return (Pair){mul_add(held.n, change.n + change.n, sum.n),
                mul_add(held.n, change.t, mul_add(held.t, change.n, sum.t))};
}

/* For LLF, sum + (d . a_0) a_i, which is all that the mean flow gives along a BedPath. */
INLINE Pair add_bed_transport(const BedPath *path, Pair sum, int i) {
  return HLLC ? sum : add_multiple(sum, dot_rise(path, 0), pair(0, path->values, i));
}

/* sum + factor sum_i alpha_i^2 / (2i + 1), the m of a family that has every moment in its flux. */
INLINE vec add_normal_energy(int axis, const vec *cell, Higher higher, vec scale, double factor,
                             vec sum) {
  const vec first = cell[normal(axis, 1)];
  const vec energy = mul_add(1.0 / 3 * first, first, higher.flux.n);
  return mul_add(energy * scale, factor * scale, sum);
}

/* The row of the transverse momentum, where it is no flux: g-hswme's block (0, 1) has r = 2/3, and
 * the flux gives 1/3. */
INLINE vec twist(const Scheme *scheme, int axis, const Path *path) {
  const Pair shear = pair(axis, path->mean, 1), jump = pair(axis, path->jump, 1);
  return scheme->twist * mul_sub(shear.t, jump.n, shear.n * jump.t);
}

INLINE void path_open(const Scheme *scheme, int axis, Path *path) {
  path->given = path->own = NO_PAIR;
  if (scheme->order == 0) return;
  path->own = pair(axis, path->jump, 1);
  family_start_rows(scheme, axis, path);
}

/* sum + the family's row i, for i = 1, 2, ... in turn. Afterwards path->given is d(h a_i). */
INLINE Pair path_row(const Scheme *scheme, int axis, Path *path, Pair sum, int i) {
  const MomentPath next =
      i < scheme->order ? path_moment(scheme, axis, path, i + 1) : (MomentPath){.jump = path->own};
  const Pair row = family_add_row(scheme, axis, path, sum, &next, i);
  path->given = path->own;
  path->own = next.jump;
  return row;
}

/* In place of that, sum + the whole of row i. */
INLINE Pair path_whole_row(const Scheme *scheme, int axis, Path *path, Pair sum, int i) {
  if (!is_stretched(i)) {
    const Pair row = path_row(scheme, axis, path, sum, i);
    return add_multiple(row, path->mean[normal(axis, 0)], path->given);
  }
  /* h (u da_i + alpha_i da_0) + R_i */
  const MomentPath own = path_moment(scheme, axis, path, i);
  sum = add_multiple(sum, path->held[normal(axis, 0)], own.change);
  sum = add_multiple(sum, own.held.n, pair(axis, path->change, 0));
  return pair_sum(sum, path_row(scheme, axis, path, NO_PAIR, i));
}

#endif
