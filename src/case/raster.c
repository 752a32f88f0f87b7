#include "case/raster.h"

#include <float.h>
#include <stdlib.h>

#include "base/agree.h"
#include "base/error.h"
#include "base/number.h"
#include "case/esri.h"
#include "case/gridded.h"
#include "case/resample.h"
#include "case/source.h"

static shoal_status read_hdf5_header(const CaseSource *source, int key, Raster *raster,
                                     shoal_error *error) {
  const char *dataset = source->settings[KEY_BED_DATASET].value.text;
  GriddedFile file;
  shoal_status status = gridded_open(&file, raster, error);
  if (status == SHOAL_OK)
    status = key == KEY_SNAPSHOT ? gridded_read_snapshot_header(&file, &raster->header, error)
                                 : gridded_read_bed_header(&file, dataset, &raster->header, error);
  gridded_close(&file);
  return status;
}

static shoal_status read_header(const CaseSource *source, int key, Raster *raster,
                                shoal_error *error) {
  EsriReader reader;
  shoal_status status = esri_open(&reader, raster, error);
  if (status == SHOAL_OK) status = esri_read_header(&reader, &raster->header, error);
  esri_close(&reader);
  if (key == KEY_SNAPSHOT && raster->header.is_text)
    return FAIL(error, SHOAL_BAD_INPUT, "%s: not an HDF5 file; name a run's snapshot_*.h5",
                raster->path);
  TRY(status);
  if (!raster->header.is_text) TRY(read_hdf5_header(source, key, raster, error));
  const Grid *grid = &raster->header.grid;
  for (int axis = 0; axis < 2; axis++)
    if (!axis_is_resolved(grid, axis))
      return FAIL(error, SHOAL_BAD_INPUT,
                  "%s: cells of width %s cannot be told apart at %c = %s; mend its coordinates",
                  raster->path, number_text(grid->spacing[axis]).text, "xy"[axis],
                  number_text(grid->low[axis]).text);
  return SHOAL_OK;
}

shoal_status raster_open(CaseSource *source, MPI_Comm comm, int key, shoal_error *error) {
  if (source->settings[key].raster) return SHOAL_OK;
  int rank;
  MPI_Comm_rank(comm, &rank);
  Raster opened = {.path = source->settings[key].value.text};
  Raster *raster = source_allocate(source, 1, sizeof *raster);
  const shoal_status status = !raster    ? FAIL_MEMORY(error)
                              : rank > 0 ? SHOAL_OK
                                         : read_header(source, key, &opened, error);
  TRY(source_blame(source, key, agree(comm, status, error), error));
  MPI_Bcast(&opened.header, (int)sizeof opened.header, MPI_BYTE, 0, comm);
  if (raster) *raster = opened;
  source->settings[key].raster = raster;
  return SHOAL_OK;
}

shoal_status raster_check_cover(const Case *problem, int key, shoal_error *error) {
  const Raster *raster = problem->source->settings[key].raster;
  const Grid *own = &raster->header.grid, *grid = &problem->grid;
  for (int axis = 0; axis < 2; axis++) {
    /* One row stands for any y, as in a 1D run, unless both it and the grid have a real width. */
    if (own->cells[axis] == 1 && (!raster->header.is_text || grid->cells[axis] == 1)) continue;
    const double slack = 1e-3 * own->spacing[axis] +
                         8 * DBL_EPSILON * fmax(fabs(own->low[axis]), fabs(own->high[axis]));
    if (grid->low[axis] >= own->low[axis] - slack && grid->high[axis] <= own->high[axis] + slack)
      continue;
    return REJECT(problem->source, key, error,
                  "%s does not cover the grid: it spans [%s, %s] in %c, and %s is [%s, %s]; narrow "
                  "that range",
                  raster->path, number_rounded(own->low[axis], 12).text,
                  number_rounded(own->high[axis], 12).text, "xy"[axis],
                  case_keys[KEY_X + axis].name, number_text(grid->low[axis]).text,
                  number_text(grid->high[axis]).text);
  }
  return SHOAL_OK;
}

/* The first cell of a block that lies on NODATA. */
typedef struct {
  bool found;
  int cell[2], raster_cell[2];
} Gap;

