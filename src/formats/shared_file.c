#include "formats/shared_file.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/agree.h"
#include "base/error.h"
#include "base/ranks.h"

/* The size is found by reading, so that a pipe will do. */
static shoal_status read_stream(FILE *file, const char *path, size_t limit, char **bytes,
                                size_t *size, shoal_error *error) {
  for (size_t room = 1 << 16;; room *= 4) {
    if (room > limit) room = limit + 1;
    char *larger = realloc(*bytes, room);
    if (!larger) return FAIL_MEMORY(error);
    *bytes = larger;
    *size += fread(*bytes + *size, 1, room - *size, file);
    if (ferror(file))
      return FAIL(error, SHOAL_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
    if (*size > limit)
      return FAIL(error, SHOAL_BAD_INPUT, "%s is larger than the limit of %zu MiB", path,
                  limit >> 20);
    if (*size < room) return SHOAL_OK;
  }
}

static shoal_status read_file(const char *path, size_t limit, char **bytes, size_t *size,
                              shoal_error *error) {
  FILE *file = fopen(path, "rb");
  if (!file) return FAIL(error, SHOAL_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
  const shoal_status status = read_stream(file, path, limit, bytes, size, error);
  fclose(file);
  return status;
}

shoal_status share_file(MPI_Comm comm, const char *path, size_t limit, char **bytes, size_t *size,
                        shoal_error *error) {
  const int rank = ranks_own(comm);
  *bytes = NULL;
  *size = 0;
  shoal_status status = rank == 0 ? read_file(path, limit, bytes, size, error) : SHOAL_OK;
  ranks_broadcast(size, (int)sizeof *size, MPI_BYTE, comm);
  if (rank != 0) {
    *bytes = malloc(*size + 1);
    if (!*bytes) status = FAIL_MEMORY(error);
  }
  TRY(agree(comm, status, error));
  ranks_broadcast(*bytes, (int)*size, MPI_BYTE, comm);
  return SHOAL_OK;
}
