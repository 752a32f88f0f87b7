/* How much memory a case takes, and whether the machine has it. */
#ifndef SHOAL_RUN_MEMORY_H
#define SHOAL_RUN_MEMORY_H

#include "case/case.h"

/* Bytes over all ranks, with `vectors` copies of the state for PETSc's integrators. */
double memory_needed(const Case *problem, int vectors);

/* Collective. SHOAL_BAD_INPUT if some node's ranks need more than it has. `*spare` is what
 * the fullest node has left, as a multiple of its need. */
shoal_status memory_check(const Case *problem, int vectors, MPI_Comm comm, double *spare,
                          shoal_error *error);

#endif
