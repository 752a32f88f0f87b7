/* Values on a grid of their own, in a file that is read a piece of a row at a time. */
#ifndef SHOAL_FORMATS_RASTER_H
#define SHOAL_FORMATS_RASTER_H

#include "formats/raster_format.h"

typedef enum { SAMPLING_CENTRE, SAMPLING_MEAN, SAMPLING_CRESTS } Sampling;

/* Collective. Read the header of a raster in any format. The raster keeps the texts that it is
 * given. Close it even if this fails. */
shoal_status raster_open_field(Raster *raster, const char *path, RasterChoice choice, MPI_Comm comm,
                               shoal_error *error);
/* The same for a bed, and for a snapshot. */
shoal_status raster_open(Raster *raster, const char *path, const char *dataset, MPI_Comm comm,
                         shoal_error *error);
shoal_status raster_open_snapshot(Raster *raster, const char *path, MPI_Comm comm,
                                  shoal_error *error);
void raster_close(Raster *raster);

/* Close the file and free what was unpacked from it. The raster can still be sampled. */
void raster_release(Raster *raster);

bool raster_is_text(const Raster *raster);

/* On every rank: WKT, or a code such as "EPSG:32633", or NULL if the file names none. The text
 * lasts until the raster is closed. */
const char *raster_coordinate_system(const Raster *raster);

/* Whether it reaches as far as `grid` along an axis. */
bool raster_covers(const Raster *raster, const Grid *grid, int axis);

#endif
