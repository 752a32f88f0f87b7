/* Finding values in an ESRI ASCII grid that has been validated. */
#ifndef SHOAL_FORMATS_ESRI_LOCATE_H
#define SHOAL_FORMATS_ESRI_LOCATE_H

#include "formats/esri_reader.h"

/* Collective. Marks for the values number first, first + step, ...: `count` of them, which may be
 * 0. Each is found by the rank that checked it, so none reads through values that it does not need.
 * Free `*marks` even if this fails. */
shoal_status esri_locate(const Raster *raster, MPI_Comm comm, long long first, long long step,
                         int count, Mark **marks, shoal_error *error);

#endif
