#include "case/files.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/agree.h"
#include "base/error.h"
#include "formats/raster.h"
#include "formats/shared_file.h"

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

static shoal_status find(const CaseSource *source, int key, char *path, shoal_error *error) {
  const Setting *setting = &source->settings[key];
  const char *name = setting->value.text, *slash = strrchr(source->path, '/');
  const size_t folder = slash ? (size_t)(slash + 1 - source->path) : 0;
  char here[PATH_MAX];
  if (!join(source->path, folder, name, path) || !join("", 0, name, here))
    return REJECT(source, key, error, "the path is longer than the limit of %d bytes", PATH_MAX);
  if (setting->origin == ORIGIN_OPTION && (access(here, F_OK) == 0 || access(path, F_OK) != 0))
    stpcpy(path, here);
  return SHOAL_OK;
}

static shoal_status make_absolute(CaseSource *source, MPI_Comm comm, int key, shoal_error *error) {
  int rank;
  MPI_Comm_rank(comm, &rank);
  char *path = source_allocate(source, PATH_MAX, 1);
  const shoal_status status = !path      ? FAIL_MEMORY(error)
                              : rank > 0 ? SHOAL_OK
                                         : find(source, key, path, error);
  TRY(agree(comm, status, error));
  MPI_Bcast(path, PATH_MAX, MPI_CHAR, 0, comm);
  source->settings[key].value.text = path;
  return SHOAL_OK;
}

static shoal_status load_hydrograph(Setting *setting, MPI_Comm comm, shoal_error *error) {
  const char *path = setting->value.text;
  char *bytes;
  size_t size;
  shoal_status status = share_file(comm, path, MAX_HYDROGRAPH_BYTES, &bytes, &size, error);
  if (status == SHOAL_OK) status = hydrograph_parse(path, bytes, size, &setting->hydrograph, error);
  free(bytes);
  return agree(comm, status, error);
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
    TRY(make_absolute(source, comm, key, error));
    if (key_is_side(key))
      TRY(source_blame(source, key, load_hydrograph(&source->settings[key], comm, error), error));
    if (key == KEY_BED_FILE) TRY(source_blame(source, key, open_bed(source, comm, error), error));
  }
  return SHOAL_OK;
}
