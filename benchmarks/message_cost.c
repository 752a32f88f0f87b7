/* mpiexec -n 2 shoal-limits: what this machine can do at best, as JSON. Rank 0 times independent
 * vector operations of each kind that the kernel uses, and both ranks time messages. */
#include <math.h>
#include <mpi.h>
#include <stdio.h>

#if defined(__AVX512DQ__)
#define SIMD_avx512
#elif defined(__AVX2__) && defined(__FMA__)
#define SIMD_avx2
#endif
#include "kernel/simd.h"

enum { CHAINS = 12, REPEATS = 400000, TRIALS = 7, MESSAGE_BYTES = 1 << 18 };

typedef enum { MULTIPLY_ADD, DIVIDE, ROOT, LOAD, STORE } Operation;

static volatile vec memory[CHAINS];

/* The values keep changing, since a processor slows down under the power that real data draws. */
INLINE double operation_seconds(Operation operation) {
  double best = INFINITY;
  for (int trial = 0; trial < TRIALS; trial++) {
    vec x[CHAINS];
    for (int k = 0; k < CHAINS; k++) x[k] = 0.1 + 0.037 * k + 0.011 * lane_numbers();
    const double start = MPI_Wtime();
    for (int n = 0; n < REPEATS; n++) {
      _Pragma("GCC unroll 12") for (int k = 0; k < CHAINS; k++) {
        if (operation == MULTIPLY_ADD) x[k] = mul_sub(x[k], x[k], 1.9);
        if (operation == DIVIDE) x[k] = 1.7 / x[k];
        if (operation == ROOT) x[k] = root(x[k] + 1.3);
        if (operation == LOAD) x[k] = memory[k];
        if (operation == STORE) memory[k] = x[k];
      }
    }
    best = fmin(best, (MPI_Wtime() - start) / REPEATS / CHAINS);
    for (int k = 0; k < CHAINS; k++) memory[k] = x[k];
  }
  return best;
}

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
    fputs("shoal-limits needs two ranks\n", stderr);
  } else {
    const double latency = message_seconds(rank, 8), large = message_seconds(rank, MESSAGE_BYTES);
    if (rank == 0)
      printf(
          "{\"lanes\": %d, \"multiply_add\": %g, \"divide\": %g, \"root\": %g, \"load\": %g, "
          "\"store\": %g, \"latency\": %g, \"bandwidth\": %g}\n",
          LANES, operation_seconds(MULTIPLY_ADD), operation_seconds(DIVIDE),
          operation_seconds(ROOT), operation_seconds(LOAD), operation_seconds(STORE), latency,
          MESSAGE_BYTES / (large - latency));
  }
  MPI_Finalize();
  return size < 2 ? 2 : 0;
}
