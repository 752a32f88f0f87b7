#include "case/files.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/agree.h"
#include "base/error.h"
#include "base/ranks.h"
#include "case/records.h"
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
  const int rank = ranks_own(comm);
  char *path = source_allocate(source, PATH_MAX, 1);
  const shoal_status status = !path      ? FAIL_MEMORY(error)
                              : rank > 0 ? SHOAL_OK
                                         : find(source, *name, origin, path, error);
  TRY(agree(comm, status, error));
  ranks_broadcast(path, PATH_MAX, MPI_CHAR, comm);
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

/* The variable that is taken from a file of several is named like the key: "h" for initial.h_file.
 */
static shoal_status open_raster(CaseSource *source, int key, MPI_Comm comm, shoal_error *error) {
  Setting *file = &source->settings[key];
  file->raster = source_allocate(source, 1, sizeof *file->raster);
  TRY(agree(comm, file->raster ? SHOAL_OK : FAIL_MEMORY(error), error));
  if (key == KEY_BED_FILE)
    return raster_open(file->raster, file->value.text, source->settings[KEY_BED_DATASET].value.text,
                       comm, error);
  const RasterChoice choice = {.usual = strrchr(case_keys[key - 1].name, '.') + 1};
  return raster_open_field(file->raster, file->value.text, choice, comm, error);
}

shoal_status open_input_files(CaseSource *source, MPI_Comm comm, shoal_error *error) {
  for (int key = 0; key < KEY_COUNT; key++) {
    if (case_keys[key].type != TYPE_FILE || !source_has(source, key)) continue;
    Setting *file = &source->settings[key];
    if (case_keys[key].series) {
      const SeriesRequest request = series_request(source, key);
      TRY(load_series(source->owner ? source->owner : source, comm, file, &request, error));
      continue;
    }
    TRY(source_blame(source, key,
                     make_absolute(source, comm, file->origin, &file->value.text, error), error));
    if (key != KEY_SNAPSHOT)
      TRY(source_blame(source, key, open_raster(source, key, comm, error), error));
  }
  FOR_RECORDS(record, source) TRY(open_input_files(*record, comm, error));
  return SHOAL_OK;
}
