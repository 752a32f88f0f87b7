/* Writing files so that a kill or a full disk never leaves half of one. Nothing here is collective.
 */
#ifndef SHOAL_FORMATS_FILES_H
#define SHOAL_FORMATS_FILES_H

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>

#include "base/error.h"

#define PARTIAL_SUFFIX ".partial"

typedef struct {
  char text[PATH_MAX];
} Path;

/* directory/name, with the name from a printf format. */
__attribute__((format(printf, 2, 3))) Path path_in(const char *directory, const char *format, ...);

/* The name that a file has until it is whole. */
Path path_partial(const Path *path);

/* Raise SHOAL_IO_FAILED: "cannot <action> <path>: <errno's text>". */
shoal_status file_failure(const char *action, const char *path, shoal_error *error);

shoal_status file_sync(const Path *path, shoal_error *error);

/* Sync the partial file and give it its real name. */
shoal_status file_publish(const Path *path, shoal_error *error);

void file_abandon(const Path *path);

/* Replace a file by what `print` writes. */
shoal_status file_replace(const Path *path, void (*print)(FILE *, const void *),
                          const void *context, shoal_error *error);

/* The text of a file, to be freed; NULL if it cannot be read. */
char *file_text(const Path *path);

#endif
