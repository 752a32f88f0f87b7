#include "grid/domain.h"

#include <math.h>

#include "base/ranks.h"

static bool is_periodic(const Case *problem, int axis) {
  return problem->sides[axis ? SOUTH : WEST].kind == SIDE_PERIODIC;
}

int domain_ghosts(const Case *problem) {
  const bool is_wide = problem->scheme.cuts_walls || problem->physics.horizontal_viscosity > 0;
  return is_wide ? 2 : problem->scheme.order;
}

/* A column is strided in memory, and costs several times as much as a row. */
double domain_halo_cost(const Case *problem, int px, int py) {
  const int *cells = problem->grid.cells, ghosts = domain_ghosts(problem);
  if ((px > 1 && cells[0] / px < ghosts) || (py > 1 && cells[1] / py < ghosts)) return INFINITY;
  return (px > 1 ? 4.0 * cells[1] / py : 0) + (py > 1 ? 1.0 * cells[0] / px : 0);
}

static bool split_ranks(const Case *problem, int size, const PetscInt *wanted, int *ranks) {
  double best = INFINITY;
  for (int px = 1; px <= size; px++) {
    const int py = size / px;
    if (px * py != size || (wanted[0] != PETSC_DECIDE && wanted[0] != px) ||
        (wanted[1] != PETSC_DECIDE && wanted[1] != py) || domain_halo_cost(problem, px, py) >= best)
      continue;
    best = domain_halo_cost(problem, px, py);
    ranks[0] = px;
    ranks[1] = py;
  }
  return isfinite(best);
}

shoal_status domain_divide(Domain *domain, const Case *problem, MPI_Comm comm, shoal_error *error) {
  const int *cells = problem->grid.cells, unknowns = closure_fields(problem->closure);
  *domain = (Domain){.problem = problem, .comm = comm, .ghosts = domain_ghosts(problem)};
  for (int axis = 0; axis < 2; axis++)
    domain->spacing[axis] = problem->grid.spacing[cells[axis] > 1 ? axis : 1 - axis];
  domain->rank = ranks_own(comm);
  const int size = ranks_count(comm);

  const double values = (cells[0] + 4.0) * (cells[1] + 4.0) * unknowns;
  if (values > (double)PETSC_MAX_INT)
    return case_reject(problem, "grid.nx", error,
                       "%d x %d cells of %d unknowns are more than this PETSc's %d-bit indices can "
                       "count; use a smaller grid, or a PETSc configured --with-64-bit-indices",
                       cells[0], cells[1], unknowns, (int)(8 * sizeof(PetscInt)));

  PetscInt wanted[2] = {PETSC_DECIDE, PETSC_DECIDE};
  static const char *const options[] = {"-da_processors_x", "-da_processors_y"};
  for (int axis = 0; axis < 2 && PetscInitializeCalled; axis++)
    TRY_PETSC_AS(SHOAL_BAD_INPUT,
                 PetscOptionsGetInt(NULL, NULL, options[axis], &wanted[axis], NULL));
  domain->has_given_ranks = wanted[0] != PETSC_DECIDE || wanted[1] != PETSC_DECIDE;
  if (split_ranks(problem, size, wanted, domain->ranks)) return SHOAL_OK;

  const PetscInt free_choice[2] = {PETSC_DECIDE, PETSC_DECIDE};
  int fewer = size;
  while (!split_ranks(problem, fewer, free_choice, domain->ranks)) fewer--;
  if (fewer == size)
    return FAIL(error, SHOAL_BAD_INPUT,
                "-da_processors_x and -da_processors_y do not divide %d x %d cells among %d ranks; "
                "leave them out, or use %d and %d",
                cells[0], cells[1], size, domain->ranks[0], domain->ranks[1]);
  return case_reject(problem, "grid.nx", error,
                     "%d x %d cells cannot be divided among %d ranks, each of which needs at least "
                     "%d in both directions; use %d ranks or a larger grid",
                     cells[0], cells[1], size, domain->ghosts, fewer);
}

static Beyond find_beyond(const Domain *domain, const Case *problem, SideName side) {
  const int axis = side_axis(side), step = side_is_low(side) ? -1 : 1;
  /* Wrapped rows are copied with their ghost columns, which must not be in the post. */
  const bool is_alone = domain->ranks[axis] == 1 && (axis == 0 || domain->ranks[0] == 1);
  if (problem->grid.cells[axis] == 1 || (is_periodic(problem, axis) && is_alone))
    return BEYOND_WRAP;
  const int neighbour = domain->neighbours[1 + axis * step][1 + (1 - axis) * step];
  return neighbour < 0 ? BEYOND_BOUNDARY : BEYOND_RANK;
}

shoal_status domain_create(Domain *domain, PetscInt *const *lengths, shoal_error *error) {
  const Case *problem = domain->problem;
  const int *cells = problem->grid.cells;
  DMBoundaryType ends[2];
  for (int axis = 0; axis < 2; axis++)
    ends[axis] =
        is_periodic(problem, axis) && cells[axis] > 1 ? DM_BOUNDARY_PERIODIC : DM_BOUNDARY_NONE;
  TRY_PETSC(DMDACreate2d(domain->comm, ends[0], ends[1], DMDA_STENCIL_BOX, cells[0], cells[1],
                         domain->ranks[0], domain->ranks[1], closure_fields(problem->closure),
                         domain->ghosts, lengths ? lengths[0] : NULL, lengths ? lengths[1] : NULL,
                         &domain->dm));
  TRY_PETSC(DMSetUp(domain->dm));
  TRY_PETSC_AS(SHOAL_BAD_INPUT, DMViewFromOptions(domain->dm, NULL, "-dm_view"));

  PetscInt x, y, nx, ny;
  TRY_PETSC(DMDAGetCorners(domain->dm, &x, &y, NULL, &nx, &ny, NULL));
  domain->block = (Block){{(int)x, (int)y}, {(int)nx, (int)ny}};
  const PetscMPIInt *neighbours;
  TRY_PETSC(DMDAGetNeighbors(domain->dm, &neighbours));
  for (int n = 0; n < 9; n++) domain->neighbours[n / 3][n % 3] = neighbours[n];
  for (SideName side = WEST; side < SIDE_COUNT; side++)
    domain->beyond[side] = find_beyond(domain, problem, side);
  return SHOAL_OK;
}

void domain_destroy(Domain *domain) { (void)DMDestroy(&domain->dm); }

int domain_cell(const Domain *domain, int axis, int index) {
  const Case *problem = domain->problem;
  const int cells = problem->grid.cells[axis];
  int cell = domain->block.first[axis] + index;
  if (is_periodic(problem, axis)) {
    cell = (cell % cells + cells) % cells;
  } else if (cell < 0 || cell >= cells) {
    cell = cell < 0 ? -1 - cell : 2 * cells - 1 - cell;
  }
  return cell;
}

double domain_centre(const Domain *domain, int axis, int index) {
  return grid_centre(&domain->problem->grid, axis, domain_cell(domain, axis, index));
}
