/* The cells of a rank's block as solid ground cuts them, under scheme.walls: cut. */
#ifndef SHOAL_GRID_CUT_CELLS_H
#define SHOAL_GRID_CUT_CELLS_H

#include "grid/padded.h"

/* A cell's area is raised to this share of its widest aperture, and so a step is never shorter
 * than this share of that between whole cells. */
#define LEAST_AREA 0.6

/* The arrays are padded, and hold shares of a whole face or cell. */
typedef struct {
  double *apertures[2]; /* of a cell's west and south face */
  double *area;         /* 0 in a solid cell */
  double crowding;      /* the largest ratio of an aperture to its cell's area, at least 1 */
} CutCells;

/* Collective. The padded `elevation` comes with NaN on NODATA, and is left with NaN in the cells
 * that are wholly solid. Destroy the cells even if this fails. */
shoal_status cut_cells_create(CutCells *cut, const Padding *padding, double *elevation,
                              shoal_error *error);
void cut_cells_destroy(CutCells *cut);

#endif
