/* Booking a face's fluctuations to the two cells, and finishing a cell after its last face. */
#ifndef SHOAL_KERNEL_BOOKING_H
#define SHOAL_KERNEL_BOOKING_H

#include "kernel/fetch.h"
#include "kernel/flux.h"
#include "kernel/hidden.h"
#include "kernel/opening.h"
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
  vec higher;  /* higher_sum of the cell below it, if that was written directly */
} Pass;

/* The faces of a long column take its friction along, to spare two passes over it. */
INLINE bool faces_rub(const Scheme *scheme) {
  return !IS_SHORT && !scheme->second_order && scheme->explicit_slip;
}

/* A long column goes straight to its place, unless its old values are still wanted. */
INLINE bool writes_directly(const Scheme *scheme) {
  return !IS_SHORT && !scheme->terrain && !scheme->second_order && !(HLLC && scheme->full);
}

/* On a flat bed no discharge is imposed, and first order measures them outside its faces. */
INLINE bool faces_cross(const Scheme *scheme) { return scheme->terrain || scheme->second_order; }

/* A side of a face, the load that it goes to, and how much it counts there. */
typedef struct {
  const Side *side;
  vec *load;
  double factor;
} Account;

/* What terrain adds to the two loads beyond the fluctuations. */
INLINE void book_terrain(const Scheme *scheme, int axis, Account left, Account right,
                         const Gap *gap, const Head *head, const Crossing *crossing) {
  if (!scheme->terrain) return;
  if (scheme->second_order) {
    add_hidden_of_side(scheme, axis, left.side, gap->h_left - left.side->values[0], left.factor,
                       left.load);
    add_hidden_of_side(scheme, axis, right.side, right.side->values[0] - gap->h_right, right.factor,
                       right.load);
  }
  if (RARELY(has_wall(left.side, right.side, head))) {
    damp_at_wall(scheme, axis, left.side, right.side, head, true, left.factor, left.load);
    damp_at_wall(scheme, axis, left.side, right.side, head, false, right.factor, right.load);
  }
  if (!RARELY(crossing->opening)) return;
  if (crossing->is_low) carry_along(scheme, right.side, right.factor * crossing->added, right.load);
  if (!crossing->is_low) carry_along(scheme, left.side, left.factor * crossing->added, left.load);
}

/* Moment m of a cell whose moments are taken in turn. It is loaded a turn early, when the face
 * needs it too, and waits in `coming`. */
INLINE Pair take_moment(const Scheme *scheme, const vec *cell, int m, Pair *coming) {
  const Pair moment = m == 1 ? pair(0, cell, 1) : *coming;
  if (m < scheme->order) *coming = pair(0, cell, m + 1);
  return moment;
}

/* The west face of column i, which adds to the `load` of the cell before it. `inward` is the `in`
 * of that cell's west face, and becomes this face's. Two fluxes so meet before anything else, and
 * uniform flow stays exactly uniform. */
INLINE void book_x_face(const Scheme *scheme, const Pass *pass, ptrdiff_t i, const Side *west,
                        const Side *east, const Gap *gap, vec *inward, vec *load) {
  Fetch fetch = fetch_open(&pass->ahead, 0);
  Face face;
  face_open(scheme, 0, west, east, gap, &face);
  Head head = face_head(scheme, 0, west, east, &face);
  Crossing crossing;
  find_x_crossing(&pass->rows, i, &crossing);
  if (faces_cross(scheme) && RARELY(crossing.opening))
    cross_lane(scheme, &pass->rows, west, east, &head, &crossing);
  FOR_HEAD(f) {
    load[f] = mul_add(scheme->aspect, head.out[f] - inward[f], load[f]);
    inward[f] = head.in[f];
  }

  Slip slip;
  if (faces_rub(scheme)) {
    slip = slip_open(scheme, west->values, pass->tails, west->per_depth, scheme->source_load);
    put_pair(0, load, 0, pair_sum(pair(0, load, 0), slip.stress));
  }
  Pair coming;
  FOR_MOMENTS(m, {
    fetch_line(&fetch);
    const Pair own = take_moment(scheme, west->values, m, &coming);
    const Fluctuations moment = face_moment(scheme, 0, west, east, &face, m);
    vec sum[2];
    FOR_BOTH(c) {
      const int f = 1 + 2 * m + c;
      const vec across = scheme->second_order ? moment.out[c] - inward[f] : moment.out[c];
      sum[c] = mul_add(scheme->aspect, across, load[f]);
      inward[f] = moment.in[c];
    }
    if (faces_rub(scheme)) slip_add_moment(&slip, own, sum);
    put_pair(0, load, m, (Pair){sum[0], sum[1]});
  });
  book_terrain(scheme, 0, (Account){west, load, scheme->aspect}, (Account){east, inward, -1}, gap,
               &head, &crossing);
}

