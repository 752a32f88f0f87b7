/* Dividing the grid among the ranks by their work. A DMDA cuts it along whole rows and columns, so
 * this chooses the places of those cuts, and how many there are along each axis. */
#ifndef SHOAL_GRID_DIVISION_H
#define SHOAL_GRID_DIVISION_H

#include <stdint.h>

#include "grid/domain.h"

/* What a step spends on each cell of a rectangle of the grid. Whole numbers add up alike on all
 * ranks. */
typedef struct {
  Block block;
  int weight;
} Load;

enum { WEIGHT_OF_A_SWEPT_CELL = 32 };

typedef struct {
  int ranks[2];
  PetscInt *lengths[2]; /* of the blocks along each axis */
  int64_t most_work;    /* of a rank, without its halo */
} Division;

/* The work of these loads. */
int64_t loads_total(const Load *loads, int count);

/* Collective. The best division that is found for the loads of all ranks, in which no block has
 * more than `growth` times an even share of the cells. Destroy it even if this fails. */
shoal_status division_propose(Division *division, const Domain *domain, const Load *loads,
                              int count, double growth, shoal_error *error);
void division_destroy(Division *division);

#endif
