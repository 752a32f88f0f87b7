#include "floors.h"

#include <mpi.h>
#include <stdlib.h>

#include "physics/simd.h"
#include "sweep/layout.h"

#define UNROLLED _Pragma("GCC unroll 64")

/* For one vector of cells, traced in gcc 12's code. SUMS of the operations need no multiplier, and
 * some processors have units of their own for them. The step also has three divisions and two
 * roots, and stores its result, its pending load, a speed and 1/h. */
enum { OPERATIONS = 226, SUMS = 62, UNKNOWNS = 7, KEPT = UNKNOWNS + 2 };
enum {
  COLUMNS = FLOOR_SIDE / LANES,
  ROW = COLUMNS * UNKNOWNS,
  SUM_CHAINS = 3,
  CHAINS = LANES == 8 ? 20 : 11
};

/* A seventh of a column's work. The values keep changing, since a processor slows down under the
 * power that real data draws. */
INLINE void work(int parts, int f, vec *x, volatile vec *cell, volatile vec *pending,
                 const vec *ahead) {
  if (parts & FLOOR_DIVIDER && f % 3 == 0) x[CHAINS + f / 3] = 1.7 / x[CHAINS + f / 3];
  if (parts & FLOOR_DIVIDER && f % 3 == 1) x[CHAINS + 1 - f / 3] = root(x[CHAINS + 1 - f / 3]);
  const int end = parts & FLOOR_ARITHMETIC ? (f + 1) * OPERATIONS / UNKNOWNS : 0;
  UNROLLED for (int n = f * OPERATIONS / UNKNOWNS; n < end; n++) {
    const int sums = n * SUMS / OPERATIONS, k = (n - sums) % (CHAINS - SUM_CHAINS);
    if ((n + 1) * SUMS / OPERATIONS > sums) {
      x[CHAINS - 1 - sums % SUM_CHAINS] = 1.9 - x[CHAINS - 1 - sums % SUM_CHAINS];
    } else {
      x[k] = mul_sub(x[k], x[k], 1.9);
    }
  }
  if (!(parts & FLOOR_MEMORY)) return;
  __builtin_prefetch(ahead + f % 4 * (ROW / 4) + f / 4, 0, 2);
  if (f + 1 == UNKNOWNS) __builtin_prefetch(ahead + 3 * (ROW / 4) + 1, 0, 2);
  (void)cell[ROW + f];
  cell[f] = cell[f];
  pending[f] = pending[f];
  if (f < KEPT - UNKNOWNS) pending[UNKNOWNS + f] = pending[UNKNOWNS + f];
}

INLINE double sweep_seconds(int parts, vec *cell, volatile vec *pending) {
  vec x[CHAINS + 3];
  UNROLLED for (int k = 0; k < CHAINS + 3; k++) x[k] = 0.1 + 0.037 * k + 0.011 * lane_numbers();
  const double start = MPI_Wtime();
  for (int y = 0; y < FLOOR_SIDE; y++) {
    const vec *ahead = cell + 2 * ROW;
    for (int i = 0; i < COLUMNS; i++, cell += UNKNOWNS) {
      UNROLLED for (int f = 0; f < UNKNOWNS; f++)
          work(parts, f, x, cell, pending + i * KEPT, ahead + i * UNKNOWNS / 4);
    }
  }
  UNROLLED for (int k = 0; k < CHAINS + 3; k++) pending[k] = x[k];
  return MPI_Wtime() - start;
}

double FLOOR_SECONDS(FloorParts parts, int sweeps) {
  const size_t values = (size_t)FLOOR_SIDE * (FLOOR_SIDE + 1) * UNKNOWNS;
  double *memory = aligned_doubles(values + FLOOR_SIDE * KEPT), seconds = 0;
  if (!memory) abort();
  for (size_t n = 0; n < values; n++) memory[n] = 1 / ((double)n + 3);
  vec *state = (vec *)memory, *pending = (vec *)(memory + values);
  for (int n = 0; n <= sweeps; n++) {
    if (n == 1) seconds = 0; /* the first warms the caches */
    if (parts == FLOOR_MEMORY) seconds += sweep_seconds(FLOOR_MEMORY, state, pending);
    if (parts == FLOOR_ARITHMETIC) seconds += sweep_seconds(FLOOR_ARITHMETIC, state, pending);
    if (parts == FLOOR_DIVIDER) seconds += sweep_seconds(FLOOR_DIVIDER, state, pending);
    if (parts == FLOOR_ALL) seconds += sweep_seconds(FLOOR_ALL, state, pending);
  }
  free(memory);
  return seconds / sweeps;
}