/* The south face of column i completes the pending load of the cell below, and so its step. It
 * starts the `load` of the cell above, which may take the same place, from what that cell has
 * `already`: at second order its own load, and at first the moments of `inward`, whose registers
 * this frees. The head comes last for the same reason. */
INLINE void book_y_face(const Scheme *scheme, Pass *pass, ptrdiff_t i, const Side *below,
                        const Side *above, const Gap *gap, const vec *already, vec *load) {
  const int n = scheme->unknowns;
  const Rows *rows = &pass->rows;
  Fetch fetch = fetch_open(&pass->ahead, 1);
  Face face;
  face_open(scheme, 1, below, above, gap, &face);

  const vec *old = rows->state[0] + i * n, *pending = pending_load(scheme, i);
  vec *target = pass->target + i * pass->target_stride;
  vec spare[UNKNOWNS], *result = writes_directly(scheme) ? target : spare;
  vec before[5]; /* what HLLC needs of `old` once a direct result has replaced it */
  if (HLLC && writes_directly(scheme)) FOR_ACTIVE(f, 0, 5) before[f] = old[f];
  pass->higher = VEC(-0.0);
  if (faces_rub(scheme)) pass->tails = tails_add(NO_TAILS, above->values, 1);
  Pair coming;
  FOR_MOMENTS(m, {
    fetch_line(&fetch);
    const Pair own = take_moment(scheme, old, m, &coming);
    if (faces_rub(scheme) && m < scheme->order)
      pass->tails = tails_add(pass->tails, above->values, m + 1);
    const Fluctuations moment = face_moment(scheme, 1, below, above, &face, m);
    const Pair whole = pair_sum(pair(0, pending, m), (Pair){moment.out[0], moment.out[1]});
    const Pair next = add_multiple(own, VEC(scheme->step_weight), whole);
    put_pair(0, result, m, next);
    if (writes_directly(scheme)) pass->higher = add_higher(next, m, pass->higher);
    FOR_BOTH(c) {
      const int f = 1 + 2 * m + c;
      load[f] = scheme->second_order ? already[f] - moment.in[c]
                                     : mul_sub(scheme->aspect, already[f], -moment.in[c]);
    }
  });

  Head head = face_head(scheme, 1, below, above, &face);
  Crossing crossing;
  find_y_crossing(rows, &crossing);
  if (faces_cross(scheme) && RARELY(crossing.opening))
    cross_row(scheme, i, below, above, &head, &crossing);
  FOR_HEAD(f) {
    result[f] = mul_add(scheme->step_weight, pending[f] + head.out[f], old[f]);
    load[f] = scheme->second_order ? already[f] - head.in[f] : -head.in[f];
  }
  if (scheme->terrain && !scheme->second_order)
    add_hidden_of_cell(scheme, below, pending_of(scheme, i)[KEPT_X_RISE],
                       gap->h_left - below->entry, result);
  book_terrain(scheme, 1, (Account){below, result, scheme->step_weight}, (Account){above, load, 1},
               gap, &head, &crossing);

  if (HLLC && scheme->second_order)
    stretch(scheme, old, rows->per_depth[0][i], below->middle, inverse_depth(scheme, below->middle),
            result);
  if (HLLC && !scheme->second_order) {
    const vec *start = writes_directly(scheme) ? before : old;
    stretch(scheme, start, below->per_depth, start[0], below->per_depth, result);
  }
  if (scheme->settles) {
    const Surroundings around = scheme->terrain ? surroundings_below(rows, i) : (Surroundings){0};
    settle_cell(scheme, old, &around, result, scheme->implicit_duration, scheme->second_order,
                column_of(rows->manning[0], i));
  }
  if (!writes_directly(scheme)) FOR(f, 0, n) target[f] = result[f];
}

/* Add the cell that the last south face finished to the survey. */
INLINE void survey_finished(const Scheme *scheme, Pass *pass, ptrdiff_t i) {
  const vec *cell = pass->target + i * pass->target_stride;
  survey_cell(scheme, cell, cell - pass->target_stride,
              writes_directly(scheme) ? pass->higher : higher_sum(scheme, cell), (int)i,
              &pass->survey);
}

#endif
