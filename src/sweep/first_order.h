/* A pass over a row at first order, where a cell is its own side. */
#ifndef SHOAL_SWEEP_FIRST_ORDER_H
#define SHOAL_SWEEP_FIRST_ORDER_H

#include "physics/thin.h"
#include "sweep/faces.h"

/* The row below the first has no faces to solve. */
INLINE void start_first_order(const Scheme *scheme, const Rows *rows, ptrdiff_t first,
                              ptrdiff_t end) {
  for (ptrdiff_t i = first; i < end; i++) {
    const vec *cell = rows->state[1] + i * scheme->unknowns;
    const FaceState side = cell_state(scheme, 1, cell, inverse_depth(scheme, cell[0]), cell[0]);
    keep_cell(scheme, &side, pending_of(scheme, rows, i));
    if (scheme->terrain) rows->bernoulli[i] = bernoulli_of(scheme, cell, side.per_depth);
  }
}

/* What a column's turn hands to the next. It includes the divisions and roots that the next needs
 * first, since all that waits for the divider fills the processor's queue. Their order in
 * cross_east is the fastest that was found; measure before changing it. */
typedef struct {
  FaceState west; /* the next cell, as the left side of its east face */
  Pair y_higher;
  vec y_wave, east_inverse, east_wave;
  FaceDepths x_depths, y_depths;
} Lookahead;

INLINE FaceState east_state(const Scheme *scheme, const Rows *rows, ptrdiff_t i, Higher higher,
                            const Lookahead *early) {
  const vec *next = rows->state[1] + (i + 1) * scheme->unknowns;
  FaceState east =
      cell_state_with(scheme, 0, next, higher, early->east_inverse, early->x_depths.h_right);
  if (HLLC) east.wave = early->east_wave;
  return east;
}

INLINE FaceState north_state(const Scheme *scheme, const Rows *rows, ptrdiff_t i,
                             const Lookahead *early) {
  return (FaceState){.values = rows->state[1] + i * scheme->unknowns,
                     .wave = early->y_wave,
                     .higher = early->y_higher,
                     .per_depth = early->west.per_depth,
                     .entry = early->y_depths.h_right};
}

/* HLLC's division needs the waves of both sides. So it has the east one a turn early, and spans the
 * east face of column i before it solves the south one. */
INLINE void span_east(const Scheme *scheme, const Rows *rows, ptrdiff_t i, Lookahead *early) {
  const FaceState east = east_state(scheme, rows, i, NO_HIGHER, early);
  early->west.values = rows->state[1] + i * scheme->unknowns;
  face_span(scheme, 0, &early->west, &east, &early->x_depths);
}

/* The part of column i's turn that solves its east face. */
INLINE void cross_east(const Scheme *scheme, const RowPass *pass, ptrdiff_t i, Lookahead *early,
                       vec *inward, vec *residual) {
  const int n = scheme->unknowns;
  const Rows *rows = &pass->rows;
  const vec *cell = rows->state[1] + i * n, *next = cell + n;
  const HigherSums higher = higher_sums(scheme, next);
  const FaceState east = east_state(scheme, rows, i, higher.along[0], early);
  early->west.values = cell;
  if (HLLC) early->east_inverse = inverse_depth(scheme, next[n]);
  const Coefficients at = coefficients_at(&rows->coefficients, i);
  add_explicit_sources(scheme, &at, cell, early->west.per_depth, scheme->dt, scheme->source_weight,
                       residual);
  const FaceState north =
      cell_state_with(scheme, 1, next, higher.along[1], east.per_depth, next[0]);
  early->y_wave = north.wave;
  early->y_higher = north.higher;
  if (scheme->terrain) rows->bernoulli[i + 1] = bernoulli_of(scheme, next, east.per_depth);
  solve_x_face(scheme, pass, i + 1, &early->west, &east, &early->x_depths, inward, residual);
  early->y_depths =
      face_depths(scheme, rows->state[0][(i + 1) * n], next[0], rise_at(scheme, rows, i + 1, 1));
  if (!HLLC) early->east_inverse = inverse_depth(scheme, next[n]);
  early->x_depths = face_depths(scheme, next[0], next[n], rise_at(scheme, rows, i + 2, 0));
  early->west = east;
  const FaceState below = kept_state(scheme, pending_of(scheme, rows, i + 1),
                                     rows->state[0] + (i + 1) * n),
                  above = north_state(scheme, rows, i + 1, early);
  face_span(scheme, 1, &below, &above, &early->y_depths);
  early->east_wave = cell_wave(scheme, 0, next + n, early->east_inverse);
}

