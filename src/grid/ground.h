/* Solid ground, and the fields other than the bed that come from rasters, at the centres of a
 * block. */
#ifndef SHOAL_GRID_GROUND_H
#define SHOAL_GRID_GROUND_H

#include "case/case.h"

/* Each is collective, and takes an empty block too. */

/* Set the values where bed.solid is true to NaN. */
shoal_status fields_solid(const Case *problem, MPI_Comm comm, Block block, double *values,
                          shoal_error *error);

/* Manning's n or the roughness length. It may be NaN only where the `bed` is. */
shoal_status fields_roughness(const Case *problem, MPI_Comm comm, Block block, const double *bed,
                              double *values, shoal_error *error);

/* The initial depth or surface. It is NaN on NODATA, which is dry. */
shoal_status fields_water(const Case *problem, MPI_Comm comm, Block block, double *values,
                          shoal_error *error);

#endif
