/* Giving a face's fluctuations to its two cells, and writing a cell after its last face. The
 * equations are in src/physics; this file orders their loads and stores. */
#ifndef SHOAL_SWEEP_FACES_H
#define SHOAL_SWEEP_FACES_H

#include "physics/riemann.h"
#include "sweep/kept_state.h"
#include "sweep/open_faces.h"
#include "sweep/prefetch.h"
#include "sweep/tally.h"

/* One call of the kernel. */
typedef struct {
  const Task *task;
  Rows rows;
  /* The new row below, or the unfinished one. The first row has none, and may write to a spare
   * cell. */
  vec *target;
  ptrdiff_t target_stride;
  OpenTally tally;
  Ahead ahead;
  Tails tails; /* of the cell above the last south face */
  vec witness; /* finite_witness of the cell below it, if that was written directly */
} RowPass;

/* First order on a flat bed finishes each cell at once. All else leaves that to finish.h. */
INLINE bool finishes_later(const Scheme *scheme) { return scheme->terrain || scheme->second_order; }

/* A long column goes straight to its place, unless its old values are still wanted there. */
INLINE bool writes_directly(const Scheme *scheme) {
  return !IS_SHORT && (finishes_later(scheme) || !HLLC || LINEARISED);
}

/* On a flat bed no discharge is imposed, and first order measures them outside its faces. */
INLINE bool faces_cross(const Scheme *scheme) { return scheme->terrain || scheme->second_order; }

/* What terrain adds to the two residuals beyond the fluctuations. */
INLINE void add_terrain(const Scheme *scheme, int axis, Recipient left, Recipient right,
                        const FaceDepths *depths, const MeanFluctuations *mean,
                        const Crossing *crossing) {
  if (!scheme->terrain) return;
  add_bed_terms(scheme, axis, left, right, depths, mean);
  if (!RARELY(crossing->opening)) return;
  if (crossing->is_low)
    carry_along(scheme, right.side, right.factor * crossing->added, right.residual);
  if (!crossing->is_low)
    carry_along(scheme, left.side, left.factor * crossing->added, left.residual);
}

/* A face counts as far as walls leave it open. Without them this is compiled away. */
INLINE void narrow(vec aperture, int count, vec *out, vec *in) {
  FOR_FEW(f, 0, count) {
    out[f] *= aperture;
    in[f] *= aperture;
  }
}

/* Moment m of a cell whose moments are taken in turn. It is loaded a turn early, when the face
 * needs it too, and waits in `coming`. */
INLINE Pair take_moment(const Scheme *scheme, const vec *cell, int m, Pair *coming) {
  const Pair moment = m == 1 ? pair(0, cell, 1) : *coming;
  if (m < scheme->order) *coming = pair(0, cell, m + 1);
  return moment;
}

/* The west face of column i, which adds to the `residual` of the cell before it. `inward` is the
 * `in` of that cell's west face, and becomes this face's. Two fluxes so meet before anything else,
 * and uniform flow stays exactly uniform. */
INLINE void solve_x_face(const Scheme *scheme, const RowPass *pass, ptrdiff_t i,
                         const FaceState *west, const FaceState *east, const FaceDepths *depths,
                         vec *inward, vec *residual) {
  Fetch fetch = fetch_open(&pass->ahead, 0);
  Face face;
  Pair room[MOMENTS];
  face_open(scheme, 0, west, east, depths, room, &face);
  MeanFluctuations mean = face_mean_flow(scheme, 0, west, east, &face);
  Crossing crossing;
  find_x_crossing(&pass->rows, i, &crossing);
  if (faces_cross(scheme) && RARELY(crossing.opening))
    cross_lane(scheme, &pass->rows, west, east, &mean, &crossing);
  const vec aperture = cut_at(scheme, &pass->rows, 1, i, 0);
  narrow(aperture, 3, mean.out, mean.in);
  if (pass->rows.fluxes) pass->rows.fluxes[2 * i] = mean.out[0];
  FOR_THREE(f) {
    residual[f] = mul_add(scheme->aspect, mean.out[f] - inward[f], residual[f]);
    inward[f] = mean.in[f];
  }

  Slip slip;
  if (streams_friction(scheme)) {
    slip = slip_open(scheme, west->values, pass->tails, west->per_depth, scheme->source_weight);
    put_pair(0, residual, 0, pair_sum(pair(0, residual, 0), slip.stress));
  }
  Pair coming;
  FOR_MOMENTS(m, {
    fetch_line(&fetch);
    const Pair own = take_moment(scheme, west->values, m, &coming);
    Fluctuations moment = face_moment(scheme, 0, west, east, &face, m);
    narrow(aperture, 2, moment.out, moment.in);
    vec sum[2];
    FOR_BOTH(c) {
      const int f = field_of(m, c);
      const vec across = scheme->second_order ? moment.out[c] - inward[f] : moment.out[c];
      sum[c] = mul_add(scheme->aspect, across, residual[f]);
      inward[f] = moment.in[c];
    }
    if (streams_friction(scheme)) slip_add_moment(&slip, own, sum);
    put_pair(0, residual, m, (Pair){sum[0], sum[1]});
  });
  add_terrain(scheme, 0, (Recipient){west, residual, scheme->aspect * aperture},
              (Recipient){east, inward, -aperture}, depths, &mean, &crossing);
}

