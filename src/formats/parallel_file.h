/* A file that the ranks open together through MPI-IO, and then read or write each on its own, in
 * contiguous pieces. Such access takes no locks, and a rank on which it fails keeps none waiting.
 */
#ifndef SHOAL_FORMATS_PARALLEL_FILE_H
#define SHOAL_FORMATS_PARALLEL_FILE_H

#include <mpi.h>

#include "formats/files.h"

/* CREATE and WRITE work on the partial file. Striping hints act only at CREATE. */
typedef enum { ACCESS_READ, ACCESS_WRITE, ACCESS_CREATE } Access;

typedef struct {
  MPI_Comm comm; /* its own */
  MPI_File handle;
  const Path *path;
  Access access;
  int aggregators; /* how many ranks should touch the file, by the hints in force */
  int piece;       /* and how many bytes at a time, in whole pages */
} ParallelFile;

/* Collective. */
shoal_status parallel_file_open(MPI_Comm comm, const Path *path, Access access, const char *hints,
                                ParallelFile *file, shoal_error *error);

/* Collective. Sync what was written, close, and agree on the first failure, which may be `status`.
 */
shoal_status parallel_file_close(ParallelFile *file, shoal_status status, shoal_error *error);

/* Read or write, as the file was opened to. */
shoal_status parallel_file_move(const ParallelFile *file, MPI_Offset offset, void *bytes, int size,
                                shoal_error *error);

/* For a file that one rank has opened. */
shoal_status parallel_file_resize(const ParallelFile *file, MPI_Offset size, shoal_error *error);

#endif
