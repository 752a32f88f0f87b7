/* Where a pass over one row finds its cells, and its scratch memory. */
#ifndef SHOAL_KERNEL_ROWS_H
#define SHOAL_KERNEL_ROWS_H

#include "kernel/reconstruct.h"

/* Column 0 of a row, or NULL for a sheet that is not there. */
INLINE vec *row_of(const Sheet *sheet, int y) {
  return sheet->memory ? (vec *)sheet_row(sheet, y) + sheet->layout.ghosts * sheet->fields : NULL;
}

INLINE const vec *column_of(const vec *row, ptrdiff_t column) { return row ? row + column : NULL; }

/* What column i has from the row before: the north side of its cell, and then its load. */
INLINE vec *pending_of(const Scheme *scheme, ptrdiff_t i) {
  return scheme->scratch + (i + 1) * pending_size(scheme->unknowns, scheme->second_order);
}

INLINE vec *pending_load(const Scheme *scheme, ptrdiff_t i) {
  return pending_of(scheme, i) + kept_size(scheme->unknowns, scheme->second_order);
}

INLINE vec *inverse_row(const Scheme *scheme, const Sweep *sweep, int y) {
  const int width = sweep->state.layout.columns + 4, slot = (y + INVERSE_ROWS) % INVERSE_ROWS;
  return scheme->scratch + width * (pending_size(scheme->unknowns, true) + slot) + 2;
}

/* Index 0 is the row below, 1 the row itself and 2, at second order, the row above. */
typedef struct {
  const vec *state[3], *per_depth[3], *rise[3], *manning[2], *rain;

  /* The open sides that the row's faces lie on, or NULL. `side` is the south or the north. */
  const Opening *west, *east, *side;
  ptrdiff_t east_face; /* the column whose west face is on `east`, or none */
  int east_lane, y;
  bool is_inside; /* whether the row's own load is wanted */
} Rows;

/* At second order this also works out 1/h in the rows that are new. */
INLINE Rows open_rows(const Scheme *scheme, const Sweep *sweep, int y) {
  const Layout layout = sweep->state.layout;
  const Opening *openings = sweep->openings, *side = &openings[y == 0 ? 2 : 3];
  const int east_lane = (layout.nx - 1) / layout.columns, none = -2;
  const bool is_inside = y >= sweep->first_row && y < sweep->end_row;
  Rows rows = {.y = y,
               .is_inside = is_inside,
               .rain = scheme->terrain ? row_of(&sweep->rain, y) : NULL,
               .side = (y == 0 || y == layout.ny) && side->measured ? side : NULL,
               .west = is_inside && openings[0].measured ? &openings[0] : NULL,
               .east = &openings[1],
               .east_face = is_inside && openings[1].measured
                                ? layout.nx - east_lane * layout.columns
                                : none,
               .east_lane = east_lane};
  const bool is_first = y < sweep->first_row;
  FOR_HEAD(n) {
    if (!scheme->second_order && (n == 2 || (n == 0 && is_first))) continue;
    rows.state[n] = row_of(&sweep->state, y + n - 1);
    if (scheme->terrain) rows.rise[n] = row_of(&sweep->rise, y + n - 1);
    if (scheme->terrain && n < 2) rows.manning[n] = row_of(&sweep->manning, y + n - 1);
    if (!scheme->second_order) continue;
    vec *inverse = inverse_row(scheme, sweep, y + n - 1);
    rows.per_depth[n] = inverse;
    for (int i = -2; (n == 2 || is_first) && i < layout.columns + 2; i++)
      inverse[i] = inverse_depth(scheme, rows.state[n][i * scheme->unknowns]);
  }
  return rows;
}

/* Of the bed, across the west (axis 0) or south face of column i. */
INLINE vec rise_at(const Scheme *scheme, const Rows *rows, ptrdiff_t i, int axis) {
  return scheme->terrain ? rows->rise[1][2 * i + axis] : VEC(0.0);
}

INLINE Stencil stencil_at(const Scheme *scheme, const Sweep *sweep, const Rows *rows, ptrdiff_t i) {
  const int n = scheme->unknowns;
  const vec *cell = rows->state[1] + i * n;
  return (Stencil){
      .cell = cell,
      .beside = {{cell - n, cell + n}, {rows->state[0] + i * n, rows->state[2] + i * n}},
      .per_depth = rows->per_depth[1][i],
      .per_depth_beside = {{rows->per_depth[1][i - 1], rows->per_depth[1][i + 1]},
                           {rows->per_depth[0][i], rows->per_depth[2][i]}},
      .rise = {{rise_at(scheme, rows, i, 0), rise_at(scheme, rows, i + 1, 0)},
               {rise_at(scheme, rows, i, 1),
                scheme->terrain ? rows->rise[2][2 * i + 1] : VEC(0.0)}},
      .rain = rows->rain ? sweep->rain_factor * rows->rain[i] : VEC(0.0),
      .manning = column_of(rows->manning[1], i)};
}

#endif
