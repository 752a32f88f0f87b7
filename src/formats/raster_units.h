/* Judging a raster's coordinates and the unit of its heights. */
#ifndef SHOAL_FORMATS_RASTER_UNITS_H
#define SHOAL_FORMATS_RASTER_UNITS_H

#include "formats/raster_format.h"

/* Refuse degrees, and remark on coordinates that are probably no true lengths. */
shoal_status raster_check_projection(Raster *raster, shoal_error *error);

/* For a raster of heights: the factor that gives them upward, in the unit of x and y. A case states
 * its unit only by its gravity. Coordinates in feet are refused if that is in m/s². */
shoal_status raster_height_factor(const Raster *raster, double gravity, double *factor,
                                  shoal_error *error);

#endif
