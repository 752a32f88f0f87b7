/* Checking an ESRI ASCII grid. */
#ifndef SHOAL_FORMATS_ESRI_VALIDATE_H
#define SHOAL_FORMATS_ESRI_VALIDATE_H

#include "formats/esri_reader.h"

/* Collective. Check every value, each rank a slice of the file, and set the raster's marks. */
shoal_status esri_validate(Raster *raster, MPI_Comm comm, shoal_error *error);

#endif
