#include "grid/initial.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/agree.h"
#include "base/error.h"
#include "expression/projection.h"
#include "formats/raster_sample.h"
#include "formats/raster_units.h"
#include "grid/ground.h"
#include "grid/snapshot_start.h"

/* A pass over a block, row by row. */
typedef struct {
  const Case *problem;
  Block block;
  int row, stage; /* the stages of a row are its depth, u and v */
  double failure; /* the rank of the failed cell in an order that is the same for any blocks */
  shoal_error *error;
} Scan;

/* An expression's values, or its moments, along a row: [column][count]. They are worked out when a
 * cell first needs them, and kept for as long as they cannot change. */
typedef struct {
  Expression *expression;
  Projection *projection; /* NULL for plain values */
  double least;
  int count;
  bool uses_x, uses_y;
  double *values;
  int *known; /* 1 + the row for which each column was worked out */
} RowCache;

static shoal_status cache_start(RowCache *cache, const Scan *scan, Expression *expression,
                                Projection *projection, double least) {
  const bool is_profile = expression_uses(expression, VARIABLE_ZETA);
  *cache = (RowCache){.expression = expression,
                      .projection = is_profile ? projection : NULL,
                      .least = least,
                      .count = is_profile ? scan->problem->closure->order + 1 : 1,
                      .uses_x = expression_uses(expression, VARIABLE_X),
                      .uses_y = expression_uses(expression, VARIABLE_Y)};
  const size_t columns = cache->uses_x ? (size_t)scan->block.cells[0] : 1;
  cache->values = calloc(columns * cache->count, sizeof *cache->values);
  cache->known = calloc(columns, sizeof *cache->known);
  return cache->values && cache->known ? SHOAL_OK : FAIL_MEMORY(scan->error);
}

static void cache_end(RowCache *cache) {
  free(cache->values);
  free(cache->known);
}

static const double *cached(const RowCache *cache, int column) {
  return cache->values + (cache->uses_x ? (size_t)column * cache->count : 0);
}

static inline shoal_status cache_fill(RowCache *cache, Scan *scan, int column) {
  const int slot = cache->uses_x ? column : 0, row = cache->uses_y ? scan->row + 1 : 1;
  if (cache->known[slot] == row) return SHOAL_OK;
  cache->known[slot] = row;
  const Grid *grid = &scan->problem->grid;
  const int i = scan->block.first[0] + column, j = scan->block.first[1] + scan->row;
  const Point point = {.x = grid_centre(grid, 0, i), .y = grid_centre(grid, 1, j)};
  double *values = cache->values + (size_t)slot * cache->count;
  scan->failure = (3.0 * j + scan->stage) * grid->cells[0] + i;
  if (cache->projection)
    return projection_apply(cache->projection, cache->expression, point, values, scan->error);
  return expression_evaluate(cache->expression, point, cache->least, values, scan->error);
}

static shoal_status evaluate_bed(Scan *scan, RowCache *cache, double *bed) {
  TRY(cache_start(cache, scan, scan->problem->bed.elevation, NULL, -INFINITY));
  for (scan->row = 0; scan->row < scan->block.cells[1]; scan->row++) {
    for (int column = 0; column < scan->block.cells[0]; column++) {
      TRY(cache_fill(cache, scan, column));
      *bed++ = *cached(cache, column);
    }
  }
  return SHOAL_OK;
}

static shoal_status sample_bed(const Case *problem, MPI_Comm comm, Block block, double *bed,
                               shoal_error *error) {
  Raster *raster = problem->bed.raster;
  SampleRequest request = {.sampling = problem->bed.sampling,
                           .sampling_key = "bed.sampling",
                           .watches_crests = true,
                           .gaps_are_walls = problem->bed.nodata_is_wall};
  if (!problem->bed.nodata_is_wall && !problem->bed.nodata_is_free)
    request.remedy = "set bed.nodata to wall or free, fill the gap or narrow the grid";
  TRY(raster_height_factor(raster, problem->physics.gravity, &request.factor, error));
  return raster_sample(raster, comm, &problem->grid, block, &request, bed, error);
}

shoal_status fields_bed(const Case *problem, MPI_Comm comm, Block block, double *bed,
                        shoal_error *error) {
  if (problem->bed.raster)
    return case_blame(problem, "bed.file", sample_bed(problem, comm, block, bed, error), error);
  Scan scan = {.problem = problem, .block = block, .error = error};
  RowCache cache = {0};
  shoal_status status = SHOAL_OK;
  if (!block_is_empty(block) && problem->bed.elevation) {
    status = evaluate_bed(&scan, &cache, bed);
  } else if (!block_is_empty(block)) {
    memset(bed, 0, (size_t)block.cells[0] * block.cells[1] * sizeof *bed);
  }
  cache_end(&cache);
  return agree_on_first(comm, status, scan.failure, error);
}

