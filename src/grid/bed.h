/* The bed under a rank's block and its ghost cells. */
#ifndef SHOAL_GRID_BED_H
#define SHOAL_GRID_BED_H

#include "grid/cut_cells.h"

typedef struct {
  const Domain *domain;
  double *elevation; /* NaN on a wall or an outlet; NULL for a flat bed at 0 */
  /* Tilted gravity is a slope of -e / e_z, and so is balanced as the bed is. This is a cell's rise.
   */
  double tilt_rise[2];
  double *outlets;   /* padded; 1 on NODATA through which water leaves; NULL for none */
  double *roughness; /* padded; from a raster, or else NULL */
  CutCells cut;      /* with no arrays where walls are stairs */
} Bed;

/* Collective. */
shoal_status bed_create(Bed *bed, const Domain *domain, shoal_error *error);
void bed_destroy(Bed *bed);

/* Collective, once its domain has been divided anew. No file is read again. */
shoal_status bed_move(Bed *bed, const Domain *from, shoal_error *error);

static inline double bed_at(const Bed *bed, int x, int y) {
  return bed->elevation ? bed->elevation[padded_index(bed->domain, x, y)] : 0;
}

/* The share of a cell over which its depth stands. */
static inline double bed_area(const Bed *bed, int x, int y) {
  return bed->cut.area ? bed->cut.area[padded_index(bed->domain, x, y)] : 1;
}

static inline bool bed_is_outlet(const Bed *bed, int x, int y) {
  return bed->outlets && bed->outlets[padded_index(bed->domain, x, y)] == 1;
}

/* The share of a cell's west (axis 0) or south face that cut walls leave open. */
static inline double bed_aperture(const Bed *bed, int axis, int x, int y) {
  return bed->cut.area ? bed->cut.apertures[axis][padded_index(bed->domain, x, y)] : 1;
}

/* From the lower neighbour along `axis` to cell (x, y), with the tilt. It is +-UNSCALABLE at the
 * edge of a wall, and 0 at that of an outlet. */
#define UNSCALABLE 1e30
double bed_rise(const Bed *bed, int axis, int x, int y);

#endif
