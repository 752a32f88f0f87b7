#include "case/fields.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/agree.h"
#include "base/error.h"
#include "case/projection.h"
#include "case/raster.h"
#include "case/source.h"

/* A pass over a block, row by row. */
typedef struct {
  const Case *problem;
  Block block;
  int row, stage; /* the stages of a row are its depth, u and v */
  double failure; /* the rank of the failed cell in an order that is the same for any blocks */
  shoal_error *error;
} Pass;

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

static shoal_status cache_start(RowCache *cache, const Pass *pass, Expression *expression,
                                Projection *projection, double least) {
  const bool is_profile = expression_uses(expression, VARIABLE_ZETA);
  *cache = (RowCache){.expression = expression,
                      .projection = is_profile ? projection : NULL,
                      .least = least,
                      .count = is_profile ? pass->problem->closure->order + 1 : 1,
                      .uses_x = expression_uses(expression, VARIABLE_X),
                      .uses_y = expression_uses(expression, VARIABLE_Y)};
  const size_t columns = cache->uses_x ? (size_t)pass->block.cells[0] : 1;
  cache->values = calloc(columns * cache->count, sizeof *cache->values);
  cache->known = calloc(columns, sizeof *cache->known);
  return cache->values && cache->known ? SHOAL_OK : FAIL_MEMORY(pass->error);
}

static void cache_end(RowCache *cache) {
  free(cache->values);
  free(cache->known);
}

static const double *cached(const RowCache *cache, int column) {
  return cache->values + (cache->uses_x ? (size_t)column * cache->count : 0);
}

static inline shoal_status cache_fill(RowCache *cache, Pass *pass, int column) {
  const int slot = cache->uses_x ? column : 0, row = cache->uses_y ? pass->row + 1 : 1;
  if (cache->known[slot] == row) return SHOAL_OK;
  cache->known[slot] = row;
  const Grid *grid = &pass->problem->grid;
  const int i = pass->block.first[0] + column, j = pass->block.first[1] + pass->row;
  const Point point = {.x = grid_centre(grid, 0, i), .y = grid_centre(grid, 1, j)};
  double *values = cache->values + (size_t)slot * cache->count;
  pass->failure = (3.0 * j + pass->stage) * grid->cells[0] + i;
  if (cache->projection)
    return projection_apply(cache->projection, cache->expression, point, values, pass->error);
  return expression_evaluate(cache->expression, point, cache->least, values, pass->error);
}

static shoal_status evaluate_bed(Pass *pass, RowCache *cache, double *bed) {
  TRY(cache_start(cache, pass, pass->problem->bed.elevation, NULL, -INFINITY));
  for (pass->row = 0; pass->row < pass->block.cells[1]; pass->row++) {
    for (int column = 0; column < pass->block.cells[0]; column++) {
      TRY(cache_fill(cache, pass, column));
      *bed++ = *cached(cache, column);
    }
  }
  return SHOAL_OK;
}

shoal_status fields_bed(const Case *problem, MPI_Comm comm, Block block, double *bed,
                        shoal_error *error) {
  if (problem->bed.file) return raster_bed(problem, comm, block, bed, error);
  Pass pass = {.problem = problem, .block = block, .error = error};
  RowCache cache = {0};
  shoal_status status = SHOAL_OK;
  if (!block_is_empty(block) && problem->bed.elevation) {
    status = evaluate_bed(&pass, &cache, bed);
  } else if (!block_is_empty(block)) {
    memset(bed, 0, (size_t)block.cells[0] * block.cells[1] * sizeof *bed);
  }
  cache_end(&cache);
  return agree_on_first(comm, status, pass.failure, error);
}

typedef struct {
  RowCache water, velocity[2];
  Projection *projection;
  double *depth, *values;
} InitialRows;

static shoal_status evaluate_depth(Pass *pass, InitialRows *rows, const double *bed) {
  const bool is_surface = pass->problem->initial.surface != NULL;
  pass->stage = 0;
  for (int column = 0; column < pass->block.cells[0]; column++) {
    const double bottom = bed ? bed[column] : 0;
    rows->depth[column] = 0;
    if (isnan(bottom)) continue;
    TRY(cache_fill(&rows->water, pass, column));
    const double depth = *cached(&rows->water, column) - (is_surface ? bottom : 0);
    if (depth > 0) rows->depth[column] = depth;
  }
  return SHOAL_OK;
}

static shoal_status deliver_velocity(Pass *pass, InitialRows *rows, int axis, RowSink sink,
                                     void *context) {
  RowCache *cache = &rows->velocity[axis];
  const int width = pass->block.cells[0];
  pass->stage = 1 + axis;
  for (int column = 0; column < width; column++)
    if (rows->depth[column] > 0) TRY(cache_fill(cache, pass, column));
  for (int j = 0; j <= pass->problem->closure->order; j++) {
    for (int column = 0; column < width; column++)
      rows->values[column] =
          j < cache->count && rows->depth[column] > 0 ? cached(cache, column)[j] : 0;
    sink(context, 1 + 2 * j + axis, pass->row, rows->values);
  }
  return SHOAL_OK;
}

static shoal_status evaluate_initial(Pass *pass, InitialRows *rows, const double *bed, RowSink sink,
                                     void *context) {
  const Case *problem = pass->problem;
  const size_t width = (size_t)pass->block.cells[0];
  rows->projection = projection_create(problem->closure->order);
  rows->depth = calloc(width, sizeof *rows->depth);
  rows->values = calloc(width, sizeof *rows->values);
  if (!rows->projection || !rows->depth || !rows->values) return FAIL_MEMORY(pass->error);
  Expression *surface = problem->initial.surface;
  TRY(cache_start(&rows->water, pass, surface ? surface : problem->initial.depth, NULL,
                  surface ? -INFINITY : 0));
  for (int axis = 0; axis < 2; axis++)
    TRY(cache_start(&rows->velocity[axis], pass, problem->initial.velocity[axis], rows->projection,
                    -INFINITY));
  for (pass->row = 0; pass->row < pass->block.cells[1]; pass->row++) {
    TRY(evaluate_depth(pass, rows, bed ? bed + pass->row * width : NULL));
    sink(context, 0, pass->row, rows->depth);
    for (int axis = 0; axis < 2; axis++) TRY(deliver_velocity(pass, rows, axis, sink, context));
  }
  return SHOAL_OK;
}

shoal_status fields_initial(const Case *problem, MPI_Comm comm, Block block, const double *bed,
                            RowSink sink, void *context, shoal_error *error) {
  if (problem->initial.snapshot)
    return snapshot_initial(problem, comm, block, bed, sink, context, error);
  Pass pass = {.problem = problem, .block = block, .error = error};
  InitialRows rows = {0};
  const shoal_status status =
      block_is_empty(block) ? SHOAL_OK : evaluate_initial(&pass, &rows, bed, sink, context);
  cache_end(&rows.water);
  for (int axis = 0; axis < 2; axis++) cache_end(&rows.velocity[axis]);
  projection_destroy(rows.projection);
  free(rows.depth);
  free(rows.values);
  return agree_on_first(comm, status, pass.failure, error);
}
