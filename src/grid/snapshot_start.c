/* What is interpolated is the water's surface, not its depth, so that a lake at rest stays one over
 * the new grid's bed. */
#include "grid/snapshot_start.h"

#include <stdlib.h>

#include "base/agree.h"
#include "base/error.h"
#include "base/number.h"
#include "formats/cf_raster.h"
#include "formats/resample.h"
#include "model/fields.h"

typedef struct {
  CfField field;
  Window window;
} Layer;

typedef struct {
  const Case *problem;
  const Raster *raster;
  Block block;
  int count;     /* the fields that both the snapshot and the case have */
  Layer *layers; /* those, and then the snapshot's bed */
  Tap *x, y;
  double *depth, *values;
  double failure; /* the rank of the failed cell in an order that is the same for any blocks */
} Start;

static Corners corners_of(const Start *start, int layer, int column) {
  return window_corners(&start->layers[layer].window, start->x[column], start->y);
}

static bool is_on_centre(const Start *start, int column) {
  return start->x[column].cells[0] == start->x[column].cells[1] &&
         start->y.cells[0] == start->y.cells[1];
}

/* A film that is left on a dry slope must not raise the surface beside it. */
static bool is_wet(const Start *start, int column, double depth) {
  return depth > (is_on_centre(start, column) ? 0 : start->problem->scheme.dry_depth);
}

static double new_depth(const Start *start, int column, double bed) {
  const Corners depth = corners_of(start, 0, column);
  const Corners old_bed = corners_of(start, start->count, column);
  if (is_on_centre(start, column) && old_bed.at[0] == bed) return depth.at[0];
  /* Heights above the new bed keep their digits at any elevation. */
  Corners surface;
  for (int k = 0; k < 4; k++)
    surface.at[k] = is_wet(start, column, depth.at[k]) ? depth.at[k] + (old_bed.at[k] - bed) : NAN;
  const double level = resample_blend(surface, start->x[column], start->y);
  if (isnan(level)) return 0;
  /* Dry ground above the water is a shore. Below it, it is ground that the water has yet to reach,
   * and the surface falls towards it. */
  for (int k = 0; k < 4; k++)
    if (isnan(surface.at[k]) && old_bed.at[k] - bed < level) surface.at[k] = old_bed.at[k] - bed;
  return fmax(resample_blend(surface, start->x[column], start->y), 0);
}

/* False if a value that is needed is not valid. */
static bool new_value(const Start *start, int field, int column, double bed, double *value) {
  const Corners depth = corners_of(start, 0, column);
  *value = 0;
  if (field == 0) {
    for (int k = 0; k < 4; k++)
      if (!(depth.at[k] >= 0)) return false;
    if (!isnan(bed)) *value = new_depth(start, column, bed);
  } else if (field < start->count && start->depth[column] > 0) {
    Corners corners = corners_of(start, field, column);
    for (int k = 0; k < 4; k++)
      if (!is_wet(start, column, depth.at[k])) {
        corners.at[k] = NAN;
      } else if (isnan(corners.at[k])) {
        return false;
      }
    *value = resample_blend(corners, start->x[column], start->y);
  }
  return isfinite(*value);
}

static shoal_status deliver_row(Start *start, int row, const double *bed, RowSink sink,
                                void *context, shoal_error *error) {
  const Grid *grid = &start->problem->grid;
  const int j = start->block.first[1] + row, fields = closure_fields(start->problem->closure);
  start->y = resample_tap(&start->raster->header.grid, grid, 1, j);
  for (int k = 0; k <= start->count; k++)
    TRY(window_move(&start->layers[k].window, start->y, error));
  for (int field = 0; field < fields; field++) {
    double *values = field == 0 ? start->depth : start->values;
    for (int column = 0; column < start->block.cells[0]; column++) {
      if (new_value(start, field, column, bed ? bed[column] : 0, &values[column])) continue;
      const int i = start->block.first[0] + column;
      start->failure = ((double)j * fields + field) * grid->cells[0] + i;
      return FAIL(error, SHOAL_BAD_INPUT, "%s: /%s is %s near x = %s, y = %s; use another snapshot",
                  start->raster->path, field_name(field).text,
                  field == 0 ? "negative or not finite" : "not finite",
                  number_rounded(grid_centre(grid, 0, i), 10).text,
                  number_rounded(grid_centre(grid, 1, j), 10).text);
    }
    sink(context, field, row, values);
  }
  return SHOAL_OK;
}

static shoal_status deliver(Start *start, const ArrayFile *file, const double *bed, RowSink sink,
                            void *context, shoal_error *error) {
  const Grid *own = &start->raster->header.grid, *grid = &start->problem->grid;
  const Block block = start->block, reach = resample_reach(own, grid, block, false);
  const size_t width = (size_t)block.cells[0];
  start->layers = calloc(start->count + 1, sizeof *start->layers);
  start->x = calloc(width, sizeof *start->x);
  start->depth = calloc(width, sizeof *start->depth);
  start->values = calloc(width, sizeof *start->values);
  if (!start->layers || !start->x || !start->depth || !start->values) return FAIL_MEMORY(error);
  for (int k = 0; k <= start->count; k++) {
    Layer *layer = &start->layers[k];
    const FieldName name = field_name(k < start->count ? k : FIELD_BED);
    TRY(cf_open_variable(&layer->field, start->raster, file, name.text, reach, error));
    TRY(window_start(&layer->window, reach, 2, cf_field_read_row, &layer->field, error));
  }
  for (int column = 0; column < block.cells[0]; column++)
    start->x[column] = resample_tap(own, grid, 0, block.first[0] + column);
  for (int row = 0; row < block.cells[1]; row++)
    TRY(deliver_row(start, row, bed ? bed + row * width : NULL, sink, context, error));
  return SHOAL_OK;
}

shoal_status snapshot_initial(const Case *problem, MPI_Comm comm, Block block, const double *bed,
                              RowSink sink, void *context, shoal_error *error) {
  static const char key[] = "initial.snapshot";
  Raster snapshot, *raster = &snapshot;
  TRY(case_blame(problem, key, raster_open_snapshot(raster, problem->initial.snapshot, comm, error),
                 error));
  TRY(case_check_cover(problem, key, raster, error));
  const int wanted = closure_fields(problem->closure), stored = raster->header.array.fields;
  Start start = {problem, raster, block, .count = wanted < stored ? wanted : stored};
  shoal_status status = SHOAL_OK;
  if (!block_is_empty(block)) {
    ArrayFile file;
    status = cf_open_file(raster, &file, error);
    if (status == SHOAL_OK) status = deliver(&start, &file, bed, sink, context, error);
    for (int k = 0; start.layers && k <= start.count; k++) {
      cf_field_close(&start.layers[k].field);
      window_end(&start.layers[k].window);
    }
    array_file_close(&file);
  }
  free(start.layers);
  free(start.x);
  free(start.depth);
  free(start.values);
  return case_blame(problem, key, agree_on_first(comm, status, start.failure, error), error);
}
