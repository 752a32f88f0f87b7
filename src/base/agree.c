#include "base/agree.h"

#include <math.h>

shoal_status agree_on_first(MPI_Comm comm, shoal_status status, double position,
                            shoal_error *error) {
  if (comm == MPI_COMM_SELF) return status;
  struct {
    double position;
    int rank;
  } mine = {status == SHOAL_OK ? INFINITY : position, 0}, first;
  MPI_Comm_rank(comm, &mine.rank);
  MPI_Allreduce(&mine, &first, 1, MPI_DOUBLE_INT, MPI_MINLOC, comm);
  if (isinf(first.position)) return status;
  MPI_Bcast(error, (int)sizeof *error, MPI_BYTE, first.rank, comm);
  return error->status;
}

shoal_status agree(MPI_Comm comm, shoal_status status, shoal_error *error) {
  return agree_on_first(comm, status, 0, error);
}
