/* The sizes, in vectors, of what a sweep keeps for each column. */
#ifndef SHOAL_KERNEL_SCRATCH_H
#define SHOAL_KERNEL_SCRATCH_H

#include <stdbool.h>

/* A side that is kept for later. At first order its values stay where they are, in the state.
 * On terrain the cell's x faces leave the difference of the depths above them. */
enum { KEPT_SPEED, KEPT_PER_DEPTH, KEPT_ENTRY, KEPT_X_RISE, KEPT_CELL_SIZE };
enum { KEPT_LIFT = KEPT_SPEED + 1, KEPT_VALUES };

static inline int kept_size(int unknowns, bool second_order) {
  return second_order ? KEPT_VALUES + unknowns : KEPT_CELL_SIZE;
}

/* A side and a load. */
static inline int pending_size(int unknowns, bool second_order) {
  return kept_size(unknowns, second_order) + unknowns;
}

enum { INVERSE_ROWS = 3 }; /* of 1/h, at second order */

#endif
