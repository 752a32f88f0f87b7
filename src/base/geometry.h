/* Uniform grids, blocks of their cells, and their sides. Index 0 is x and index 1 is y. */
#ifndef SHOAL_BASE_GEOMETRY_H
#define SHOAL_BASE_GEOMETRY_H

#include <float.h>
#include <math.h>
#include <stdbool.h>

typedef struct {
  int cells[2];
  double low[2], high[2], spacing[2];
} Grid;

static inline double grid_centre(const Grid *grid, int axis, int index) {
  return grid->low[axis] + (index + 0.5) * grid->spacing[axis];
}

/* Whether neighbouring centres are distinct, finite numbers. */
static inline bool axis_is_resolved(const Grid *grid, int axis) {
  const double reach = fmax(fabs(grid->low[axis]), fabs(grid->high[axis]));
  return reach < 1e100 && grid->spacing[axis] >= fmax(64 * DBL_EPSILON * reach, 1e-100);
}

/* A rectangle of cells of a grid. Its arrays are [cells[1]][cells[0]]. */
typedef struct {
  int first[2], cells[2];
} Block;

static inline bool block_is_empty(Block block) {
  return block.cells[0] <= 0 || block.cells[1] <= 0;
}

static inline bool block_holds(Block block, const int *cell) {
  return cell[0] >= block.first[0] && cell[0] < block.first[0] + block.cells[0] &&
         cell[1] >= block.first[1] && cell[1] < block.first[1] + block.cells[1];
}

/* Along an axis on which they do not meet, it has no cells or fewer. */
static inline Block block_overlap(Block one, Block other) {
  Block both;
  for (int axis = 0; axis < 2; axis++) {
    const int end = one.first[axis] + one.cells[axis],
              other_end = other.first[axis] + other.cells[axis];
    both.first[axis] = one.first[axis] > other.first[axis] ? one.first[axis] : other.first[axis];
    both.cells[axis] = (end < other_end ? end : other_end) - both.first[axis];
  }
  return both;
}

typedef enum { WEST, EAST, SOUTH, NORTH, SIDE_COUNT } SideName;

/* The axis that is normal to a side. */
static inline int side_axis(SideName side) { return side >= SOUTH; }
static inline bool side_is_low(SideName side) { return side == WEST || side == SOUTH; }

static inline int side_length(Block block, SideName side) {
  return block.cells[1 - side_axis(side)];
}

/* The index across the side of the cell `inward` cells in: 0 is at the edge, -1 the first ghost. */
static inline int side_index(Block block, SideName side, int inward) {
  return side_is_low(side) ? inward : block.cells[side_axis(side)] - 1 - inward;
}

#endif
