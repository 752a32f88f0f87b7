#include "grid/bed.h"

#include <math.h>
#include <stdlib.h>

#include "base/agree.h"
#include "grid/initial.h"

/* The cell whose bed a ghost cell has, where that does not come from a neighbour. */
static int fold(const Domain *domain, int axis, int index) {
  const int cells = domain->block.cells[axis];
  if (domain->problem->grid.cells[axis] == 1) return 0;
  if (index < 0 && domain->beyond[axis ? SOUTH : WEST] == BEYOND_BOUNDARY) return -1 - index;
  if (index >= cells && domain->beyond[axis ? NORTH : EAST] == BEYOND_BOUNDARY)
    return 2 * cells - 1 - index;
  return index;
}

/* Differences keep their precision at any elevation. */
double bed_rise(const Bed *bed, int axis, int x, int y) {
  const double low = bed_at(bed, x - (axis == 0), y - (axis == 1)), high = bed_at(bed, x, y);
  if (isnan(low) || isnan(high)) return UNSCALABLE * ((bool)isnan(high) - (bool)isnan(low));
  const Domain *domain = bed->domain;
  const int index = axis ? y : x;
  const int direction = domain->problem->grid.cells[axis] == 1
                            ? 1
                            : fold(domain, axis, index) - fold(domain, axis, index - 1);
  return high - low + direction * bed->tilt_rise[axis];
}

shoal_status bed_create(Bed *bed, const Domain *domain, shoal_error *error) {
  const Case *problem = domain->problem;
  *bed = (Bed){.domain = domain};
  for (int axis = 0; axis < 2; axis++)
    bed->tilt_rise[axis] = -problem->physics.tilt[axis] * problem->physics.gravity /
                           problem->physics.normal_gravity * domain->spacing[axis];
  if (!case_has_bed(problem)) return SHOAL_OK;

  const int nx = domain->block.cells[0], ny = domain->block.cells[1], ghosts = domain->ghosts;
  double *own = malloc(sizeof *own * nx * ny);
  bed->elevation = calloc((size_t)(nx + 2 * ghosts) * (ny + 2 * ghosts), sizeof(double));
  shoal_status status =
      agree(domain->comm, own && bed->elevation ? SHOAL_OK : FAIL_MEMORY(error), error);
  if (!status) status = fields_bed(problem, domain->comm, domain->block, own, error);
  if (!status) status = domain_pad(domain, own, bed->elevation, error);
  free(own);
  if (status || !bed->elevation) return status;
  double *cell = bed->elevation;
  for (int y = -ghosts; y < ny + ghosts; y++)
    for (int x = -ghosts; x < nx + ghosts; x++)
      *cell++ = bed_at(bed, fold(domain, 0, x), fold(domain, 1, y));
  return SHOAL_OK;
}

void bed_destroy(Bed *bed) { free(bed->elevation); }
