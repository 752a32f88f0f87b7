/* The bed and the initial state of a case on one rank's block. Both functions are collective, and
 * report the first bad cell of the whole grid. */
#ifndef SHOAL_CASE_FIELDS_H
#define SHOAL_CASE_FIELDS_H

#include "case/case.h"

/* The elevation of each cell: NaN where NODATA makes it a wall, and 0 for a case with no bed. */
shoal_status fields_bed(const Case *problem, MPI_Comm comm, Block block, double *bed,
                        shoal_error *error);

/* Receives row `row` of the block (0 is its first) of one of h, u, v, alpha1, beta1, ... Rows come
 * in any order, but a row's depth comes before its other fields. */
typedef void (*RowSink)(void *context, int field, int row, const double *values);

/* `bed` is from fields_bed, or NULL for a flat bed at 0. Walls are dry. */
shoal_status fields_initial(const Case *problem, MPI_Comm comm, Block block, const double *bed,
                            RowSink sink, void *context, shoal_error *error);

#endif
