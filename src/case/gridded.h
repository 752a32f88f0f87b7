/* HDF5 files laid out like a snapshot: /x and /y hold cell centres, and fields are [y][x]. Each
 * rank opens the file for itself. */
#ifndef SHOAL_CASE_GRIDDED_H
#define SHOAL_CASE_GRIDDED_H

#include <hdf5.h>

#include "case/raster.h"

typedef struct {
  const Raster *raster;
  hid_t file;
  H5E_auto2_t report; /* HDF5's error printer, which is off while the file is open */
  void *report_context;
} GriddedFile;

typedef struct {
  const Raster *raster;
  hid_t dataset; /* 0 before it is opened */
  char name[256];
  double nodata, scale, offset;
} GriddedField;

/* Close a file or a field even if opening it fails. */
shoal_status gridded_open(GriddedFile *file, const Raster *raster, shoal_error *error);
void gridded_close(GriddedFile *file);

shoal_status gridded_open_field(const GriddedFile *file, const char *name, GriddedField *field,
                                shoal_error *error);
void gridded_close_field(GriddedField *field);

/* `dataset` may be NULL. */
shoal_status gridded_read_bed_header(const GriddedFile *file, const char *dataset,
                                     RasterHeader *header, shoal_error *error);
shoal_status gridded_read_snapshot_header(const GriddedFile *file, RasterHeader *header,
                                          shoal_error *error);

/* A RowReader. */
shoal_status gridded_read_row(void *gridded_field, int row, int first, int count, double *values,
                              shoal_error *error);

#endif
