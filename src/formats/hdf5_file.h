/* HDF5 files that hold fields of the whole grid, of which each rank moves only its block. */
#ifndef SHOAL_FORMATS_HDF5_FILE_H
#define SHOAL_FORMATS_HDF5_FILE_H

#include <hdf5.h>
#include <mpi.h>

#include "base/geometry.h"
#include "formats/files.h"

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
} Contents;

/* Collective. The file appears under its name once it is whole and synced. */
shoal_status hdf5_write(MPI_Comm comm, const Grid *grid, Block block, const Path *path,
                        const Contents *contents, shoal_error *error);

/* Collective. Read the planes. */
shoal_status hdf5_read(MPI_Comm comm, Block block, const Path *path, const Contents *contents,
                       shoal_error *error);

/* On one rank: call `read` on the open file. */
bool hdf5_inspect(const Path *path, bool (*read)(hid_t file, void *context), void *context);

/* A float64 dataset with its space allocated, and filled with `values` unless that is NULL. */
bool hdf5_add_dataset(hid_t file, const char *name, int rank, const hsize_t *shape,
                      const double *values);

/* Attributes of the file, or of a dataset in its place. A count of 1 makes a scalar. */
bool hdf5_set(hid_t file, const char *name, hid_t type, size_t count, const void *values);
bool hdf5_get(hid_t file, const char *name, hid_t type, size_t count, void *values);
bool hdf5_set_text(hid_t file, const char *name, const char *text);
char *hdf5_get_text(hid_t file, const char *name); /* to be freed; NULL on failure */

/* The attributes that snapshots and checkpoints share: their versions and their case. */
bool hdf5_set_origin(hid_t file, const char *resolved_case);

#endif
