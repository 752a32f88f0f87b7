/* Arrays of one value for each cell of a rank's block and each of its ghost cells. */
#ifndef SHOAL_GRID_PADDED_H
#define SHOAL_GRID_PADDED_H

#include "grid/domain.h"

static inline size_t padded_size(const Domain *domain) {
  const int *cells = domain->block.cells;
  return (size_t)(cells[0] + 2 * domain->ghosts) * (cells[1] + 2 * domain->ghosts);
}

static inline size_t padded_index(const Domain *domain, int x, int y) {
  const int ghosts = domain->ghosts;
  return (size_t)(y + ghosts) * (domain->block.cells[0] + 2 * ghosts) + x + ghosts;
}

/* The index of the cell that a ghost cell mirrors, beyond a side that is not periodic. Any other
 * index is its own. */
int padded_source(const Domain *domain, int axis, int index);

/* The value of a cell; or if that is NaN, the mean of its nearest neighbours that have one. */
double padded_nearest(const Domain *domain, const double *padded, int x, int y);

typedef struct {
  const Domain *domain;
  DM dm;
  Vec global, local;
} Padding;

/* Collective. Destroy it even if this fails. */
shoal_status padding_create(Padding *padding, const Domain *domain, shoal_error *error);
void padding_destroy(Padding *padding);

/* Collective. Set the ghost cells of an array from the cells that they repeat or mirror. */
shoal_status padding_fill(const Padding *padding, double *padded, shoal_error *error);

#endif
