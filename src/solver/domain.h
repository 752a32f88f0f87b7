/* The grid's division among ranks. */
#ifndef SHOAL_SOLVER_DOMAIN_H
#define SHOAL_SOLVER_DOMAIN_H

#include "case/case.h"
#include "solver/petsc_calls.h"

/* What lies beyond a side of a rank's block. */
typedef enum {
  BEYOND_BOUNDARY, /* the case's wall, outflow, discharge or level */
  BEYOND_WRAP,     /* the block's own opposite side */
  BEYOND_RANK      /* cells that come by message */
} Beyond;

typedef struct {
  MPI_Comm comm;
  int rank, ranks[2];
  DM dm;
  Block block;
  Beyond beyond[SIDE_COUNT];
  int neighbours[3][3]; /* [1 + dy][1 + dx] */
} Domain;

static inline int side_axis(SideName side) { return side >= SOUTH; }
static inline bool side_is_low(SideName side) { return side == WEST || side == SOUTH; }

/* Collective. Choose ranks[], or refuse the rank count or the size. Allocates nothing. */
shoal_status domain_plan(Domain *domain, const Case *problem, MPI_Comm comm, shoal_error *error);

/* Collective. Make the DMDA of a planned domain. */
shoal_status domain_create(Domain *domain, const Case *problem, shoal_error *error);

void domain_destroy(Domain *domain);

/* Collective. Copy one value a cell into `padded`, which has `ghosts` more cells all round, and
 * fill those of them that lie in the grid or its periodic continuation. */
shoal_status domain_pad(const Domain *domain, int ghosts, const double *values, double *padded,
                        shoal_error *error);

/* The centre of the block's cell `index` along an axis. A ghost cell gives the centre of the cell
 * that it repeats or mirrors. */
double domain_centre(const Domain *domain, const Case *problem, int axis, int index);

#endif
