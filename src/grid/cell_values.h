/* An expression, such as the rain, in the cells of a rank's block. */
#ifndef SHOAL_GRID_CELL_VALUES_H
#define SHOAL_GRID_CELL_VALUES_H

#include "grid/bed.h"

typedef struct {
  const Bed *bed;
  bool is_constant;     /* 1 */
  const double *padded; /* if this is set, it has the values */
  double least;         /* below which a value is refused */
  Quadrature quadrature;
} CellValues;

/* For the mean over `period`. With no forcing the value is 1. */
void cell_values_start(CellValues *values, const Bed *bed, Forcing forcing, double least,
                       Period period);

/* row[x] for -margin <= x < nx + margin; 0 where the ground is a wall. */
shoal_status cell_values_row(CellValues *values, int y, int margin, double *row,
                             shoal_error *error);

#endif
