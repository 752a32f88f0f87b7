/* Wording what is legal in a bed but surely wrong, and what was assumed in reading its raster. */
#ifndef SHOAL_RUN_BED_WARNINGS_H
#define SHOAL_RUN_BED_WARNINGS_H

#include <stdio.h>

#include "grid/bed.h"

/* Whether a cell that is no wall has been seen along each side of the grid, by its parts. */
typedef struct {
  int is_seen[SIDE_COUNT][MAX_RECORDS];
} SideGround;

/* The rows of `bed` lie `stride` apart. */
void side_ground_add(SideGround *ground, const Case *problem, Block block, const double *bed,
                     size_t stride);
SideGround side_ground_of(const Bed *bed);

/* Collective, once the whole bed has been sampled. `log` may be NULL. A flow that has no
 * ground to enter by is refused. */
shoal_status bed_review(const Case *problem, SideGround *ground, MPI_Comm comm, FILE *log,
                        shoal_error *error);

#endif
