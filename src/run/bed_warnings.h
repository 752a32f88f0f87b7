/* Wording what is legal in a bed but surely wrong, and what was assumed in reading its raster. */
#ifndef SHOAL_RUN_BED_WARNINGS_H
#define SHOAL_RUN_BED_WARNINGS_H

#include <stdio.h>

#include "grid/bed.h"

/* Whether a cell that is no wall has been seen along each side of the grid. */
typedef struct {
  int is_seen[SIDE_COUNT];
} SideGround;

/* The rows of `bed` lie `stride` apart. */
void side_ground_add(SideGround *ground, const Grid *grid, Block block, const double *bed,
                     size_t stride);
SideGround side_ground_of(const Bed *bed);

/* Collective, once the whole bed has been sampled. `log` may be NULL. */
void bed_warnings_print(const Case *problem, SideGround ground, MPI_Comm comm, FILE *log);

#endif
