/* Making every rank leave a step with the same outcome. */
#ifndef SHOAL_BASE_AGREE_H
#define SHOAL_BASE_AGREE_H

#include <mpi.h>

#include "shoal/status.h"

/* Collective. If `status` is a failure on any rank, give all ranks the error of the lowest one. */
shoal_status agree(MPI_Comm comm, shoal_status status, shoal_error *error);

/* The same, but the failure with the least `position` (a cell's number, a line) wins, so that the
 * message does not depend on the rank count. */
shoal_status agree_on_first(MPI_Comm comm, shoal_status status, double position,
                            shoal_error *error);

#endif
