#include "grid/ground.h"

#include "base/agree.h"
#include "base/error.h"
#include "base/number.h"
#include "formats/raster_sample.h"
#include "formats/raster_units.h"

static size_t cell_count(Block block) {
  return block_is_empty(block) ? 0 : (size_t)block.cells[0] * block.cells[1];
}

static Point centre_of(const Grid *grid, Block block, size_t n) {
  return (Point){.x = grid_centre(grid, 0, block.first[0] + (int)(n % block.cells[0])),
                 .y = grid_centre(grid, 1, block.first[1] + (int)(n / block.cells[0]))};
}

/* The cell's number in the grid, by which the ranks agree on the first failure. */
static double position_of(const Grid *grid, Block block, size_t n) {
  const size_t row = block.first[1] + n / block.cells[0],
               column = block.first[0] + n % block.cells[0];
  return (double)row * grid->cells[0] + (double)column;
}

shoal_status fields_solid(const Case *problem, MPI_Comm comm, Block block, double *values,
                          shoal_error *error) {
  if (!problem->bed.solid) return SHOAL_OK;
  for (size_t n = 0; n < cell_count(block); n++) {
    double is_solid;
    const shoal_status status = expression_evaluate(
        problem->bed.solid, centre_of(&problem->grid, block, n), -INFINITY, &is_solid, error);
    if (status) return agree_on_first(comm, status, position_of(&problem->grid, block, n), error);
    if (is_solid != 0) values[n] = NAN;
  }
  return agree_on_first(comm, SHOAL_OK, 0, error);
}

/* Where there is a `bed`, a value must be there too. */
static shoal_status refuse_negatives(const Case *problem, MPI_Comm comm, Field field, Block block,
                                     const double *bed, const double *values, shoal_error *error) {
  for (size_t n = 0; n < cell_count(block); n++) {
    const bool is_missing = bed && isnan(values[n]);
    if ((bed && isnan(bed[n])) || (!(values[n] < 0) && !is_missing)) continue;
    const Point at = centre_of(&problem->grid, block, n);
    const shoal_status status = case_reject(
        problem, field.key, error, "%s has %s at x = %s, y = %s; %s", field.raster->path,
        is_missing ? "NODATA" : number_rounded(values[n], 7).text, number_rounded(at.x, 10).text,
        number_rounded(at.y, 10).text,
        is_missing ? "fill that gap, since the bed has none there"
                   : "give no value below 0, and declare the marker of a gap as NODATA");
    return agree_on_first(comm, status, position_of(&problem->grid, block, n), error);
  }
  return agree_on_first(comm, SHOAL_OK, 0, error);
}

static shoal_status sample(const Case *problem, MPI_Comm comm, Field field, bool is_length,
                           Sampling sampling, Block block, double *values, shoal_error *error) {
  SampleRequest request = {.factor = 1, .sampling = sampling};
  if (is_length)
    TRY(case_blame(
        problem, field.key,
        raster_height_factor(field.raster, problem->physics.gravity, &request.factor, error),
        error));
  if (sampling == SAMPLING_MEAN)
    request.factor = fabs(request.factor); /* a depth may count downward */
  return case_blame(
      problem, field.key,
      raster_sample(field.raster, comm, &problem->grid, block, &request, values, error), error);
}

shoal_status fields_roughness(const Case *problem, MPI_Comm comm, Block block, const double *bed,
                              double *values, shoal_error *error) {
  const Field field = case_roughness(problem);
  TRY(sample(problem, comm, field, field_is_given(problem->physics.roughness), SAMPLING_MEAN, block,
             values, error));
  return refuse_negatives(problem, comm, field, block, bed, values, error);
}

shoal_status fields_water(const Case *problem, MPI_Comm comm, Block block, double *values,
                          shoal_error *error) {
  if (problem->initial.surface.raster)
    return sample(problem, comm, problem->initial.surface, true, SAMPLING_CENTRE, block, values,
                  error);
  TRY(sample(problem, comm, problem->initial.depth, true, SAMPLING_MEAN, block, values, error));
  return refuse_negatives(problem, comm, problem->initial.depth, block, NULL, values, error);
}
