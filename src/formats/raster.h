/* Values on a grid of their own, in a file that is read a piece of a row at a time. */
#ifndef SHOAL_FORMATS_RASTER_H
#define SHOAL_FORMATS_RASTER_H

#include "formats/raster_format.h"

typedef enum { SAMPLING_CENTRE, SAMPLING_MEAN, SAMPLING_CRESTS } Sampling;

/* Collective. Read the header of a raster in any format, or of a snapshot. The raster keeps the two
 * texts. Close it even if this fails. */
shoal_status raster_open(Raster *raster, const char *path, const char *dataset, MPI_Comm comm,
                         shoal_error *error);
shoal_status raster_open_snapshot(Raster *raster, const char *path, MPI_Comm comm,
                                  shoal_error *error);
void raster_close(Raster *raster);

bool raster_is_text(const Raster *raster);

/* On every rank: WKT, or a code such as "EPSG:32633", or NULL if the file names none. The text
 * lasts until the raster is closed. */
const char *raster_coordinate_system(const Raster *raster);

/* Whether it reaches as far as `grid` along an axis. */
bool raster_covers(const Raster *raster, const Grid *grid, int axis);

/* Collective. Its values at the centres of a block of `grid`. NODATA gives NaN; or with a `remedy`
 * an error that names the first such cell of the grid, and ends in that text. */
shoal_status raster_sample(Raster *raster, MPI_Comm comm, const Grid *grid, Block block,
                           const char *remedy, double *values, shoal_error *error);

#endif
