/* Booking a face's fluctuations to the two cells, and finishing a cell after its last face. */
#ifndef SHOAL_KERNEL_BOOKING_H
#define SHOAL_KERNEL_BOOKING_H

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
  const vec *ahead;
} Pass;

/* While column i of the stretch [first, end) is solved, a later one comes from main memory. With
 * long columns the sweep may go on in the next row, a little to the west. */
INLINE void aim_ahead(const Scheme *scheme, Pass *pass, ptrdiff_t i, ptrdiff_t first,
                      ptrdiff_t end) {
  const Layout *layout = &pass->sweep->state.layout;
  ptrdiff_t column = i + FETCH_DISTANCE / scheme->unknowns + 1 + !IS_SHORT;
  if (!IS_SHORT && column > end) column += layout->columns - (end - first);
  pass->ahead = pass->rows.newest + column * scheme->unknowns;
}

/* One line at a time, all through a column's work, so that main memory is never idle. */
INLINE void fetch_ahead(const Pass *pass, int f) { __builtin_prefetch(pass->ahead + f, 1, 2); }

/* The west face of column i. With `inward`, the `in` of the face before, it gives the cell between
 * them its load `across` x. Two fluxes so meet before anything else, and uniform flow stays exactly
 * uniform. */
INLINE void book_x_face(const Scheme *scheme, const Pass *pass, ptrdiff_t i, const Side *west,
                        const Side *east, const Gap *gap, vec *inward, vec *across) {
  const Rows *rows = &pass->rows;
  const Opening *openings = pass->sweep->openings;
  Face face;
  face_open(scheme, 0, west, east, gap, &face);
  vec entering = {0}, leaving = {0};
  if (RARELY(i == rows->west_face))
    entering = cross_lane(scheme, &openings[0], rows->y, 0, 1, east, &face);
  if (RARELY(i == rows->east_face))
    leaving = cross_lane(scheme, &openings[1], rows->y, rows->east_lane, -1, west, &face);

  fetch_ahead(pass, 0);
  fetch_ahead(pass, 1);
  FOR_HEAD(f) {
    across[f] = face.out[f] - inward[f];
    inward[f] = face.in[f];
  }
  /* A long column takes its friction along, to spare a pass over it. */
  const bool rubs = !IS_SHORT && !scheme->second_order && scheme->explicit_slip;
  Slip slip;
  if (rubs) {
    slip = slip_open(scheme, west->values, west->per_depth, scheme->source_load / scheme->aspect);
    across[1] += slip.stress.n;
    across[2] += slip.stress.t;
  }
  FOR_MOMENTS(m, {
    fetch_ahead(pass, 1 + 2 * m);
    Fluctuations moment = face_moment(scheme, 0, west, east, &face, m);
    if (rubs) slip_add_moment(&slip, west->values, m, moment.out);
    FOR_BOTH(c) {
      const int f = 1 + 2 * m + c;
      across[f] = moment.out[c] - inward[f];
      inward[f] = moment.in[c];
    }
  });
  if (!scheme->terrain) return;
  if (RARELY(any(less(0.0, face.walled)))) {
    damp_at_wall(scheme, 0, west, east, &face, true, 1, across);
    damp_at_wall(scheme, 0, west, east, &face, false, -1, inward);
  }
  if (RARELY(i == rows->west_face)) carry_along(scheme, east, -entering, inward);
  if (RARELY(i == rows->east_face)) carry_along(scheme, west, leaving, across);
}

/* The south face of column i completes the pending load of the cell below, and so its step. The
 * load of the cell above takes its place, with `weight` times what that cell has of its `own`. */
INLINE void book_y_face(const Scheme *scheme, Pass *pass, ptrdiff_t i, const Side *below,
                        const Side *above, const Gap *gap, double weight, const vec *own) {
  const int n = scheme->unknowns;
  const Rows *rows = &pass->rows;
  Face face;
  face_open(scheme, 1, below, above, gap, &face);
  vec entering = {0}, leaving = {0};
  if (RARELY(rows->south)) entering = cross_row(scheme, rows->south, i, 1, above, &face);
  if (RARELY(rows->north)) leaving = cross_row(scheme, rows->north, i, -1, below, &face);

  /* A long column goes straight to its place, unless its old values are still wanted. */
  const bool is_direct = !IS_SHORT && !scheme->terrain && !scheme->second_order;
  const vec *old = rows->state[0] + i * n;
  vec *load = pending_of(scheme, i) + kept_size(n, scheme->second_order),
      *target = pass->target + i * pass->target_stride;
  vec spare[UNKNOWNS], *result = is_direct ? target : spare;
  fetch_ahead(pass, 2);
  FOR_HEAD(f) {
    result[f] = mul_add(scheme->step_weight, load[f] + face.out[f], old[f]);
    load[f] = mul_add(weight, own[f], -face.in[f]);
  }
  FOR_MOMENTS(m, {
    fetch_ahead(pass, 2 + 2 * m);
    const Fluctuations moment = face_moment(scheme, 1, below, above, &face, m);
    FOR_BOTH(c) {
      const int f = 1 + 2 * m + c;
      result[f] = mul_add(scheme->step_weight, load[f] + moment.out[c], old[f]);
      load[f] = mul_add(weight, own[f], -moment.in[c]);
    }
  });
  if (scheme->terrain) {
    if (RARELY(any(less(0.0, face.walled)))) {
      damp_at_wall(scheme, 1, below, above, &face, true, scheme->step_weight, result);
      damp_at_wall(scheme, 1, below, above, &face, false, 1, load);
    }
    if (RARELY(rows->south)) carry_along(scheme, above, entering, load);
    if (RARELY(rows->north)) carry_along(scheme, below, scheme->step_weight * leaving, result);
  }

  if (scheme->settles)
    settle_cell(scheme, old, result, scheme->implicit_duration, scheme->second_order,
                column_of(rows->manning[0], i));
  if (!is_direct) FOR(f, 0, n) target[f] = result[f];
  survey_cell(scheme, result, (int)i, &pass->survey);
}

#endif
