/* The bed and the initial state of a case on one rank's block. Both functions are collective, and
 * report the first bad cell of the whole grid. */
#ifndef SHOAL_GRID_INITIAL_H
#define SHOAL_GRID_INITIAL_H

#include "case/case.h"
#include "grid/row_sink.h"

/* The elevation of each cell: NaN where NODATA makes it a wall, and 0 for a case with no bed. */
shoal_status fields_bed(const Case *problem, MPI_Comm comm, Block block, double *bed,
                        shoal_error *error);

/* `bed` is from fields_bed, or NULL for a flat bed at 0. Walls are dry. */
shoal_status fields_initial(const Case *problem, MPI_Comm comm, Block block, const double *bed,
                            RowSink sink, void *context, shoal_error *error);

#endif
