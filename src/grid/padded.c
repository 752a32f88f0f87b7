#include "grid/padded.h"

#include <stdlib.h>

int padded_source(const Domain *domain, int axis, int index) {
  const int cells = domain->block.cells[axis];
  if (domain->problem->grid.cells[axis] == 1) return 0;
  if (index < 0 && domain->beyond[axis ? SOUTH : WEST] == BEYOND_BOUNDARY) return -1 - index;
  if (index >= cells && domain->beyond[axis ? NORTH : EAST] == BEYOND_BOUNDARY)
    return 2 * cells - 1 - index;
  return index;
}

double padded_nearest(const Domain *domain, const double *padded, int x, int y) {
  for (int distance = 0; distance <= 2; distance++) {
    double sum = 0;
    int count = 0;
    for (int n = 0; n < 9; n++) {
      const int dx = n % 3 - 1, dy = n / 3 - 1;
      const double value = padded[padded_index(domain, x + dx, y + dy)];
      if (abs(dx) + abs(dy) != distance || isnan(value)) continue;
      sum += value;
      count++;
    }
    if (count > 0) return sum / count;
  }
  return NAN;
}

shoal_status padding_create(Padding *padding, const Domain *domain, shoal_error *error) {
  *padding = (Padding){.domain = domain};
  TRY_PETSC(DMDACreateCompatibleDMDA(domain->dm, 1, &padding->dm));
  TRY_PETSC(DMCreateGlobalVector(padding->dm, &padding->global));
  TRY_PETSC(DMCreateLocalVector(padding->dm, &padding->local));
  return SHOAL_OK;
}

void padding_destroy(Padding *padding) {
  (void)VecDestroy(&padding->local);
  (void)VecDestroy(&padding->global);
  (void)DMDestroy(&padding->dm);
}

static PetscErrorCode exchange(const Padding *padding, double *padded) {
  const Domain *domain = padding->domain;
  const Block block = domain->block;
  PetscScalar *own;
  PetscCall(VecGetArrayWrite(padding->global, &own));
  for (int y = 0; y < block.cells[1]; y++)
    PetscCall(PetscArraycpy(own + (size_t)y * block.cells[0], padded + padded_index(domain, 0, y),
                            block.cells[0]));
  PetscCall(VecRestoreArrayWrite(padding->global, &own));
  PetscCall(DMGlobalToLocal(padding->dm, padding->global, INSERT_VALUES, padding->local));

  PetscInt x, y, nx, ny;
  const PetscScalar *all;
  PetscCall(DMDAGetGhostCorners(padding->dm, &x, &y, NULL, &nx, &ny, NULL));
  PetscCall(VecGetArrayRead(padding->local, &all));
  for (PetscInt j = 0; j < ny; j++) {
    const size_t row = padded_index(domain, (int)x - block.first[0], (int)(y + j) - block.first[1]);
    PetscCall(PetscArraycpy(padded + row, all + j * nx, nx));
  }
  return VecRestoreArrayRead(padding->local, &all);
}

shoal_status padding_fill(const Padding *padding, double *padded, shoal_error *error) {
  TRY_PETSC(exchange(padding, padded));
  const Domain *domain = padding->domain;
  const int nx = domain->block.cells[0], ny = domain->block.cells[1], ghosts = domain->ghosts;
  for (int y = -ghosts; y < ny + ghosts; y++) {
    const int row = padded_source(domain, 1, y);
    for (int x = -ghosts; x < nx + ghosts; x += x == -1 && row == y ? nx + 1 : 1)
      padded[padded_index(domain, x, y)] =
          padded[padded_index(domain, padded_source(domain, 0, x), row)];
  }
  return SHOAL_OK;
}
