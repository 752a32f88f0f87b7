/* Reading rows of one variable of a netCDF or HDF5 raster. */
#ifndef SHOAL_FORMATS_CF_FIELD_H
#define SHOAL_FORMATS_CF_FIELD_H

#include "formats/cf_packing.h"
#include "formats/raster_format.h"

typedef struct {
  const Raster *raster;
  const ArrayFormat *format;
  void *opened;
  Packing packing;
  /* Where one row alone is slow to read, a panel of rows is read at once. */
  int panel_rows;
  Slab held;
  double *panel;
} CfField;

/* For pieces of rows within the columns of `cells`. `array` is laid out as the raster's header
 * says. Close the field even if this fails; one that is all zero can be closed too. */
shoal_status cf_field_open(CfField *field, const Raster *raster, const ArrayFile *file,
                           const Array *array, Block cells, shoal_error *error);
void cf_field_close(CfField *field);

/* A RowReader. */
shoal_status cf_field_read_row(void *cf_field, int row, int first, int count, double *values,
                               shoal_error *error);

#endif
