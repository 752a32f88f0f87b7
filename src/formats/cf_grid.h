/* Where the cells of a netCDF or HDF5 variable lie. */
#ifndef SHOAL_FORMATS_CF_GRID_H
#define SHOAL_FORMATS_CF_GRID_H

#include "formats/array_file.h"
#include "formats/raster_format.h"

/* Fill the header's grid, directions and coordinate system. */
shoal_status cf_read_grid(Raster *raster, const ArrayFile *file, const Array *array,
                          shoal_error *error);

#endif
