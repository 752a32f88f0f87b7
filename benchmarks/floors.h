/* How fast this core could take a step of hswme with N = 2. Each loop does some or all of the
 * step's instructions with none waiting for another, no register spilled and no sides to set, which
 * no real kernel with those instructions can better. */
#ifndef SHOAL_BENCHMARKS_FLOORS_H
#define SHOAL_BENCHMARKS_FLOORS_H

enum { FLOOR_SIDE = 1024, FLOOR_STATE_BYTES = 56 * FLOOR_SIDE * FLOOR_SIDE };

typedef enum {
  FLOOR_MEMORY = 1,
  FLOOR_ARITHMETIC = 2,
  FLOOR_DIVIDER = 4,
  FLOOR_ALL = 7
} FloorParts;

/* The mean of several sweeps over a square of FLOOR_SIDE cells, for each instruction set. */
typedef double Floor(FloorParts parts, int sweeps);
Floor floor_avx512, floor_avx2, floor_portable;

#endif
