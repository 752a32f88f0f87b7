/* HDF5 files that hold fields of the whole grid, of which each rank holds only its block.
 * Rank 0 alone writes and reads the metadata, and tells the others where the fields lie. */
#ifndef SHOAL_FORMATS_HDF5_FILE_H
#define SHOAL_FORMATS_HDF5_FILE_H

#include <mpi.h>

#include "base/geometry.h"
#include "formats/files.h"
#include "formats/hdf5_objects.h"

/* One [ny][nx] array of a file: a whole dataset, or layer `layer` >= 0 of a three-dimensional one.
 */
typedef struct {
  char dataset[32];
  int layer;
} Plane;

/* What a file holds. The functions return false on failure. */
typedef struct {
  int planes;
  size_t other_bytes; /* an upper bound on everything else */
  void *context;
  /* On rank 0: make every dataset and attribute, and write all but the planes. */
  bool (*lay_out)(hid_t file, void *context);
  Plane (*locate)(int plane, void *context);
  /* Give this rank's block of a plane when writing, and take it when reading. */
  void (*transfer)(int plane, double *values, void *context);
  const char *hints; /* for MPI-IO */
} Contents;

/* Collective. The file appears under its name once it is whole and synced. */
shoal_status hdf5_write(MPI_Comm comm, const Grid *grid, Block block, const Path *path,
                        const Contents *contents, shoal_error *error);

/* Collective. Read the planes. */
shoal_status hdf5_read(MPI_Comm comm, const Grid *grid, Block block, const Path *path,
                       const Contents *contents, shoal_error *error);

/* On one rank: call `read` on the open file. */
bool hdf5_inspect(const Path *path, bool (*read)(hid_t file, void *context), void *context);

#endif
