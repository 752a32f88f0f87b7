/* A pass over a row at first order, where a cell is its own side. */
#ifndef SHOAL_KERNEL_FIRST_ORDER_H
#define SHOAL_KERNEL_FIRST_ORDER_H

#include "kernel/booking.h"

INLINE void keep_cell(const Scheme *scheme, const Side *side, vec *kept) {
  kept[KEPT_WAVE] = side->wave;
  kept[KEPT_PER_DEPTH] = side->per_depth;
  if (scheme->terrain) kept[KEPT_ENTRY] = side->entry;
}

/* The row below the first has no faces to solve. */
INLINE void start_first_order(const Scheme *scheme, const Rows *rows, ptrdiff_t first,
                              ptrdiff_t end) {
  for (ptrdiff_t i = first; i < end; i++) {
    const vec *cell = rows->state[1] + i * scheme->unknowns;
    const Side side = cell_side(scheme, 1, cell, inverse_depth(scheme, cell[0]), cell[0]);
    keep_cell(scheme, &side, pending_of(scheme, i));
    if (scheme->terrain) rows->reach[2][i] = reach_of(scheme, cell, side.per_depth);
  }
}

INLINE void add_sources(const Scheme *scheme, const Pass *pass, ptrdiff_t i, const Side *cell,
                        vec *load) {
  if (pass->rows.rain)
    add_rain(scheme, cell->values, cell->per_depth, pass->sweep->rain_factor * pass->rows.rain[i],
             scheme->dt, scheme->source_load, load);
  if (IS_SHORT && scheme->explicit_slip)
    add_slip_friction(scheme, cell->values, cell->per_depth, scheme->source_load, load);
}

/* What a column's turn hands to the next. It includes the divisions and roots that the next needs
 * first, since all that waits for the divider fills the processor's queue. Their order in
 * cross_east is the fastest that was found; measure before changing it. */
typedef struct {
  Side west; /* the next cell, as the left side of its east face */
  vec y_wave, east_inverse, east_wave;
  Gap x_gap, y_gap;
} Lead;

INLINE Side east_side(const Scheme *scheme, const Rows *rows, ptrdiff_t i, const Lead *lead) {
  const vec *next = rows->state[1] + (i + 1) * scheme->unknowns;
  Side east = cell_side(scheme, 0, next, lead->east_inverse, lead->x_gap.h_right);
  if (HLLC) east.wave = lead->east_wave;
  return east;
}

INLINE Side north_side(const Scheme *scheme, const Rows *rows, ptrdiff_t i, const Lead *lead) {
  return (Side){.values = rows->state[1] + i * scheme->unknowns,
                .wave = lead->y_wave,
                .per_depth = lead->west.per_depth,
                .entry = lead->y_gap.h_right};
}

/* HLLC's division needs the waves of both sides. So it has the east one a turn early, and spans the
 * east face of column i before it solves the south one. */
INLINE void span_east(const Scheme *scheme, const Rows *rows, ptrdiff_t i, Lead *lead) {
  const Side east = east_side(scheme, rows, i, lead);
  lead->west.values = rows->state[1] + i * scheme->unknowns;
  face_span(scheme, 0, &lead->west, &east, &lead->x_gap);
}

