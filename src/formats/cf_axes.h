/* Which dimensions of a variable are x and y. */
#ifndef SHOAL_FORMATS_CF_AXES_H
#define SHOAL_FORMATS_CF_AXES_H

#include "formats/array_file.h"
#include "formats/raster_format.h"

/* Set the header's dimensions, and find the lists of the cells' centres along x and y. */
shoal_status cf_find_axes(Raster *raster, const ArrayFile *file, const Array *array,
                          Array centres[2], shoal_error *error);

/* Whether such a list holds longitudes or latitudes. */
bool cf_axis_is_angle(const ArrayFile *file, const Array *centres);

#endif
