/* Reading a small file on rank 0, for all ranks. */
#ifndef SHOAL_FORMATS_SHARED_FILE_H
#define SHOAL_FORMATS_SHARED_FILE_H

#include <mpi.h>
#include <stddef.h>

#include "shoal/status.h"

/* Collective. Free `*bytes` even if this fails. */
shoal_status share_file(MPI_Comm comm, const char *path, size_t limit, char **bytes, size_t *size,
                        shoal_error *error);

#endif
