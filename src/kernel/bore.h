/* Finding a bore in which LLF amplifies the shear.
 *
 * Its depth ratio shows in the steepest of its faces, since LLF spreads a bore over a number of
 * cells that depends only on that ratio and on s / c. */
#ifndef SHOAL_KERNEL_BORE_H
#define SHOAL_KERNEL_BORE_H

#include "kernel/face.h"
#include "kernel/rows.h"

#define BORE_SHEAR 1e-3 /* the least |a_1| / c that counts */

/* (dh / h) (s / c) at the steepest face, between that of the depth ratios 2 and 3. */
INLINE double bore_steepness(const Sweep *sweep) { return sweep->order == 1 ? 0.42 : 0.6; }

/* The lanes in which water runs together at such a face. */
INLINE mask is_bore(const Scheme *scheme, double steepness, int axis, const vec *left,
                    const vec *right, vec rise) {
  const Gap gap = gap_between(scheme, left[0], right[0], rise);
  const vec deep = greater(gap.h_left, gap.h_right), shallow = lesser(gap.h_left, gap.h_right);
  const int u = normal(axis, 0);
  const mask steep = less(THIN_DEPTHS * scheme->dry_depth, shallow) & less(shallow, 0.95 * deep) &
                     less(right[u] * left[0], left[u] * right[0]);
  if (!RARELY(any(steep))) return steep;

  const mask is_left = less(gap.h_right, gap.h_left);
  const vec per_depth = 1.0 / choose(is_left, left[0], right[0]);
  const vec c = root(scheme->gravity * deep);
  const vec speed = c + magnitude(choose(is_left, left[u], right[u]) * per_depth);
  vec shear = VEC(0.0);
  FOR_ACTIVE(i, 1, (scheme->active - 1) / 2) {
    shear += magnitude(choose(is_left, left[normal(axis, i)], right[normal(axis, i)]));
  }
  return steep & less(steepness * deep * c, (deep - shallow) * speed) &
         less(BORE_SHEAR * c, shear * per_depth);
}

INLINE int first_bore(const Scheme *scheme, const Sweep *sweep, int y) {
  const Layout layout = sweep->state.layout;
  const int n = scheme->unknowns;
  const vec *row = row_of(&sweep->state, y), *below = row_of(&sweep->state, y - 1);
  const vec *rise = sweep->terrain ? row_of(&sweep->rise, y) : NULL;
  const double steepness = bore_steepness(sweep);
  vec first = VEC((double)layout.nx);
  for (ptrdiff_t i = 0; i < layout.columns; i++) {
    const vec *cell = row + i * n;
    const mask found =
        is_bore(scheme, steepness, 0, cell - n, cell, rise ? rise[2 * i] : VEC(0.0)) |
        is_bore(scheme, steepness, 1, below + i * n, cell, rise ? rise[2 * i + 1] : VEC(0.0));
    const vec x = mul_add((double)layout.columns, lane_numbers(), (double)i);
    first = choose(found, lesser(x, first), first);
  }
  int least = layout.nx;
  for (int lane = 0; lane < LANES; lane++) least = first[lane] < least ? (int)first[lane] : least;
  return least < layout.nx ? least : -1;
}

#endif
