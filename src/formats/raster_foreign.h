/* Naming the formats, and the files beside a raster, that Shoal does not read. */
#ifndef SHOAL_FORMATS_RASTER_FOREIGN_H
#define SHOAL_FORMATS_RASTER_FOREIGN_H

#include "formats/raster_format.h"

/* SHOAL_BAD_INPUT if the file is in one. `start` holds its first bytes, padded with zeros to 512.
 */
shoal_status raster_refuse_foreign(const Raster *raster, const char *start, shoal_error *error);

/* GDAL lets an .aux.xml file overrule the raster's own description. Warn if there is one that may.
 */
void raster_warn_of_sidecar(Raster *raster);

#endif
