/* The outline of NODATA, from no more than which cells' centres lie on it.
 *
 * It crosses each link between a centre on NODATA and one that is not. The crossings slide along
 * their links until the outline is taut, so a staircase becomes the line that it stands for. A
 * right angle, which no line's staircase has, stays as it is. */
#ifndef SHOAL_GRID_NODATA_OUTLINE_H
#define SHOAL_GRID_NODATA_OUTLINE_H

#include "grid/padded.h"

typedef struct {
  const Domain *domain;
  const double *elevation; /* padded; NaN on NODATA */
  /* Padded. On the link to a cell from its lower neighbour, as a share of the way. */
  double *crossings[2];
} NodataOutline;

/* Collective. Destroy it even if this fails. */
shoal_status nodata_outline_create(NodataOutline *outline, const Padding *padding,
                                   const double *elevation, shoal_error *error);
void nodata_outline_destroy(NodataOutline *outline);

/* Whether it encloses a point of one of the block's cells, with coordinates from 0 to 1. */
bool nodata_outline_encloses(const NodataOutline *outline, const int *cell, const double *point);

#endif
