/* A pass over a row at second order. */
#ifndef SHOAL_KERNEL_SECOND_ORDER_H
#define SHOAL_KERNEL_SECOND_ORDER_H

#include "kernel/booking.h"
#include "kernel/reconstruct.h"

/* A cell's four sides and the load that arises inside it. */
INLINE void describe(const Scheme *scheme, const Pass *pass, ptrdiff_t i, vec *west, vec *east,
                     vec *south, vec *north, vec *load) {
  const Stencil at = stencil_at(scheme, &pass->rows, i);
  const vec wave[2] = {cell_wave(scheme, 0, at.cell, at.per_depth),
                       cell_wave(scheme, 1, at.cell, at.per_depth)};
  const Pair flow = pair_times(at.per_depth, pair(0, at.cell, 0));
  if (scheme->terrain) pass->rows.reach[2][i] = reach_of(scheme, at.cell, at.per_depth);
  Profile profile;
  vec midway[UNKNOWNS];
  const vec per_depth = reconstruct(scheme, pass->sweep, &at, &profile, midway);
  FOR(f, 0, scheme->unknowns) load[f] = VEC(-0.0);
  if (at.rain)
    add_rain(scheme, midway, per_depth, pass->sweep->rain_factor * *at.rain, scheme->dt,
             scheme->source_load, load);
  if (scheme->explicit_slip)
    add_slip_friction(scheme, midway, per_depth, scheme->source_load, load);
  /* A load counts twice, and the whole cell is twice the way from its centre to a face. */
  add_interior(scheme, 0, &profile, 4 * scheme->aspect, load);
  keep_side(scheme, &profile, 0, -1, flow.n, wave[0], west);
  keep_side(scheme, &profile, 0, 1, flow.n, wave[0], east);
  add_interior(scheme, 1, &profile, 4, load);
  keep_side(scheme, &profile, 1, -1, flow.t, wave[1], south);
  keep_side(scheme, &profile, 1, 1, flow.t, wave[1], north);
}

INLINE Gap gap_of_sides(const Scheme *scheme, int axis, const Side *left, const Side *right,
                        vec rise) {
  Gap gap =
      gap_between(scheme, left->values[0], right->values[0], rise + (right->lift - left->lift));
  face_span(scheme, axis, left, right, &gap);
  return gap;
}

INLINE void sweep_second_order(const Scheme *scheme, Pass *pass) {
  const int n = scheme->unknowns, kept = kept_size(n, true, HLLC);
  const Sweep *sweep = pass->sweep;
  const Rows *rows = &pass->rows;
  const ptrdiff_t columns = sweep->state.layout.columns, margin = rows->is_inside;
  const size_t y_faces = rows->y < sweep->first_row ? 0 : columns;
  vec inward[UNKNOWNS], before[KEPT_SIZE];
  FOR(f, 0, n) inward[f] = VEC(0.0);
  for (ptrdiff_t i = -margin; i < columns + margin; i++) {
    vec west[KEPT_SIZE], east[KEPT_SIZE], south[KEPT_SIZE], north[KEPT_SIZE], own[UNKNOWNS];
    /* This order needs so little of main memory that one stream, 8 kB ahead, will do. */
    pass->ahead = ahead_in(scheme, rows->state[2] + (i + 2) * n + 8192 / sizeof(vec), 0, 1);
    describe(scheme, pass, i, west, east, south, north, own);
    vec *pending = pending_of(scheme, i);
    if (!RARELY((size_t)i >= y_faces)) {
      const Side below = kept_side(scheme, pending, NULL), above = kept_side(scheme, south, NULL);
      const Gap gap = gap_of_sides(scheme, 1, &below, &above, rise_at(scheme, rows, i, 1));
      book_y_face(scheme, pass, i, &below, &above, &gap, own, pending + kept);
      survey_finished(scheme, pass, i);
    }
    FOR(f, 0, kept) pending[f] = north[f];
    if (!RARELY(i < 0 || !margin)) {
      const Side left = kept_side(scheme, before, NULL), right = kept_side(scheme, west, NULL);
      const Gap gap = gap_of_sides(scheme, 0, &left, &right, rise_at(scheme, rows, i, 0));
      book_x_face(scheme, pass, i, &left, &right, &gap, inward, pending_load(scheme, i - 1));
    }
    FOR(f, 0, kept) before[f] = east[f];
  }
}

#endif
