#include "formats/files.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

Path path_in(const char *directory, const char *format, ...) {
  Path path;
  const int length = snprintf(path.text, sizeof path.text - NAME_MAX, "%s/", directory);
  va_list arguments;
  va_start(arguments, format);
  if (length < PATH_MAX - NAME_MAX) vsnprintf(path.text + length, NAME_MAX, format, arguments);
  va_end(arguments);
  return path;
}

Path path_partial(const Path *path) {
  Path partial = *path;
  strncat(partial.text, PARTIAL_SUFFIX, sizeof partial.text - 1 - strlen(partial.text));
  return partial;
}

shoal_status file_failure(const char *action, const char *path, shoal_error *error) {
  return FAIL(error, SHOAL_IO_FAILED, "cannot %s %s: %s", action, path, strerror(errno));
}

static bool sync_path(const char *path) {
  const int file = open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0) return false;
  const bool synced = fsync(file) == 0 || errno == EINVAL;
  const int cause = errno;
  close(file);
  errno = cause;
  return synced;
}

shoal_status file_sync(const Path *path, shoal_error *error) {
  return sync_path(path->text) ? SHOAL_OK : file_failure("write", path->text, error);
}

shoal_status file_publish(const Path *path, shoal_error *error) {
  const Path partial = path_partial(path);
  Path parent = *path;
  if (sync_path(partial.text) && rename(partial.text, path->text) == 0 &&
      sync_path(dirname(parent.text)))
    return SHOAL_OK;
  const shoal_status status = file_failure("write", path->text, error);
  file_abandon(path);
  return status;
}

void file_abandon(const Path *path) { unlink(path_partial(path).text); }

shoal_status file_replace(const Path *path, void (*print)(FILE *, const void *),
                          const void *context, shoal_error *error) {
  FILE *file = fopen(path_partial(path).text, "we");
  if (!file) return file_failure("create", path->text, error);
  print(file, context);
  const bool failed = ferror(file);
  if (fclose(file) == 0 && !failed) return file_publish(path, error);
  const shoal_status status = file_failure("write", path->text, error);
  file_abandon(path);
  return status;
}

char *file_text(const Path *path) {
  FILE *file = fopen(path->text, "re");
  if (!file) return NULL;
  char *text = NULL;
  size_t room = 0;
  if (getdelim(&text, &room, '\0', file) < 0) {
    free(text);
    text = NULL;
  }
  fclose(file);
  return text;
}
