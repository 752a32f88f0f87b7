/* Bilinear interpolation from a raster's cell centres to those of a block. A cell's value depends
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

/* The raster's cells along an axis that a block, which is not empty, draws on. */
typedef struct {
  int first, count;
} Reach;

Reach resample_reach(const Grid *raster, const Grid *grid, int axis, Block block);

/* Two rows of one field, as wide as a block needs. */
typedef struct {
  RowReader read;
  void *reader;
  int first, count, rows[2];
  double *values;
} Window;

/* `block` is not empty. End the window even if this fails. */
shoal_status window_start(Window *window, const Grid *raster, const Grid *grid, Block block,
                          RowReader read, void *reader, shoal_error *error);
void window_end(Window *window);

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
