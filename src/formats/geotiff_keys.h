/* GeoTIFF's tags and keys: where the cells lie, and in which coordinate system. */
#ifndef SHOAL_FORMATS_GEOTIFF_KEYS_H
#define SHOAL_FORMATS_GEOTIFF_KEYS_H

#include "formats/tiff_band.h"

/* Fill the header's grid, directions and coordinate system, and a vertical scale if there is one.
 */
shoal_status geotiff_read_keys(Raster *raster, const TiffBand *image, shoal_error *error);

#endif
