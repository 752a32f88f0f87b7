#include "grid/bed.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/agree.h"
#include "grid/initial.h"

/* Differences keep their precision at any elevation. */
double bed_rise(const Bed *bed, int axis, int x, int y) {
  const double low = bed_at(bed, x - (axis == 0), y - (axis == 1)), high = bed_at(bed, x, y);
  if (isnan(low) || isnan(high)) return UNSCALABLE * ((bool)isnan(high) - (bool)isnan(low));
  const Domain *domain = bed->domain;
  const int index = axis ? y : x;
  const int direction = domain->problem->grid.cells[axis] == 1
                            ? 1
                            : padded_source(domain, axis, index) - padded_source(domain, axis, index - 1);
  return high - low + direction * bed->tilt_rise[axis];
}

static shoal_status mark_solid_cells(Bed *bed, shoal_error *error) {
  const Domain *domain = bed->domain;
  shoal_status status = SHOAL_OK;
  Point point = {0};
  for (int y = 0; !status && y < domain->block.cells[1]; y++) {
    point.y = domain_centre(domain, 1, y);
    for (int x = 0; !status && x < domain->block.cells[0]; x++) {
      double value;
      point.x = domain_centre(domain, 0, x);
      status = expression_evaluate(domain->problem->bed.solid, point, -INFINITY, &value, error);
      if (!status && value != 0) bed->elevation[padded_index(domain, x, y)] = NAN;
    }
  }
  return agree_on_first(domain->comm, status, point.y, error);
}

static shoal_status lay_ground(Bed *bed, Padding *padding, double *own, shoal_error *error) {
  const Domain *domain = bed->domain;
  const Case *problem = domain->problem;
  const size_t nx = domain->block.cells[0];
  TRY(fields_bed(problem, domain->comm, domain->block, own, error));
  for (int y = 0; y < domain->block.cells[1]; y++)
    memcpy(bed->elevation + padded_index(domain, 0, y), own + y * nx, nx * sizeof *own);
  if (problem->bed.solid && !problem->scheme.cuts_walls) TRY(mark_solid_cells(bed, error));
  TRY(agree(domain->comm, padding_create(padding, domain, error), error));
  TRY(padding_fill(padding, bed->elevation, error));
  return problem->scheme.cuts_walls ? cut_cells_create(&bed->cut, padding, bed->elevation, error)
                                    : SHOAL_OK;
}

shoal_status bed_create(Bed *bed, const Domain *domain, shoal_error *error) {
  const Case *problem = domain->problem;
  *bed = (Bed){.domain = domain, .cut.crowding = 1};
  for (int axis = 0; axis < 2; axis++)
    bed->tilt_rise[axis] = -problem->physics.tilt[axis] * problem->physics.gravity /
                           problem->physics.normal_gravity * domain->spacing[axis];
  if (!case_has_bed(problem)) return SHOAL_OK;

  double *own = malloc(sizeof *own * domain->block.cells[0] * domain->block.cells[1]);
  bed->elevation = calloc(padded_size(domain), sizeof(double));
  shoal_status status =
      agree(domain->comm, own && bed->elevation ? SHOAL_OK : FAIL_MEMORY(error), error);
  Padding padding = {0};
  if (!status && own && bed->elevation) status = lay_ground(bed, &padding, own, error);
  padding_destroy(&padding);
  free(own);
  return status;
}

void bed_destroy(Bed *bed) {
  free(bed->elevation);
  cut_cells_destroy(&bed->cut);
}
