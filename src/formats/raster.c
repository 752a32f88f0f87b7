#include "formats/raster.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/agree.h"
#include "base/error.h"
#include "base/number.h"
#include "base/ranks.h"
#include "formats/cf_raster.h"
#include "formats/raster_foreign.h"
#include "formats/raster_units.h"

extern const RasterFormat esri_format, geotiff_format;

/* The last takes every other file. */
static const RasterFormat *const formats[] = {&geotiff_format, &netcdf_classic_format, &hdf5_format,
                                              &esri_format};

bool raster_is_text(const Raster *raster) { return raster->format->line != NULL; }

const char *raster_coordinate_system(const Raster *raster) {
  return *raster->header.system.text ? raster->header.system.text : NULL;
}

typedef struct {
  char bytes[512];
} Start;

static shoal_status recognise(Raster *raster, Start *start, shoal_error *error) {
  /* Without O_NONBLOCK, opening a pipe would wait for a writer. */
  const int file = open(raster->path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  struct stat status;
  const char *fault = NULL;
  if (file >= 0 && (fstat(file, &status) != 0 || !S_ISREG(status.st_mode))) {
    fault = "it is not a regular file";
  } else if (file < 0 || read(file, start->bytes, sizeof start->bytes - 1) < 0) {
    fault = strerror(errno);
  }
  int *index = &raster->header.format;
  while (!fault && formats[*index]->recognises && !formats[*index]->recognises(start->bytes, file))
    ++*index;
  raster->format = formats[*index];
  if (file >= 0) close(file);
  return fault ? FAIL(error, SHOAL_BAD_INPUT, "cannot read %s: %s", raster->path, fault) : SHOAL_OK;
}

static shoal_status read_header(Raster *raster, bool is_snapshot, shoal_error *error) {
  Start start = {""};
  TRY(recognise(raster, &start, error));
  if (is_snapshot && raster->format != &hdf5_format)
    return FAIL(error, SHOAL_BAD_INPUT, "%s: not an HDF5 file; name a run's snapshot_*.h5",
                raster->path);
  if (raster_is_text(raster)) TRY(raster_refuse_foreign(raster, start.bytes, error));
  TRY((is_snapshot ? cf_read_snapshot_header : raster->format->read_header)(raster, error));
  TRY(raster_check_projection(raster, error));
  const Grid *grid = &raster->header.grid;
  for (int axis = 0; axis < 2; axis++)
    if (!axis_is_resolved(grid, axis) || !isfinite(grid->low[axis] + grid->spacing[axis]))
      return FAIL(error, SHOAL_BAD_INPUT,
                  "%s: cells of width %s cannot be told apart at %c = %s; mend its coordinates",
                  raster->path, number_text(grid->spacing[axis]).text, "xy"[axis],
                  number_text(grid->low[axis]).text);
  if (!isfinite(raster->header.scale + raster->header.offset) || raster->header.scale == 0)
    return FAIL(error, SHOAL_BAD_INPUT,
                "%s: its values have a scale of %s and an offset of %s; mend or remove those",
                raster->path, number_text(raster->header.scale).text,
                number_text(raster->header.offset).text);
  raster_warn_of_sidecar(raster);
  return SHOAL_OK;
}

static shoal_status share_header(Raster *raster, bool is_snapshot, MPI_Comm comm,
                                 shoal_error *error) {
  const int rank = ranks_own(comm);
  raster->header.scale = 1;
  value_survey_start(&raster->survey);
  TRY(agree(comm, rank == 0 ? read_header(raster, is_snapshot, error) : SHOAL_OK, error));
  ranks_broadcast(&raster->header, (int)sizeof raster->header, MPI_BYTE, comm);
  raster->format = formats[raster->header.format];
  return SHOAL_OK;
}

shoal_status raster_open_field(Raster *raster, const char *path, RasterChoice choice, MPI_Comm comm,
                               shoal_error *error) {
  *raster = (Raster){.path = path, .choice = choice};
  return share_header(raster, false, comm, error);
}

shoal_status raster_open(Raster *raster, const char *path, const char *dataset, MPI_Comm comm,
                         shoal_error *error) {
  return raster_open_field(raster, path, (RasterChoice){dataset, "bed.dataset", "bed"}, comm,
                           error);
}

shoal_status raster_open_snapshot(Raster *raster, const char *path, MPI_Comm comm,
                                  shoal_error *error) {
  *raster = (Raster){.path = path};
  return share_header(raster, true, comm, error);
}

void raster_release(Raster *raster) {
  if (raster->reader) raster->format->close(raster->reader);
  raster->reader = NULL;
}

void raster_close(Raster *raster) {
  raster_release(raster);
  free(raster->marks);
  raster->marks = NULL;
}

bool raster_covers(const Raster *raster, const Grid *grid, int axis) {
  const Grid *own = &raster->header.grid;
  /* One row stands for any y, as in a 1D run, unless both it and the grid have a real width. */
  if (own->cells[axis] == 1 && (!raster->header.has_widths || grid->cells[axis] == 1)) return true;
  const double slack = 1e-3 * own->spacing[axis] +
                       8 * DBL_EPSILON * fmax(fabs(own->low[axis]), fabs(own->high[axis]));
  return grid->low[axis] >= own->low[axis] - slack && grid->high[axis] <= own->high[axis] + slack;
}