/* The part of column i's turn that solves its east face. */
INLINE void cross_east(const Scheme *scheme, const Pass *pass, ptrdiff_t i, Lead *lead, vec *inward,
                       vec *load) {
  const int n = scheme->unknowns;
  const Rows *rows = &pass->rows;
  const vec *cell = rows->state[1] + i * n, *next = cell + n;
  const Side east = east_side(scheme, rows, i, lead);
  lead->west.values = cell;
  if (HLLC) lead->east_inverse = inverse_depth(scheme, next[n]);
  add_sources(scheme, pass, i, &lead->west, load);
  lead->y_wave = cell_wave(scheme, 1, next, east.per_depth);
  if (scheme->terrain) rows->reach[2][i + 1] = reach_of(scheme, next, east.per_depth);
  book_x_face(scheme, pass, i + 1, &lead->west, &east, &lead->x_gap, inward, load);
  lead->y_gap =
      gap_between(scheme, rows->state[0][(i + 1) * n], next[0], rise_at(scheme, rows, i + 1, 1));
  if (!HLLC) lead->east_inverse = inverse_depth(scheme, next[n]);
  lead->x_gap = gap_between(scheme, next[0], next[n], rise_at(scheme, rows, i + 2, 0));
  lead->west = east;
  const Side below = kept_side(scheme, pending_of(scheme, i + 1), rows->state[0] + (i + 1) * n),
             above = north_side(scheme, rows, i + 1, lead);
  face_span(scheme, 1, &below, &above, &lead->y_gap);
  lead->east_wave = cell_wave(scheme, 0, next + n, lead->east_inverse);
}

/* On a flat bed a turn has no branch before its end: even those never taken cost a twentieth, as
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
    const Side below =
        kept_side(scheme, pending_of(scheme, i), rows->state[0] + i * scheme->unknowns);
    const Side above = cell_side(scheme, 1, cell, inverse_depth(scheme, cell[0]), cell[0]);
    Gap gap = gap_between(scheme, below.values[0], cell[0], VEC(0.0));
    face_span(scheme, 1, &below, &above, &gap);
    Face face;
    face_open(scheme, 1, &below, &above, &gap, &face);
    Head head = face_head(scheme, 1, &below, &above, &face);
    cross_row(scheme, i, &below, &above, &head, &crossing);
  }
}

/* A column's turn solves its south face and then its east face. */
INLINE void sweep_first_order(const Scheme *scheme, Pass *pass, ptrdiff_t first, ptrdiff_t end) {
  if (first < 0) __builtin_unreachable();
  const int n = scheme->unknowns;
  const Rows *rows = &pass->rows;
  measure_y_faces(scheme, rows, first, end);
  const vec *upcoming = (const vec *)pass->sweep->upcoming,
            *before = rows->state[1] + (first - 1) * n;
  vec inward[UNKNOWNS], spare[UNKNOWNS];
  FOR(f, 0, n) inward[f] = spare[f] = VEC(0.0);
  Lead lead = {.west = cell_side(scheme, 0, before, inverse_depth(scheme, before[0]), before[0]),
               .east_inverse = inverse_depth(scheme, before[n]),
               .x_gap = gap_between(scheme, before[0], before[n], rise_at(scheme, rows, first, 0))};
  if (scheme->terrain && first == 0)
    rows->reach[2][-1] = reach_of(scheme, before, lead.west.per_depth);
  pass->ahead = ahead_in(scheme, upcoming, 0, end - first + 2);
  lead.east_wave = cell_wave(scheme, 0, before + n, lead.east_inverse);
  span_east(scheme, rows, first - 1, &lead);
  cross_east(scheme, pass, first - 1, &lead, inward, spare);
  measure_x_face(scheme, rows, first, inward);

  for (ptrdiff_t i = first; i < end; i++) {
    pass->ahead = ahead_in(scheme, upcoming, i - first + 1, end - first + 2);
    vec *kept = pending_of(scheme, i), *load = IS_SHORT ? spare : pending_load(scheme, i);
    const Side below = kept_side(scheme, kept, rows->state[0] + i * n);
    const Side above = north_side(scheme, rows, i, &lead);
    span_east(scheme, rows, i, &lead);
    keep_cell(scheme, &above, kept);
    book_y_face(scheme, pass, i, &below, &above, &lead.y_gap, inward, load);
    if (scheme->terrain) kept[KEPT_X_RISE] = lead.x_gap.h_left - lead.west.entry;
    cross_east(scheme, pass, i, &lead, inward, load);
    if (IS_SHORT) FOR(f, 0, n) pending_load(scheme, i)[f] = load[f];
    survey_finished(scheme, pass, i);
    measure_x_face(scheme, rows, i + 1, inward);
  }
}

#endif