/* On a flat bed a turn has no branch before its end: even those never taken cost 5% of the time, as
 * the compiler then uses the registers worse. So the open sides are measured apart. This is for the
 * west face of column i, from the `inward` that it left. */
INLINE void measure_x_face(const Scheme *scheme, const Rows *rows, ptrdiff_t i, const vec *inward) {
  Crossing crossing;
  find_x_crossing(rows, i, &crossing);
  if (!faces_cross(scheme) && RARELY(crossing.opening)) measure_lane(rows, &crossing, inward[0]);
}

/* And this for south faces that are still to be solved. */
INLINE void measure_y_faces(const Scheme *scheme, const Rows *rows, ptrdiff_t first,
                            ptrdiff_t end) {
  Crossing crossing;
  find_y_crossing(rows, &crossing);
  if (faces_cross(scheme) || !RARELY(crossing.opening)) return;
  for (ptrdiff_t i = first; i < end; i++) {
    const vec *cell = rows->state[1] + i * scheme->unknowns;
    const FaceState below =
        kept_state(scheme, pending_of(scheme, rows, i), rows->state[0] + i * scheme->unknowns);
    const FaceState above = cell_state(scheme, 1, cell, inverse_depth(scheme, cell[0]), cell[0]);
    FaceDepths depths = face_depths(scheme, below.values[0], cell[0], VEC(0.0));
    face_span(scheme, 1, &below, &above, &depths);
    Face face;
    Pair room[MOMENTS];
    face_open(scheme, 1, &below, &above, &depths, room, &face);
    MeanFluctuations mean = face_mean_flow(scheme, 1, &below, &above, &face);
    cross_row(scheme, i, &below, &above, &mean, &crossing);
  }
}

/* A column's turn solves its south face and then its east face. */
INLINE void sweep_first_order(const Scheme *scheme, RowPass *pass, ptrdiff_t first, ptrdiff_t end) {
  if (first < 0) __builtin_unreachable();
  const int n = scheme->unknowns;
  const Rows *rows = &pass->rows;
  measure_y_faces(scheme, rows, first, end);
  const vec *upcoming = (const vec *)pass->task->cursor.upcoming,
            *before = rows->state[1] + (first - 1) * n;
  vec inward[UNKNOWNS], spare[UNKNOWNS];
  FOR(f, 0, n) inward[f] = spare[f] = VEC(0.0);
  Lookahead early = {
      .west = cell_state(scheme, 0, before, inverse_depth(scheme, before[0]), before[0]),
      .east_inverse = inverse_depth(scheme, before[n]),
      .x_depths = face_depths(scheme, before[0], before[n], rise_at(scheme, rows, first, 0))};
  if (scheme->terrain && first == 0)
    rows->bernoulli[-1] = bernoulli_of(scheme, before, early.west.per_depth);
  pass->ahead = ahead_in(scheme, upcoming, 0, end - first + 2);
  early.east_wave = cell_wave(scheme, 0, before + n, early.east_inverse);
  span_east(scheme, rows, first - 1, &early);
  cross_east(scheme, pass, first - 1, &early, inward, spare);
  measure_x_face(scheme, rows, first, inward);

  for (ptrdiff_t i = first; i < end; i++) {
    pass->ahead = ahead_in(scheme, upcoming, i - first + 1, end - first + 2);
    vec *kept = pending_of(scheme, rows, i),
        *residual = IS_SHORT ? spare : pending_residual(scheme, rows, i);
    const FaceState below = kept_state(scheme, kept, rows->state[0] + i * n);
    const FaceState above = north_state(scheme, rows, i, &early);
    span_east(scheme, rows, i, &early);
    keep_cell(scheme, &above, kept);
    solve_y_face(scheme, pass, i, &below, &above, &early.y_depths, inward, residual);
    if (scheme->terrain) kept[KEPT_X_RISE] = early.x_depths.h_left - early.west.entry;
    cross_east(scheme, pass, i, &early, inward, residual);
    if (IS_SHORT) FOR(f, 0, n) pending_residual(scheme, rows, i)[f] = residual[f];
    tally_finished(scheme, pass, i);
    measure_x_face(scheme, rows, i + 1, inward);
  }
}

#endif
