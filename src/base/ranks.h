/* The calls of MPI that reading and checking a case need. On MPI_COMM_SELF they make no call, so
 * that a case can be checked where MPI cannot start. */
#ifndef SHOAL_BASE_RANKS_H
#define SHOAL_BASE_RANKS_H

#include <mpi.h>

static inline int ranks_own(MPI_Comm comm) {
  int rank = 0;
  if (comm != MPI_COMM_SELF) MPI_Comm_rank(comm, &rank);
  return rank;
}

static inline int ranks_count(MPI_Comm comm) {
  int size = 1;
  if (comm != MPI_COMM_SELF) MPI_Comm_size(comm, &size);
  return size;
}

/* From rank 0. */
static inline void ranks_broadcast(void *values, int count, MPI_Datatype type, MPI_Comm comm) {
  if (comm != MPI_COMM_SELF) MPI_Bcast(values, count, type, 0, comm);
}

/* In place, to all ranks. */
static inline void ranks_reduce(void *values, int count, MPI_Datatype type, MPI_Op operation,
                                MPI_Comm comm) {
  if (comm != MPI_COMM_SELF) MPI_Allreduce(MPI_IN_PLACE, values, count, type, operation, comm);
}

#endif
