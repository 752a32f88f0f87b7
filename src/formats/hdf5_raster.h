/* HDF5 files laid out like a snapshot: /x and /y hold cell centres, and fields are [y][x]. Each
 * rank opens the file for itself. */
#ifndef SHOAL_FORMATS_HDF5_RASTER_H
#define SHOAL_FORMATS_HDF5_RASTER_H

#include <hdf5.h>

#include "formats/raster_format.h"

extern const RasterFormat hdf5_format;

typedef struct {
  const Raster *raster;
  hid_t file;
  H5E_auto2_t report; /* HDF5's error printer, which is off while the file is open */
  void *report_context;
} Hdf5Raster;

typedef struct {
  const Raster *raster;
  hid_t dataset; /* 0 before it is opened */
  char name[256];
  double nodata, scale, offset;
} Hdf5Field;

/* Close a file or a field even if opening it fails. */
shoal_status hdf5_raster_open(Hdf5Raster *file, const Raster *raster, shoal_error *error);
void hdf5_raster_close(Hdf5Raster *file);

shoal_status hdf5_raster_open_field(const Hdf5Raster *file, const char *name, Hdf5Field *field,
                                    shoal_error *error);
void hdf5_raster_close_field(Hdf5Field *field);

shoal_status hdf5_raster_read_snapshot_header(Raster *raster, shoal_error *error);

/* A RowReader. */
shoal_status hdf5_raster_read_row(void *hdf5_raster_field, int row, int first, int count,
                                  double *values, shoal_error *error);

#endif
