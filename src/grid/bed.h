/* The bed under a rank's block and its ghost cells. */
#ifndef SHOAL_GRID_BED_H
#define SHOAL_GRID_BED_H

#include "grid/domain.h"

typedef struct {
  const Domain *domain;
  double *elevation; /* NaN where the ground is a wall; NULL for a flat bed at 0 */
  /* Tilted gravity is a slope of -e / e_z, and so is balanced as the bed is. This is a cell's rise.
   */
  double tilt_rise[2];
} Bed;

/* Collective. */
shoal_status bed_create(Bed *bed, const Domain *domain, shoal_error *error);
void bed_destroy(Bed *bed);

static inline double bed_at(const Bed *bed, int x, int y) {
  if (!bed->elevation) return 0;
  const int ghosts = bed->domain->ghosts, width = bed->domain->block.cells[0] + 2 * ghosts;
  return bed->elevation[(size_t)(y + ghosts) * width + x + ghosts];
}

/* From the lower neighbour along `axis` to cell (x, y), with the tilt. It is +-UNSCALABLE at the
 * edge of a wall. */
#define UNSCALABLE 1e30
double bed_rise(const Bed *bed, int axis, int x, int y);

#endif
