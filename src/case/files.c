#include "case/files.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/agree.h"
#include "base/error.h"
#include "formats/raster.h"

/* `name` as an absolute path, taken from the first `length` characters of `folder`. */
static bool join(const char *folder, size_t length, const char *name, char *path) {
  char start[PATH_MAX] = "", joined[PATH_MAX];
  if (*name == '/') length = 0;
  const bool is_relative = *(length ? folder : name) != '/';
  if (is_relative && !getcwd(start, sizeof start)) return false;
  if (snprintf(joined, sizeof joined, "%s%s%.*s%s", start, is_relative ? "/" : "", (int)length,
               folder, name) >= (int)sizeof joined)
    return false;
  if (!realpath(joined, path)) stpcpy(path, joined);
  return true;
}

static shoal_status find(const CaseSource *source, const char *name, Origin origin, char *path,
                         shoal_error *error) {
  const char *slash = strrchr(source->path, '/');
  const size_t folder = slash ? (size_t)(slash + 1 - source->path) : 0;
  char here[PATH_MAX];
  if (!join(source->path, folder, name, path) || !join("", 0, name, here))
    return FAIL(error, SHOAL_BAD_INPUT, "the path is longer than the limit of %d bytes", PATH_MAX);
  if (origin == ORIGIN_OPTION && (access(here, F_OK) == 0 || access(path, F_OK) != 0))
    stpcpy(path, here);
  return SHOAL_OK;
}

static shoal_status make_absolute(CaseSource *source, MPI_Comm comm, Origin origin, char **name,
                                  shoal_error *error) {
  int rank;
  MPI_Comm_rank(comm, &rank);
  char *path = source_allocate(source, PATH_MAX, 1);
  const shoal_status status = !path      ? FAIL_MEMORY(error)
                              : rank > 0 ? SHOAL_OK
                                         : find(source, *name, origin, path, error);
  TRY(agree(comm, status, error));
  MPI_Bcast(path, PATH_MAX, MPI_CHAR, 0, comm);
  *name = path;
  return SHOAL_OK;
}

shoal_status load_series(CaseSource *source, MPI_Comm comm, Setting *file,
                         const SeriesRequest *request, shoal_error *error) {
  shoal_status status = make_absolute(source, comm, file->origin, &file->value.text, error);
  if (status == SHOAL_OK)
    status = series_file_read(source, comm, file->value.text, request, &file->hydrograph, error);
  if (status == SHOAL_OK) return status;
  return FAIL(error, status, "%s: %s", request->place.text, error->message);
}

static shoal_status open_bed(CaseSource *source, MPI_Comm comm, shoal_error *error) {
  Setting *file = &source->settings[KEY_BED_FILE];
  file->raster = source_allocate(source, 1, sizeof *file->raster);
  TRY(agree(comm, file->raster ? SHOAL_OK : FAIL_MEMORY(error), error));
  return raster_open(file->raster, file->value.text, source->settings[KEY_BED_DATASET].value.text,
                     comm, error);
}

shoal_status open_input_files(CaseSource *source, MPI_Comm comm, shoal_error *error) {
  for (int key = 0; key < KEY_COUNT; key++) {
    if (case_keys[key].type != TYPE_FILE || !source_has(source, key)) continue;
    Setting *file = &source->settings[key];
    if (case_keys[key].series) {
      const SeriesRequest request = series_request(source, key);
      TRY(load_series(source, comm, file, &request, error));
      continue;
    }
    TRY(source_blame(source, key,
                     make_absolute(source, comm, file->origin, &file->value.text, error), error));
    if (key == KEY_BED_FILE) TRY(source_blame(source, key, open_bed(source, comm, error), error));
  }
  return SHOAL_OK;
}
