#include "formats/raster.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/agree.h"
#include "base/error.h"
#include "base/number.h"
#include "formats/hdf5_raster.h"
#include "formats/resample.h"

extern const RasterFormat esri_format;

/* The last has no signature, and takes every other file. */
static const RasterFormat *const formats[] = {&hdf5_format, &esri_format};

static const RasterFormat *format_of(const Raster *raster) {
  return formats[raster->header.format];
}

bool raster_is_text(const Raster *raster) { return format_of(raster)->is_text; }

const char *raster_coordinate_system(const Raster *raster) { return raster->coordinate_system; }

static shoal_status recognise(Raster *raster, shoal_error *error) {
  /* Without O_NONBLOCK, opening a pipe would wait for a writer. */
  const int file = open(raster->path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  struct stat status;
  char start[16] = "";
  const char *fault = NULL;
  if (file >= 0 && (fstat(file, &status) != 0 || !S_ISREG(status.st_mode))) {
    fault = "it is not a regular file";
  } else if (file < 0 || read(file, start, sizeof start - 1) < 0) {
    fault = strerror(errno);
  }
  if (file >= 0) close(file);
  if (fault) return FAIL(error, SHOAL_BAD_INPUT, "cannot read %s: %s", raster->path, fault);
  while (strncmp(start, format_of(raster)->signature, strlen(format_of(raster)->signature)) != 0)
    raster->header.format++;
  return SHOAL_OK;
}

static shoal_status read_header(Raster *raster, bool is_snapshot, shoal_error *error) {
  TRY(recognise(raster, error));
  if (is_snapshot && format_of(raster) != &hdf5_format)
    return FAIL(error, SHOAL_BAD_INPUT, "%s: not an HDF5 file; name a run's snapshot_*.h5",
                raster->path);
  TRY((is_snapshot ? hdf5_raster_read_snapshot_header : format_of(raster)->read_header)(raster,
                                                                                        error));
  const Grid *grid = &raster->header.grid;
  for (int axis = 0; axis < 2; axis++)
    if (!axis_is_resolved(grid, axis))
      return FAIL(error, SHOAL_BAD_INPUT,
                  "%s: cells of width %s cannot be told apart at %c = %s; mend its coordinates",
                  raster->path, number_text(grid->spacing[axis]).text, "xy"[axis],
                  number_text(grid->low[axis]).text);
  return SHOAL_OK;
}

static shoal_status share_header(Raster *raster, bool is_snapshot, MPI_Comm comm,
                                 shoal_error *error) {
  int rank;
  MPI_Comm_rank(comm, &rank);
  TRY(agree(comm, rank == 0 ? read_header(raster, is_snapshot, error) : SHOAL_OK, error));
  MPI_Bcast(&raster->header, (int)sizeof raster->header, MPI_BYTE, 0, comm);
  return SHOAL_OK;
}

shoal_status raster_open(Raster *raster, const char *path, const char *dataset, MPI_Comm comm,
                         shoal_error *error) {
  *raster = (Raster){.path = path, .dataset = dataset};
  return share_header(raster, false, comm, error);
}

shoal_status raster_open_snapshot(Raster *raster, const char *path, MPI_Comm comm,
                                  shoal_error *error) {
  *raster = (Raster){.path = path};
  return share_header(raster, true, comm, error);
}

void raster_close(Raster *raster) {
  free(raster->marks);
  raster->marks = NULL;
}

bool raster_covers(const Raster *raster, const Grid *grid, int axis) {
  const Grid *own = &raster->header.grid;
  /* One row stands for any y, as in a 1D run, unless both it and the grid have a real width. */
  if (own->cells[axis] == 1 && (!raster_is_text(raster) || grid->cells[axis] == 1)) return true;
  const double slack = 1e-3 * own->spacing[axis] +
                       8 * DBL_EPSILON * fmax(fabs(own->low[axis]), fabs(own->high[axis]));
  return grid->low[axis] >= own->low[axis] - slack && grid->high[axis] <= own->high[axis] + slack;
}

/* The first cell of a block that lies on NODATA. */
typedef struct {
  bool found;
  int cell[2], raster_cell[2];
} Gap;

static shoal_status resample(const Grid *own, const Grid *grid, Block block, Window *window,
                             double *values, Gap *gap, shoal_error *error) {
  for (int row = block.cells[1] - 1; row >= 0; row--) {
    const Tap y = resample_tap(own, grid, 1, block.first[1] + row);
    TRY(window_move(window, y, error));
    for (int column = block.cells[0] - 1; column >= 0; column--) {
      const Tap x = resample_tap(own, grid, 0, block.first[0] + column);
      const Corners corners = window_corners(window, x, y);
      const bool is_gap = isnan(corners.at[2 * tap_nearest(y) + tap_nearest(x)]);
      values[(size_t)row * block.cells[0] + column] = is_gap ? NAN : resample_blend(corners, x, y);
      if (is_gap)
        *gap = (Gap){true,
                     {block.first[0] + column, block.first[1] + row},
                     {x.cells[tap_nearest(x)], y.cells[tap_nearest(y)]}};
    }
  }
  return SHOAL_OK;
}

static shoal_status reject_gap(const Raster *raster, void *reader, const Grid *grid, Gap gap,
                               const char *remedy, shoal_error *error) {
  const RasterFormat *format = format_of(raster);
  char line[32] = "";
  if (format->line) {
    double value;
    TRY(format->read_row(reader, gap.raster_cell[1], gap.raster_cell[0], 1, &value, error));
    snprintf(line, sizeof line, ":%lld", format->line(reader));
  }
  return FAIL(error, SHOAL_BAD_INPUT, "%s%s: NODATA under the cell at x = %s, y = %s; %s",
              raster->path, line, number_rounded(grid_centre(grid, 0, gap.cell[0]), 12).text,
              number_rounded(grid_centre(grid, 1, gap.cell[1]), 12).text, remedy);
}

shoal_status raster_sample(Raster *raster, MPI_Comm comm, const Grid *grid, Block block,
                           const char *remedy, double *values, shoal_error *error) {
  const RasterFormat *format = format_of(raster);
  const Grid *own = &raster->header.grid;
  Block cells = {0};
  for (int axis = 0; axis < 2 && !block_is_empty(block); axis++) {
    const Reach reach = resample_reach(own, grid, axis, block);
    cells.first[axis] = reach.first;
    cells.cells[axis] = reach.count;
  }
  void *reader = NULL;
  Window window = {0};
  Gap gap = {0};
  shoal_status status = format->open(raster, comm, cells, &reader, error);
  if (!status && !block_is_empty(block)) {
    status = window_start(&window, own, grid, block, format->read_row, reader, error);
    if (!status) status = resample(own, grid, block, &window, values, &gap, error);
  }
  if (!status && gap.found && remedy) status = reject_gap(raster, reader, grid, gap, remedy, error);
  window_end(&window);
  if (reader) format->close(reader);
  return agree_on_first(comm, status, (double)gap.cell[1] * grid->cells[0] + gap.cell[0], error);
}