typedef struct {
  RowCache water, velocity[2];
  Projection *projection;
  double *depth, *values;
  double *sampled; /* the water of the whole block, if it comes from a raster */
} InitialRows;

static shoal_status evaluate_depth(Scan *scan, InitialRows *rows, const double *bed) {
  const bool is_surface = field_is_given(scan->problem->initial.surface);
  scan->stage = 0;
  for (int column = 0; column < scan->block.cells[0]; column++) {
    const double bottom = bed ? bed[column] : 0;
    rows->depth[column] = 0;
    if (isnan(bottom)) continue;
    if (!rows->sampled) TRY(cache_fill(&rows->water, scan, column));
    const double water = rows->sampled
                             ? rows->sampled[(size_t)scan->row * scan->block.cells[0] + column]
                             : *cached(&rows->water, column);
    const double depth = water - (is_surface ? bottom : 0);
    if (depth > 0) rows->depth[column] = depth;
  }
  return SHOAL_OK;
}

static shoal_status deliver_velocity(Scan *scan, InitialRows *rows, int axis, RowSink sink,
                                     void *context) {
  RowCache *cache = &rows->velocity[axis];
  const int width = scan->block.cells[0];
  scan->stage = 1 + axis;
  for (int column = 0; column < width; column++)
    if (rows->depth[column] > 0) TRY(cache_fill(cache, scan, column));
  for (int j = 0; j <= scan->problem->closure->order; j++) {
    for (int column = 0; column < width; column++)
      rows->values[column] =
          j < cache->count && rows->depth[column] > 0 ? cached(cache, column)[j] : 0;
    sink(context, field_of(j, axis), scan->row, rows->values);
  }
  return SHOAL_OK;
}

static shoal_status evaluate_initial(Scan *scan, InitialRows *rows, const double *bed, RowSink sink,
                                     void *context) {
  const Case *problem = scan->problem;
  const size_t width = (size_t)scan->block.cells[0];
  rows->projection = projection_create(problem->closure->order);
  rows->depth = calloc(width, sizeof *rows->depth);
  rows->values = calloc(width, sizeof *rows->values);
  if (!rows->projection || !rows->depth || !rows->values) return FAIL_MEMORY(scan->error);
  Expression *surface = problem->initial.surface.expression;
  if (!rows->sampled)
    TRY(cache_start(&rows->water, scan, surface ? surface : problem->initial.depth.expression, NULL,
                    surface ? -INFINITY : 0));
  for (int axis = 0; axis < 2; axis++)
    TRY(cache_start(&rows->velocity[axis], scan, problem->initial.velocity[axis], rows->projection,
                    -INFINITY));
  for (scan->row = 0; scan->row < scan->block.cells[1]; scan->row++) {
    TRY(evaluate_depth(scan, rows, bed ? bed + scan->row * width : NULL));
    sink(context, 0, scan->row, rows->depth);
    for (int axis = 0; axis < 2; axis++) TRY(deliver_velocity(scan, rows, axis, sink, context));
  }
  return SHOAL_OK;
}

shoal_status fields_initial(const Case *problem, MPI_Comm comm, Block block, const double *bed,
                            RowSink sink, void *context, shoal_error *error) {
  if (problem->initial.snapshot)
    return snapshot_initial(problem, comm, block, bed, sink, context, error);
  Scan scan = {.problem = problem, .block = block, .error = error};
  InitialRows rows = {0};
  shoal_status status = SHOAL_OK;
  if (problem->initial.depth.raster || problem->initial.surface.raster) {
    rows.sampled = calloc((size_t)block.cells[0] * block.cells[1] + 1, sizeof *rows.sampled);
    status = agree(comm, rows.sampled ? SHOAL_OK : FAIL_MEMORY(error), error);
    if (!status) status = fields_water(problem, comm, block, rows.sampled, error);
  }
  if (!status && !block_is_empty(block))
    status = evaluate_initial(&scan, &rows, bed, sink, context);
  free(rows.sampled);
  cache_end(&rows.water);
  for (int axis = 0; axis < 2; axis++) cache_end(&rows.velocity[axis]);
  projection_destroy(rows.projection);
  free(rows.depth);
  free(rows.values);
  return agree_on_first(comm, status, scan.failure, error);
}
