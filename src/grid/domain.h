/* The grid's division among ranks. */
#ifndef SHOAL_GRID_DOMAIN_H
#define SHOAL_GRID_DOMAIN_H

#include "case/case.h"
#include "grid/petsc_calls.h"

/* What lies beyond a side of a rank's block. */
typedef enum {
  BEYOND_BOUNDARY, /* the case's wall, outflow, discharge or level */
  BEYOND_WRAP,     /* the block's own opposite side */
  BEYOND_RANK      /* cells that come by message */
} Beyond;

typedef struct {
  const Case *problem;
  MPI_Comm comm;
  int rank, ranks[2];
  bool has_given_ranks; /* by the user, along an axis */
  int ghosts;           /* cells beyond each side that the scheme reads */
  /* The grid's. But a direction with one cell is periodic, so its two faces cancel but for the
   * tilt, and its true width would only scale their round-off. It has the other's. */
  double spacing[2];
  DM dm;
  Block block;
  Beyond beyond[SIDE_COUNT];
  int neighbours[3][3]; /* [1 + dy][1 + dx] */
} Domain;

/* Cut walls and a horizontal viscosity take the stencil of second order at either order. */
int domain_ghosts(const Case *problem);

/* Collective. Choose ranks[], or refuse the rank count or the size. Allocates nothing. */
shoal_status domain_divide(Domain *domain, const Case *problem, MPI_Comm comm, shoal_error *error);

/* The cost of a rank's halo in cells, or infinity where its block would be narrower than the
 * stencil. */
double domain_halo_cost(const Case *problem, int px, int py);

/* Collective. Make the DMDA of a divided domain, with these lengths of the blocks along each axis,
 * or with even ones for NULL. */
shoal_status domain_create(Domain *domain, PetscInt *const *lengths, shoal_error *error);

void domain_destroy(Domain *domain);

/* The grid's number and the centre of the block's cell `index` along an axis. A ghost cell gives
 * those of the cell that it repeats or mirrors. */
int domain_cell(const Domain *domain, int axis, int index);
double domain_centre(const Domain *domain, int axis, int index);

#endif
