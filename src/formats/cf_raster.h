/* Rasters in netCDF, by the CF conventions, and in plain HDF5 that is laid out like a snapshot. */
#ifndef SHOAL_FORMATS_CF_RASTER_H
#define SHOAL_FORMATS_CF_RASTER_H

#include "formats/cf_field.h"

extern const RasterFormat hdf5_format, netcdf_classic_format;

shoal_status cf_read_snapshot_header(Raster *raster, shoal_error *error);

/* Close the file even if this fails. */
shoal_status cf_open_file(const Raster *raster, ArrayFile *file, shoal_error *error);

/* cf_field_open for the variable `name`, which must have the raster's shape. */
shoal_status cf_open_variable(CfField *field, const Raster *raster, const ArrayFile *file,
                              const char *name, Block cells, shoal_error *error);

#endif
