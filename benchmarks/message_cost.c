/* mpiexec -n 2 shoal-message-cost: the latency and the bandwidth between two ranks, as JSON. */
#include <math.h>
#include <mpi.h>
#include <stdio.h>

enum { TRIALS = 7, MESSAGE_BYTES = 1 << 18 };

/* One way, between ranks 0 and 1. */
static double message_seconds(int rank, int bytes) {
  enum { TRIPS = 1000 };
  static char data[MESSAGE_BYTES];
  double best = INFINITY;
  for (int trial = 0; trial < TRIALS && rank < 2; trial++) {
    const double start = MPI_Wtime();
    for (int n = 0; n < 2 * TRIPS; n++) {
      if (n % 2 == rank) {
        MPI_Send(data, bytes, MPI_BYTE, 1 - rank, 0, MPI_COMM_WORLD);
      } else {
        MPI_Recv(data, bytes, MPI_BYTE, 1 - rank, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
      }
    }
    best = fmin(best, (MPI_Wtime() - start) / (2 * TRIPS));
  }
  return best;
}

int main(int argc, char **argv) {
  int rank, size;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  if (size < 2) {
    fputs("shoal-message-cost needs two ranks\n", stderr);
  } else {
    const double latency = message_seconds(rank, 8), large = message_seconds(rank, MESSAGE_BYTES);
    if (rank == 0)
      printf("{\"latency\": %g, \"bandwidth\": %g}\n", latency, MESSAGE_BYTES / (large - latency));
  }
  MPI_Finalize();
  return size < 2 ? 2 : 0;
}
