/* An HDF5 file laid out in memory, with holes for its large arrays. HDF5 may hang or crash after a
 * write that fails, so it never writes to a disk. For one rank. */
#ifndef SHOAL_FORMATS_HDF5_IMAGE_H
#define SHOAL_FORMATS_HDF5_IMAGE_H

#include <hdf5.h>

#include "formats/files.h"

typedef struct {
  size_t length; /* an upper bound on that of the file */
  /* Make every object, and fill in `holes`. Returns false on failure. */
  bool (*lay_out)(hid_t file, void *context);
  void *context;
  const long long *holes; /* where each begins */
  int hole_count;
  long long hole_bytes;
} Image;

/* Create the partial file with these MPI-IO hints, and write all of it but the holes. */
shoal_status hdf5_image_write(const Image *image, const Path *path, const char *hints,
                              shoal_error *error);

#endif
