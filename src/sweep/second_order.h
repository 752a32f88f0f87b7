/* A pass over a row at second order, and at first with cut walls or a horizontal viscosity. */
#ifndef SHOAL_SWEEP_SECOND_ORDER_H
#define SHOAL_SWEEP_SECOND_ORDER_H

#include "physics/cut_wall.h"
#include "physics/horizontal_viscosity.h"
#include "sweep/faces.h"

/* The call gets copies, or the caller's own could not stay in registers. */
INLINE void add_wall(const Scheme *scheme, mask walled, Cut cut, const vec *centre, vec *residual) {
  vec state[UNKNOWNS], sum[UNKNOWNS];
  FOR(f, 0, scheme->unknowns) {
    state[f] = centre[f];
    sum[f] = residual[f];
  }
  add_cut_wall(scheme->physics, scheme->step, walled, &cut, state, sum);
  FOR(f, 1, scheme->unknowns) residual[f] = sum[f];
}

/* A cell's states at its four faces, and the residual that arises inside it. */
INLINE void predict_cell(const Scheme *scheme, const RowPass *pass, ptrdiff_t i, vec *west,
                         vec *east, vec *south, vec *north, vec *residual) {
  Stencil at = stencil_at(scheme, &pass->rows, i);
  const vec wave[2] = {cell_wave(scheme, 0, at.cell, at.per_depth),
                       cell_wave(scheme, 1, at.cell, at.per_depth)};
  const Pair flow = pair_times(at.per_depth, pair(0, at.cell, 0));
  if (scheme->terrain) pass->rows.bernoulli[2][i] = bernoulli_of(scheme, at.cell, at.per_depth);
  Reconstruction linear;
  vec midway[UNKNOWNS], mixing[UNKNOWNS], continued[2][2][UNKNOWNS];
  if (scheme->mixes) mix_horizontally(scheme, &at, mixing);
  const mask walled = scheme->is_cut ? is_walled(&at) : (mask){0};
  const bool has_wall = scheme->is_cut && any(walled);
  if (RARELY(has_wall)) continue_through_walls(scheme, walled, &at, continued);
  const vec per_depth = reconstruct(scheme, &at, mixing, &linear, midway);
  FOR(f, 0, scheme->unknowns) residual[f] = VEC(-0.0);
  if (scheme->mixes) FOR(f, 1, scheme->unknowns) residual[f] = scheme->source_weight * mixing[f];
  add_explicit_sources(scheme, &at.coefficients, midway, per_depth, scheme->dt,
                       scheme->source_weight, residual);
  /* A residual counts twice, and the whole cell is twice the way from its centre to a face. */
  add_interior(scheme, 0, &linear, 4 * scheme->aspect, transport_share(&at.cut, 0), residual);
  keep_state(scheme, &linear, 0, -1, flow.n, wave[0], west);
  keep_state(scheme, &linear, 0, 1, flow.n, wave[0], east);
  add_interior(scheme, 1, &linear, 4, transport_share(&at.cut, 1), residual);
  keep_state(scheme, &linear, 1, -1, flow.t, wave[1], south);
  keep_state(scheme, &linear, 1, 1, flow.t, wave[1], north);
  if (scheme->is_cut) FOR(f, 0, scheme->unknowns) residual[f] *= at.cut.area;
  if (RARELY(has_wall)) add_wall(scheme, walled, at.cut, linear.centre, residual);
}

INLINE FaceDepths depths_between(const Scheme *scheme, int axis, const FaceState *left,
                                 const FaceState *right, vec rise) {
  FaceDepths depths =
      face_depths(scheme, left->values[0], right->values[0], rise + (right->lift - left->lift));
  face_span(scheme, axis, left, right, &depths);
  return depths;
}

INLINE void sweep_second_order(const Scheme *scheme, RowPass *pass) {
  const int n = scheme->unknowns, kept = kept_size(n, true, HLLC, LINEARISED);
  const Task *task = pass->task;
  const Rows *rows = &pass->rows;
  const ptrdiff_t columns = task->storage->state.layout.columns, margin = rows->is_inside;
  const size_t y_faces = rows->y < task->cursor.first_row ? 0 : columns;
  vec inward[UNKNOWNS], before[KEPT_SIZE];
  FOR(f, 0, n) inward[f] = VEC(0.0);
  for (ptrdiff_t i = -margin; i < columns + margin; i++) {
    vec west[KEPT_SIZE], east[KEPT_SIZE], south[KEPT_SIZE], north[KEPT_SIZE], own[UNKNOWNS];
    /* This order needs so little of main memory that one stream, 8 kB ahead, will do. */
    pass->ahead = ahead_in(scheme, rows->state[2] + (i + 2) * n + 8192 / sizeof(vec), 0, 1);
    predict_cell(scheme, pass, i, west, east, south, north, own);
    vec *pending = pending_of(scheme, rows, i);
    if (!RARELY((size_t)i >= y_faces)) {
      const FaceState below = kept_state(scheme, pending, NULL),
                      above = kept_state(scheme, south, NULL);
      const FaceDepths depths =
          depths_between(scheme, 1, &below, &above, rise_at(scheme, rows, i, 1));
      solve_y_face(scheme, pass, i, &below, &above, &depths, own, pending + kept);
      tally_finished(scheme, pass, i);
    }
    FOR(f, 0, kept) pending[f] = north[f];
    if (!RARELY(i < 0 || !margin)) {
      const FaceState left = kept_state(scheme, before, NULL),
                      right = kept_state(scheme, west, NULL);
      const FaceDepths depths =
          depths_between(scheme, 0, &left, &right, rise_at(scheme, rows, i, 0));
      solve_x_face(scheme, pass, i, &left, &right, &depths, inward,
                   pending_residual(scheme, rows, i - 1));
    }
    FOR(f, 0, kept) before[f] = east[f];
  }
}

#endif
