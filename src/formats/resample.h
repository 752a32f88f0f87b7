/* Interpolating and averaging from a raster's cells to those of a block. A cell's value depends
 * on its place in the grid alone, so it is the same in any block. */
#ifndef SHOAL_FORMATS_RESAMPLE_H
#define SHOAL_FORMATS_RESAMPLE_H

#include "formats/raster_format.h"

/* Where a centre falls along one axis of the raster. Where it meets a centre, both are that one. */
typedef struct {
  int cells[2];
  double weight; /* of the second; beyond [0, 1] in the outer half cells */
} Tap;

Tap resample_tap(const Grid *raster, const Grid *grid, int axis, int cell);

/* The raster cell, 0 or 1, that holds the centre. */
static inline int tap_nearest(Tap tap) { return tap.weight >= 0.5; }

/* The raster's cells along an axis that a cell of the grid draws on. */
typedef struct {
  Tap tap;
  int first, last;  /* those of the tap, and those that the cell overlaps if it is a box */
  bool is_box;      /* the raster's cells count by their overlap, and not by the tap's weights */
  double low, high; /* of the box, in the raster's cells */
} Span;

/* A cell that is narrower than the raster's is never a box. */
Span resample_span(const Grid *raster, const Grid *grid, int axis, int cell, bool wants_box);

/* That of one of the span's cells in a mean: from 0 to 1. */
static inline double span_weight(const Span *span, int index) {
  if (span->is_box) {
    const double low = index > span->low ? index : span->low;
    const double high = index + 1 < span->high ? index + 1 : span->high;
    return high > low ? high - low : 0;
  }
  const double weight = span->tap.weight < 0 ? 0 : span->tap.weight > 1 ? 1 : span->tap.weight;
  return index == span->tap.cells[0] ? 1 - weight : weight;
}

/* The raster's cells that a block, which is not empty, draws on. */
Block resample_reach(const Grid *raster, const Grid *grid, Block block, bool wants_box);

/* The last few rows that were read of one field, as wide as a block needs. */
typedef struct {
  RowReader read;
  void *reader;
  double factor; /* on the values */
  int first, count, depth;
  int *rows; /* which each of the `depth` places holds */
  double *values;
} Window;

/* For the columns of `reach`, and at least two rows. End the window even if this fails. */
shoal_status window_start(Window *window, Block reach, int depth, RowReader read, void *reader,
                          shoal_error *error);
void window_end(Window *window);

shoal_status window_load(Window *window, int row, shoal_error *error);

/* A row that is loaded, from the window's first column on. */
static inline double *window_row(const Window *window, int row) {
  return window->values + (size_t)(row % window->depth) * window->count;
}

/* Moving south reads a text raster in the order of its file. */
shoal_status window_move(Window *window, Tap y, shoal_error *error);

/* The values around a centre: south-west, south-east, north-west, north-east. */
typedef struct {
  double at[4];
} Corners;

Corners window_corners(const Window *window, Tap x, Tap y);

/* Corners that are NaN are left out, and the others are then not extrapolated. NaN if none is left
 * with any weight. */
double resample_blend(Corners corners, Tap x, Tap y);

#endif
