/* Where a pass over one row finds its cells, and its scratch memory. */
#ifndef SHOAL_SWEEP_ROWS_H
#define SHOAL_SWEEP_ROWS_H

#include "physics/reconstruct.h"
#include "sweep/kernel.h"
#include "sweep/scratch.h"

/* Column 0 of a row, or NULL for a sheet that is not there. */
INLINE vec *row_of(const Sheet *sheet, int y) {
  return sheet->memory ? (vec *)sheet_row(sheet, y) + sheet->layout.ghosts * sheet->fields : NULL;
}

/* Those of column 0 of row y; and from them, those of column i. */
INLINE Coefficients coefficients_of_row(const Storage *storage, int y) {
  Coefficients row;
  UNROLLED for (int k = 0; k < COEFFICIENT_COUNT; k++) {
    row.of[k] = row_of(&storage->coefficients[k], y);
  }
  return row;
}

INLINE Coefficients coefficients_at(const Coefficients *row, ptrdiff_t i) {
  Coefficients cell;
  UNROLLED for (int k = 0; k < COEFFICIENT_COUNT; k++) {
    cell.of[k] = row->of[k] ? row->of[k] + i : NULL;
  }
  return cell;
}

/* Index 0 is the row below, 1 the row itself and 2, at second order, the row above. */
typedef struct {
  const vec *state[3], *per_depth[3], *rise[3], *cut[3];
  Coefficients coefficients; /* of the row itself, as are the next two */
  vec *bernoulli;
  vec *fluxes; /* to record, or NULL */
  vec *scratch;

  /* The open sides that the row's faces lie on, or NULL. `side` is the south or the north. */
  const Opening *west, *east, *side;
  ptrdiff_t east_face; /* the column whose west face is on `east`, or none */
  int east_lane, y;
  bool is_inside; /* whether the row's own residual is wanted */
} Rows;

/* What column i has from the row before: the north state of its cell, and then its residual. */
INLINE vec *pending_of(const Scheme *scheme, const Rows *rows, ptrdiff_t i) {
  return rows->scratch +
         (i + 1) * pending_size(scheme->unknowns, scheme->second_order, HLLC, LINEARISED);
}

INLINE vec *pending_residual(const Scheme *scheme, const Rows *rows, ptrdiff_t i) {
  return pending_of(scheme, rows, i) +
         kept_size(scheme->unknowns, scheme->second_order, HLLC, LINEARISED);
}

/* The scratch memory after `parts` more vectors for each column than those. */
INLINE vec *scratch_after(const Scheme *scheme, const Task *task, int parts) {
  const Layout *layout = &task->storage->state.layout;
  parts += pending_size(scheme->unknowns, scheme->second_order, HLLC, LINEARISED);
  return (vec *)task->cursor.scratch + (ptrdiff_t)(layout->columns + 2 * layout->ghosts) * parts;
}

/* Column 0 of one part of what is kept of a recent row. */
INLINE vec *recent_row(const Scheme *scheme, const Task *task, int y, int part) {
  return scratch_after(scheme, task, (y + 2 * RECENT_ROWS) % RECENT_ROWS * RECENT_PARTS + part) +
         task->storage->state.layout.ghosts;
}

/* The row below after all that is explicit, which finish.h takes up. */
INLINE vec *unfinished_row(const Scheme *scheme, const Task *task) {
  return scratch_after(scheme, task, RECENT_SIZE);
}

INLINE vec *predicted_batch(const Scheme *scheme, const Task *task) {
  return scratch_after(scheme, task, RECENT_SIZE + scheme->unknowns);
}

/* At second order this also works out 1/h in the rows that are new. */
INLINE Rows open_rows(const Scheme *scheme, const Task *task, int y) {
  const Storage *storage = task->storage;
  const Layout layout = storage->state.layout;
  const Opening *openings = storage->openings, *side = &openings[y == 0 ? SOUTH : NORTH];
  const int east_lane = (layout.nx - 1) / layout.columns, none = -2;
  const bool is_first = y < task->cursor.first_row,
             is_inside = !is_first && y < task->cursor.end_row;
  Rows rows = {.y = y,
               .is_inside = is_inside,
               .scratch = (vec *)task->cursor.scratch,
               .side = (y == 0 || y == layout.ny) && side->measured ? side : NULL,
               .west = is_inside && openings[WEST].measured ? &openings[WEST] : NULL,
               .east = &openings[EAST],
               .east_face = is_inside && openings[EAST].measured
                                ? layout.nx - east_lane * layout.columns
                                : none,
               .east_lane = east_lane};
  if (scheme->terrain) {
    rows.coefficients = coefficients_of_row(storage, y);
    rows.bernoulli = recent_row(scheme, task, y, RECENT_BERNOULLI);
    rows.fluxes = is_first ? NULL : row_of(&storage->fluxes, y);
  }
  FOR_THREE(n) {
    if (!scheme->second_order && (n == 2 || (n == 0 && is_first))) continue;
    rows.state[n] = row_of(&storage->state, y + n - 1);
    if (scheme->terrain) rows.rise[n] = row_of(&storage->rise, y + n - 1);
    if (scheme->is_cut) rows.cut[n] = row_of(&storage->cut, y + n - 1);
    if (!scheme->second_order) continue;
    vec *inverse = recent_row(scheme, task, y + n - 1, RECENT_PER_DEPTH);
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

/* An aperture or the area of column i, in the row with that index. */
INLINE vec cut_at(const Scheme *scheme, const Rows *rows, int row, ptrdiff_t i, int field) {
  return scheme->is_cut ? rows->cut[row][CUT_FIELDS * i + field] : VEC(1.0);
}

INLINE Stencil stencil_at(const Scheme *scheme, const Rows *rows, ptrdiff_t i) {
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
      .cut = {{{cut_at(scheme, rows, 1, i, 0), cut_at(scheme, rows, 1, i + 1, 0)},
               {cut_at(scheme, rows, 1, i, 1), cut_at(scheme, rows, 2, i, 1)}},
              cut_at(scheme, rows, 1, i, CUT_AREA)},
      .coefficients = coefficients_at(&rows->coefficients, i)};
}

#endif
