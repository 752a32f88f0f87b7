/* A raster's values on a block of a grid. They do not depend on the block. */
#ifndef SHOAL_FORMATS_RASTER_SAMPLE_H
#define SHOAL_FORMATS_RASTER_SAMPLE_H

#include "formats/raster.h"

typedef struct {
  double factor; /* on every value: 1, or that of raster_height_factor */
  /* NODATA at a cell's centre gives NaN; or with a remedy an error that names the first such cell
   * of the grid, and ends in this text. */
  const char *remedy;
  Sampling sampling;
  /* These matter for crests only. */
  const char *sampling_key;
  bool watches_crests; /* those that are lost go into the raster's survey */
  bool gaps_are_walls; /* so that a thin line of NODATA is a crest too */
} SampleRequest;

/* Collective. */
shoal_status raster_sample(Raster *raster, MPI_Comm comm, const Grid *grid, Block block,
                           const SampleRequest *request, double *values, shoal_error *error);

#endif
