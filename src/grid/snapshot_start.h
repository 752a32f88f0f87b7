/* The initial state from another run's snapshot. */
#ifndef SHOAL_GRID_SNAPSHOT_START_H
#define SHOAL_GRID_SNAPSHOT_START_H

#include "case/case.h"
#include "grid/row_sink.h"

/* As fields_initial, for initial.snapshot. */
shoal_status snapshot_initial(const Case *problem, MPI_Comm comm, Block block, const double *bed,
                              RowSink sink, void *context, shoal_error *error);

#endif