/* `result` is the cell below column i after all that is explicit. `start` has the active unknowns
 * that it had before. */
INLINE void finish_below(const Scheme *scheme, const Rows *rows, ptrdiff_t i,
                         const FaceState *below, const vec *start, vec *result) {
  if (HLLC && scheme->second_order)
    stretch(scheme, start, rows->per_depth[0][i], below->middle,
            inverse_depth(scheme, below->middle), result);
  if (HLLC && !scheme->second_order)
    stretch(scheme, start, below->per_depth, start[0], below->per_depth, result);
  if (!finishes_later(scheme) && !scheme->is_stage)
    apply_implicit_sources(scheme, &(Coefficients){0}, start, result, scheme->dt, false);
}

/* The south face of column i completes the pending residual of the cell below, and so its step. It
 * starts the `residual` of the cell above, which may take the same place, from what that cell has
 * `already`: at second order its own residual, and at first the moments of `inward`, whose
 * registers this frees. The mean flow comes last for the same reason. */
INLINE void solve_y_face(const Scheme *scheme, RowPass *pass, ptrdiff_t i, const FaceState *below,
                         const FaceState *above, const FaceDepths *depths, const vec *already,
                         vec *residual) {
  const int n = scheme->unknowns;
  const Rows *rows = &pass->rows;
  Fetch fetch = fetch_open(&pass->ahead, 1);
  Face face;
  Pair room[MOMENTS];
  face_open(scheme, 1, below, above, depths, room, &face);

  const vec *old = rows->state[0] + i * n, *pending = pending_residual(scheme, rows, i);
  const vec aperture = cut_at(scheme, rows, 1, i, 1),
            step_weight = scheme->step_weight / cut_at(scheme, rows, 0, i, CUT_AREA);
  vec *target = pass->target + i * pass->target_stride;
  vec spare[UNKNOWNS], *result = writes_directly(scheme) ? target : spare;
  vec before[LEADING]; /* what HLLC needs of `old` once a direct result has replaced it */
  const bool replaces_old = writes_directly(scheme) && !finishes_later(scheme);
  if (HLLC && replaces_old) FOR_FEW(f, 0, LEADING) before[f] = old[f];
  pass->witness = VEC(-0.0);
  if (streams_friction(scheme)) pass->tails = tails_add(NO_TAILS, above->values, 1);
  Pair coming;
  FOR_MOMENTS(m, {
    fetch_line(&fetch);
    const Pair own = take_moment(scheme, old, m, &coming);
    if (streams_friction(scheme) && m < scheme->order)
      pass->tails = tails_add(pass->tails, above->values, m + 1);
    Fluctuations moment = face_moment(scheme, 1, below, above, &face, m);
    narrow(aperture, 2, moment.out, moment.in);
    const Pair whole = pair_sum(pair(0, pending, m), (Pair){moment.out[0], moment.out[1]});
    const Pair next = add_multiple(own, step_weight, whole);
    put_pair(0, result, m, next);
    if (replaces_old) pass->witness = add_to_witness(next, m, pass->witness);
    FOR_BOTH(c) {
      const int f = field_of(m, c);
      residual[f] = scheme->second_order ? already[f] - moment.in[c]
                                         : mul_sub(scheme->aspect, already[f], -moment.in[c]);
    }
  });

  MeanFluctuations mean = face_mean_flow(scheme, 1, below, above, &face);
  Crossing crossing;
  find_y_crossing(rows, &crossing);
  if (faces_cross(scheme) && RARELY(crossing.opening))
    cross_row(scheme, i, below, above, &mean, &crossing);
  narrow(aperture, 3, mean.out, mean.in);
  if (rows->fluxes) rows->fluxes[2 * i + 1] = mean.out[0];
  FOR_THREE(f) {
    result[f] = mul_add(step_weight, pending[f] + mean.out[f], old[f]);
    residual[f] = scheme->second_order ? already[f] - mean.in[f] : -mean.in[f];
  }
  if (scheme->terrain && !scheme->second_order)
    add_bed_path_of_cell(scheme, below, pending_of(scheme, rows, i)[KEPT_X_RISE],
                         depths->h_left - below->entry, result);
  add_terrain(scheme, 1, (Recipient){below, result, step_weight * aperture},
              (Recipient){above, residual, aperture}, depths, &mean, &crossing);

  finish_below(scheme, rows, i, below, replaces_old ? before : old, result);
  if (!writes_directly(scheme)) FOR(f, 0, n) target[f] = result[f];
}

/* Add the cell that the last south face finished to the tally. */
INLINE void tally_finished(const Scheme *scheme, RowPass *pass, ptrdiff_t i) {
  if (finishes_later(scheme)) return;
  const vec *cell = pass->target + i * pass->target_stride;
  tally_cell(scheme, cell, cell - pass->target_stride,
             writes_directly(scheme) ? pass->witness : finite_witness(scheme, cell), (int)i,
             &pass->tally);
}

#endif
