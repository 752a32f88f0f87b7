/* Booking a face's fluctuations to the two cells, and finishing a cell after its last face. */
#ifndef SHOAL_KERNEL_BOOKING_H
#define SHOAL_KERNEL_BOOKING_H

#include "kernel/fetch.h"
#include "kernel/opening.h"
#include "kernel/rows.h"
#include "kernel/update.h"

/* One call of the kernel. */
typedef struct {
  const Sweep *sweep;
  Rows rows;
  vec *target; /* the new row below; the first row has none, and writes to one spare cell */
  ptrdiff_t target_stride;
  Survey survey;
  Ahead ahead;
  Tails tails; /* of the cell above the last south face */
} Pass;

/* The faces of a long column take its friction along, to spare two passes over it. */
INLINE bool faces_rub(const Scheme *scheme) {
  return !IS_SHORT && !scheme->second_order && scheme->explicit_slip;
}

/* The west face of column i, which adds to the `load` of the cell before it. `inward` is the `in`
 * of that cell's west face, and becomes this face's. Two fluxes so meet before anything else, and
 * uniform flow stays exactly uniform. */
INLINE void book_x_face(const Scheme *scheme, const Pass *pass, ptrdiff_t i, const Side *west,
                        const Side *east, const Gap *gap, vec *inward, vec *load) {
  const Rows *rows = &pass->rows;
  const Opening *openings = pass->sweep->openings;
  Face face;
  face_open(scheme, 0, west, east, gap, &face);
  vec entering, leaving; /* to clear them would cost two stores */
  if (RARELY(i == rows->west_face))
    entering = cross_lane(scheme, &openings[0], rows->y, 0, 1, east, &face);
  if (RARELY(i == rows->east_face))
    leaving = cross_lane(scheme, &openings[1], rows->y, rows->east_lane, -1, west, &face);

  Fetch fetch = fetch_open(&pass->ahead, 0);
  FOR_HEAD(f) {
    load[f] = mul_add(scheme->aspect, face.out[f] - inward[f], load[f]);
    inward[f] = face.in[f];
  }
  Slip slip;
  if (faces_rub(scheme)) {
    slip = slip_open(scheme, west->values, pass->tails, west->per_depth, scheme->source_load);
    put_pair(0, load, 0, pair_sum(pair(0, load, 0), slip.stress));
  }
  FOR_MOMENTS(m, {
    fetch_line(&fetch);
    const Fluctuations moment = face_moment(scheme, 0, west, east, &face, m);
    vec sum[2];
    FOR_BOTH(c) {
      const int f = 1 + 2 * m + c;
      const vec across = scheme->second_order ? moment.out[c] - inward[f] : moment.out[c];
      sum[c] = mul_add(scheme->aspect, across, load[f]);
      inward[f] = moment.in[c];
    }
    if (faces_rub(scheme)) slip_add_moment(&slip, west->values, m, sum);
    put_pair(0, load, m, (Pair){sum[0], sum[1]});
  });
  if (!scheme->terrain) return;
  add_hidden(scheme, 0, west, gap->h_left - (scheme->second_order ? west->values[0] : west->entry),
             scheme->aspect, load);
  if (scheme->second_order) add_hidden(scheme, 0, east, east->values[0] - gap->h_right, -1, inward);
  if (RARELY(has_wall(west, east, &face))) {
    damp_at_wall(scheme, 0, west, east, &face, true, scheme->aspect, load);
    damp_at_wall(scheme, 0, west, east, &face, false, -1, inward);
  }
  if (RARELY(i == rows->west_face)) carry_along(scheme, east, -entering, inward);
  if (RARELY(i == rows->east_face)) carry_along(scheme, west, scheme->aspect * leaving, load);
}

/* The south face of column i completes the pending load of the cell below, and so its step. It
 * starts the `load` of the cell above, which may take the same place, from what that cell has
 * `already`: at second order its own load, and at first the moments of `inward`, whose registers
 * this frees. */
INLINE void book_y_face(const Scheme *scheme, Pass *pass, ptrdiff_t i, const Side *below,
                        const Side *above, const Gap *gap, const vec *already, vec *load) {
  const int n = scheme->unknowns;
  const Rows *rows = &pass->rows;
  Face face;
  face_open(scheme, 1, below, above, gap, &face);
  vec entering, leaving;
  if (RARELY(rows->south)) entering = cross_row(scheme, rows->south, i, 1, above, &face);
  if (RARELY(rows->north)) leaving = cross_row(scheme, rows->north, i, -1, below, &face);

  /* A long column goes straight to its place, unless its old values are still wanted. */
  const bool is_direct = !IS_SHORT && !scheme->terrain && !scheme->second_order;
  const vec *old = rows->state[0] + i * n, *pending = pending_load(scheme, i);
  vec *target = pass->target + i * pass->target_stride;
  vec spare[UNKNOWNS], *result = is_direct ? target : spare;
  vec higher = VEC(-0.0);
  pass->tails = NO_TAILS;
  Fetch fetch = fetch_open(&pass->ahead, 1);
  FOR_HEAD(f) {
    result[f] = mul_add(scheme->step_weight, pending[f] + face.out[f], old[f]);
    load[f] = scheme->second_order ? already[f] - face.in[f] : -face.in[f];
  }
  FOR_MOMENTS(m, {
    fetch_line(&fetch);
    const Fluctuations moment = face_moment(scheme, 1, below, above, &face, m);
    FOR_BOTH(c) {
      const int f = 1 + 2 * m + c;
      result[f] = mul_add(scheme->step_weight, pending[f] + moment.out[c], old[f]);
      load[f] = scheme->second_order ? already[f] - moment.in[c]
                                     : mul_sub(scheme->aspect, already[f], -moment.in[c]);
    }
    if (faces_rub(scheme)) pass->tails = tails_add(pass->tails, above->values, m);
    if (is_direct) higher = add_higher(result, m, higher);
  });
  if (scheme->terrain) {
    add_hidden(scheme, 1, below,
               gap->h_left - (scheme->second_order ? below->values[0] : below->entry),
               scheme->step_weight, result);
    if (scheme->second_order)
      add_hidden(scheme, 1, above, above->values[0] - gap->h_right, 1, load);
    if (RARELY(has_wall(below, above, &face))) {
      damp_at_wall(scheme, 1, below, above, &face, true, scheme->step_weight, result);
      damp_at_wall(scheme, 1, below, above, &face, false, 1, load);
    }
    if (RARELY(rows->south)) carry_along(scheme, above, entering, load);
    if (RARELY(rows->north)) carry_along(scheme, below, scheme->step_weight * leaving, result);
  }

  if (scheme->settles)
    settle_cell(scheme, old, result, scheme->implicit_duration, scheme->second_order,
                column_of(rows->manning[0], i));
  if (!is_direct) {
    FOR(f, 0, n) target[f] = result[f];
    higher = higher_sum(scheme, result);
  }
  survey_cell(scheme, result, target - pass->target_stride, higher, (int)i, &pass->survey);
}

#endif
