#include "grid/bed.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/agree.h"
#include "grid/ground.h"
#include "grid/initial.h"
#include "grid/transfer.h"

/* Differences keep their precision at any elevation. */
double bed_rise(const Bed *bed, int axis, int x, int y) {
  const double low = bed_at(bed, x - (axis == 0), y - (axis == 1)), high = bed_at(bed, x, y);
  if (isnan(low) || isnan(high)) {
    const bool is_low_wall = isnan(low) && !bed_is_outlet(bed, x - (axis == 0), y - (axis == 1));
    return UNSCALABLE * ((isnan(high) && !bed_is_outlet(bed, x, y)) - is_low_wall);
  }
  const Domain *domain = bed->domain;
  const int index = axis ? y : x;
  const int direction =
      domain->problem->grid.cells[axis] == 1
          ? 1
          : padded_source(domain, axis, index) - padded_source(domain, axis, index - 1);
  return high - low + direction * bed->tilt_rise[axis];
}

/* Collective. Make a padded array of the block's `values`. */
static shoal_status pad(const Padding *padding, const double *values, double **padded,
                        shoal_error *error) {
  const Domain *domain = padding->domain;
  const size_t nx = domain->block.cells[0];
  *padded = calloc(padded_size(domain), sizeof **padded);
  TRY(agree(domain->comm, *padded ? SHOAL_OK : FAIL_MEMORY(error), error));
  for (int y = 0; *padded && y < domain->block.cells[1]; y++)
    memcpy(*padded + padded_index(domain, 0, y), values + y * nx, nx * sizeof *values);
  return padding_fill(padding, *padded, error);
}

/* A cut cell whose centre lies in a wall may have no roughness of its own. */
static shoal_status lay_roughness(Bed *bed, const Padding *padding, const double *ground,
                                  double *values, shoal_error *error) {
  const Domain *domain = bed->domain;
  TRY(fields_roughness(domain->problem, domain->comm, domain->block, ground, values, error));
  TRY(pad(padding, values, &bed->roughness, error));
  double *value = values;
  for (int y = 0; y < domain->block.cells[1]; y++)
    for (int x = 0; x < domain->block.cells[0]; x++)
      *value++ = fmax(padded_nearest(domain, bed->roughness, x, y), 0);
  free(bed->roughness);
  return pad(padding, values, &bed->roughness, error);
}

/* `ground` and `spare` have room for the block. */
static shoal_status lay_ground(Bed *bed, Padding *padding, double *ground, double *spare,
                               shoal_error *error) {
  const Domain *domain = bed->domain;
  const Case *problem = domain->problem;
  const Block block = domain->block;
  TRY(agree(domain->comm, padding_create(padding, domain, error), error));
  TRY(fields_bed(problem, domain->comm, block, ground, error));
  if (problem->bed.nodata_is_free) {
    for (size_t n = 0; n < (size_t)block.cells[0] * block.cells[1]; n++)
      spare[n] = isnan(ground[n]) ? 1 : 0;
    TRY(fields_solid(problem, domain->comm, block, spare, error));
    TRY(pad(padding, spare, &bed->outlets, error));
  }
  if (problem->scheme.cuts_walls) {
    TRY(pad(padding, ground, &bed->elevation, error));
    TRY(cut_cells_create(&bed->cut, padding, bed->elevation, error));
  }
  TRY(fields_solid(problem, domain->comm, block, ground, error));
  if (case_has_bed(problem) && !bed->elevation) TRY(pad(padding, ground, &bed->elevation, error));
  return case_roughness(problem).raster ? lay_roughness(bed, padding, ground, spare, error)
                                        : SHOAL_OK;
}

shoal_status bed_create(Bed *bed, const Domain *domain, shoal_error *error) {
  const Case *problem = domain->problem;
  *bed = (Bed){.domain = domain, .cut.crowding = 1};
  for (int axis = 0; axis < 2; axis++)
    bed->tilt_rise[axis] = -problem->physics.tilt[axis] * problem->physics.gravity /
                           problem->physics.normal_gravity * domain->spacing[axis];
  if (!case_has_bed(problem) && !case_roughness(problem).raster) return SHOAL_OK;

  const size_t cells = (size_t)domain->block.cells[0] * domain->block.cells[1];
  double *own = malloc(2 * cells * sizeof *own);
  shoal_status status = agree(domain->comm, own ? SHOAL_OK : FAIL_MEMORY(error), error);
  Padding padding = {0};
  if (!status && own) status = lay_ground(bed, &padding, own, own + cells, error);
  padding_destroy(&padding);
  free(own);
  return status;
}

shoal_status bed_move(Bed *bed, const Domain *from, shoal_error *error) {
  double **const arrays[] = {&bed->elevation,        &bed->outlets,          &bed->roughness,
                             &bed->cut.apertures[0], &bed->cut.apertures[1], &bed->cut.area};
  for (size_t n = 0; n < sizeof arrays / sizeof *arrays; n++) {
    double *old = *arrays[n];
    if (!old) continue;
    *arrays[n] = calloc(padded_size(bed->domain), sizeof *old);
    const shoal_status status = transfer(from, old, bed->domain, *arrays[n], from->ghosts, error);
    free(old);
    TRY(status);
  }
  return SHOAL_OK;
}

void bed_destroy(Bed *bed) {
  free(bed->elevation);
  free(bed->outlets);
  free(bed->roughness);
  cut_cells_destroy(&bed->cut);
}
