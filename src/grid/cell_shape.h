/* What an outline leaves open of one cell. Coordinates in the cell run from 0 to 1. */
#ifndef SHOAL_GRID_CELL_SHAPE_H
#define SHOAL_GRID_CELL_SHAPE_H

#include "base/geometry.h"

typedef struct {
  double open[SIDE_COUNT]; /* the share of each face */
  double area;             /* with the outline straight from one face to the next */
} CellShape;

typedef bool IsSolid(void *context, const double *point);

/* It looks for the outline at quarters of each face, and so can miss what is thinner. A cell that a
 * wall divides in two is closed, or water would pass through that wall. */
CellShape cell_shape(IsSolid *is_solid, void *context);

#endif
