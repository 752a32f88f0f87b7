/* A pass over a row at second order, and at first with cut walls or a horizontal viscosity. */
#ifndef SHOAL_SWEEP_SECOND_ORDER_H
#define SHOAL_SWEEP_SECOND_ORDER_H

#include "physics/cut_wall.h"
#include "physics/horizontal_viscosity.h"
#include "sweep/faces.h"
#include "sweep/finish.h"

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

INLINE void predict_cell(const Scheme *scheme, const Rows *rows, ptrdiff_t i, vec *predicted) {
  const int n = scheme->unknowns;
  Stencil at = stencil_at(scheme, rows, i);
  FOR_BOTH(axis) predicted[PREDICTED_WAVE + axis] = cell_wave(scheme, axis, at.cell, at.per_depth);
  if (scheme->terrain) rows->bernoulli[i] = bernoulli_of(scheme, at.cell, at.per_depth);
  Reconstruction linear;
  vec midway[UNKNOWNS], continued[2][2][UNKNOWNS], *values = predicted + PREDICTED_VALUES;
  if (scheme->mixes) mix_horizontally(scheme, &at, values + 3 * n);
  if (scheme->is_cut && RARELY(any(is_walled(&at))))
    continue_through_walls(scheme, is_walled(&at), &at, continued);
  if (HLLC) predicted[PREDICTED_EXCESS] = bore_excess(scheme, &at);
  predict(scheme, &at, values + 3 * n, &linear, midway);
  predicted[PREDICTED_PER_DEPTH] = inverse_depth(scheme, midway[0]);
  FOR(f, 0, n) {
    values[f] = midway[f];
    FOR_BOTH(axis) values[(1 + axis) * n + f] = linear.slope[axis][f];
  }
  FOR_BOTH(axis) predicted[PREDICTED_SURFACE + axis] = linear.surface_slope[axis];
}

/* A cell's states at its four faces, and the residual that arises inside it. */
INLINE void reconstruct_cell(const Scheme *scheme, const Rows *rows, ptrdiff_t i,
                             const vec *predicted, vec *west, vec *east, vec *south, vec *north,
                             vec *residual) {
  const int n = scheme->unknowns;
  const Stencil at = stencil_at(scheme, rows, i);
  const vec *wave = predicted + PREDICTED_WAVE, *values = predicted + PREDICTED_VALUES,
            *mixing = values + 3 * n;
  const Pair flow = pair_times(at.per_depth, pair(0, at.cell, 0));
  Reconstruction linear;
  vec midway[UNKNOWNS];
  FOR(f, 0, n) {
    midway[f] = values[f];
    FOR_BOTH(axis) linear.slope[axis][f] = values[(1 + axis) * n + f];
  }
  FOR_BOTH(axis) linear.surface_slope[axis] = predicted[PREDICTED_SURFACE + axis];
  const vec per_depth = reconstruct(scheme, &at, predicted[PREDICTED_PER_DEPTH],
                                    predicted[PREDICTED_EXCESS], &linear, midway);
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
  if (scheme->is_cut && RARELY(any(is_walled(&at))))
    add_wall(scheme, is_walled(&at), at.cut, linear.centre, residual);
}

INLINE FaceDepths depths_between(const Scheme *scheme, int axis, const FaceState *left,
                                 const FaceState *right, vec rise) {
  FaceDepths depths =
      face_depths(scheme, left->values[0], right->values[0], rise + (right->lift - left->lift));
  face_span(scheme, axis, left, right, &depths);
  return depths;
}

/* `before` is the east state of the column before, and `inward` as for solve_x_face. */
INLINE void solve_faces(const Scheme *scheme, RowPass *pass, ptrdiff_t i, const vec *predicted,
                        vec *before, vec *inward) {
  const int n = scheme->unknowns, kept = kept_size(n, true, HLLC, LINEARISED);
  const Rows *rows = &pass->rows;
  const Task *task = pass->task;
  const size_t y_faces = rows->y < task->cursor.first_row ? 0 : task->storage->state.layout.columns;
  vec west[KEPT_SIZE], east[KEPT_SIZE], south[KEPT_SIZE], north[KEPT_SIZE], own[UNKNOWNS];
  /* This order needs so little of main memory that one stream, 8 kB ahead, will do. */
  pass->ahead = ahead_in(scheme, rows->state[2] + (i + 2) * n + 8192 / sizeof(vec), 0, 1);
  reconstruct_cell(scheme, rows, i, predicted, west, east, south, north, own);
  vec *pending = pending_of(scheme, rows, i);
  if (!RARELY((size_t)i >= y_faces)) {
    const FaceState below = kept_state(scheme, pending, NULL),
                    above = kept_state(scheme, south, NULL);
    const FaceDepths depths =
        depths_between(scheme, 1, &below, &above, rise_at(scheme, rows, i, 1));
    solve_y_face(scheme, pass, i, &below, &above, &depths, own, pending + kept);
  }
  FOR(f, 0, kept) pending[f] = north[f];
  if (!RARELY(i < 0 || !rows->is_inside)) {
    const FaceState left = kept_state(scheme, before, NULL), right = kept_state(scheme, west, NULL);
    const FaceDepths depths = depths_between(scheme, 0, &left, &right, rise_at(scheme, rows, i, 0));
    solve_x_face(scheme, pass, i, &left, &right, &depths, inward,
                 pending_residual(scheme, rows, i - 1));
  }
  FOR(f, 0, kept) before[f] = east[f];
}

/* Each loop is short enough for the processor to overlap its turns, and a batch stays in the
 * first-level cache between them. */
INLINE void sweep_second_order(const Scheme *scheme, RowPass *pass) {
  const Task *task = pass->task;
  const ptrdiff_t margin = pass->rows.is_inside, size = predicted_size(scheme->unknowns),
                  last = task->storage->state.layout.columns + margin;
  vec inward[UNKNOWNS], before[KEPT_SIZE], *batch = predicted_batch(scheme, task);
  FOR(f, 0, scheme->unknowns) inward[f] = VEC(0.0);
  for (ptrdiff_t first = -margin; first < last; first += BATCH_COLUMNS) {
    const ptrdiff_t end = first + BATCH_COLUMNS < last ? first + BATCH_COLUMNS : last;
    for (ptrdiff_t i = first; i < end; i++)
      predict_cell(scheme, &pass->rows, i, batch + (i - first) * size);
    if (scheme->has_slopes && has_implicit_sources(scheme, &pass->rows.coefficients))
      ADD_IMPLICIT_SOURCES(task,
                           &(Stretch){pass->rows.y, first, end, batch + PREDICTED_VALUES, size},
                           half_step(scheme), false);
    for (ptrdiff_t i = first; i < end; i++)
      solve_faces(scheme, pass, i, batch + (i - first) * size, before, inward);
  }
}

#endif