static shoal_status resample_bed(const Case *problem, const Grid *own, Block block, Window *window,
                                 double *bed, Gap *gap, shoal_error *error) {
  for (int row = block.cells[1] - 1; row >= 0; row--) {
    const Tap y = resample_tap(own, &problem->grid, 1, block.first[1] + row);
    TRY(window_move(window, y, error));
    for (int column = block.cells[0] - 1; column >= 0; column--) {
      const Tap x = resample_tap(own, &problem->grid, 0, block.first[0] + column);
      const Corners corners = window_corners(window, x, y);
      const bool is_gap = isnan(corners.at[2 * tap_nearest(y) + tap_nearest(x)]);
      bed[(size_t)row * block.cells[0] + column] = is_gap ? NAN : resample_blend(corners, x, y);
      if (is_gap)
        *gap = (Gap){true,
                     {block.first[0] + column, block.first[1] + row},
                     {x.cells[tap_nearest(x)], y.cells[tap_nearest(y)]}};
    }
  }
  return SHOAL_OK;
}

static shoal_status reject_gap(const Case *problem, const Raster *raster, Gap gap,
                               EsriReader *reader, shoal_error *error) {
  char line[32] = "";
  if (reader) {
    double value;
    TRY(esri_read_row(reader, gap.raster_cell[1], gap.raster_cell[0], 1, &value, error));
    snprintf(line, sizeof line, ":%lld", reader->at.line);
  }
  return FAIL(error, SHOAL_BAD_INPUT,
              "%s%s: NODATA under the cell at x = %s, y = %s; set bed.nodata to wall, fill the "
              "gap or narrow the grid",
              raster->path, line,
              number_rounded(grid_centre(&problem->grid, 0, gap.cell[0]), 12).text,
              number_rounded(grid_centre(&problem->grid, 1, gap.cell[1]), 12).text);
}

static shoal_status read_bed(const Case *problem, const Raster *raster, Block block, void *reader,
                             double *bed, Gap *gap, shoal_error *error) {
  const bool is_text = raster->header.is_text;
  const Grid *own = &raster->header.grid;
  Window window;
  shoal_status status = window_start(&window, own, &problem->grid, block,
                                     is_text ? esri_read_row : gridded_read_row, reader, error);
  if (status == SHOAL_OK) status = resample_bed(problem, own, block, &window, bed, gap, error);
  window_end(&window);
  if (status != SHOAL_OK || !gap->found || problem->bed.nodata_is_wall) return status;
  return reject_gap(problem, raster, *gap, is_text ? reader : NULL, error);
}

/* Collective. Read the block's piece of each row from its start; but a block that takes most of the
 * width reads on from its first row. */
static shoal_status read_text_bed(const Case *problem, const Raster *raster, MPI_Comm comm,
                                  Block block, double *bed, Gap *gap, shoal_error *error) {
  const Grid *own = &raster->header.grid;
  long long first = 0;
  int count = 0;
  if (!block_is_empty(block)) {
    const Reach columns = resample_reach(own, &problem->grid, 0, block),
                rows = resample_reach(own, &problem->grid, 1, block);
    first = esri_index(raster, rows.first + rows.count - 1, columns.first);
    count = columns.count > own->cells[0] / 4 * 3 ? 1 : rows.count;
  }
  Mark *marks;
  shoal_status status = esri_locate(raster, comm, first, own->cells[0], count, &marks, error);
  if (status == SHOAL_OK && count > 0) {
    EsriReader reader;
    status = esri_open(&reader, raster, error);
    reader.marks = marks;
    reader.mark_count = count;
    if (status == SHOAL_OK) status = read_bed(problem, raster, block, &reader, bed, gap, error);
    esri_close(&reader);
  }
  free(marks);
  return status;
}

shoal_status raster_bed(const Case *problem, MPI_Comm comm, Block block, double *bed,
                        shoal_error *error) {
  CaseSource *source = problem->source;
  Raster *raster = source->settings[KEY_BED_FILE].raster;
  Gap gap = {0};
  shoal_status status = SHOAL_OK;
  if (raster->header.is_text) {
    TRY(source_blame(source, KEY_BED_FILE, esri_validate(source, raster, comm, error), error));
    status = read_text_bed(problem, raster, comm, block, bed, &gap, error);
  } else if (!block_is_empty(block)) {
    GriddedFile file;
    GriddedField field = {0};
    status = gridded_open(&file, raster, error);
    if (status == SHOAL_OK)
      status = gridded_open_field(&file, raster->header.hdf5.dataset, &field, error);
    if (status == SHOAL_OK) status = read_bed(problem, raster, block, &field, bed, &gap, error);
    gridded_close_field(&field);
    gridded_close(&file);
  }
  const double position = (double)gap.cell[1] * problem->grid.cells[0] + gap.cell[0];
  return source_blame(source, KEY_BED_FILE, agree_on_first(comm, status, position, error), error);
}
