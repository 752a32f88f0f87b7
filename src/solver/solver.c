/* Making and releasing a solver. */
#include "solver/solver.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/agree.h"
#include "model/friction.h"
#include "solver/boundary.h"
#include "solver/drive.h"
#include "solver/integrator.h"
#include "solver/terrain.h"

void solver_take_flux(Solver *solver) {
  const Case *problem = solver->problem;
  solver->kernel =
      kernel_for(solver->instructions, problem->closure, problem->scheme.flux == FLUX_HLLC);
}

/* The fastest set that every rank has, or the one that the case asks for. */
static shoal_status choose_instructions(Solver *solver, shoal_error *error) {
  const char *wanted = solver->problem->scheme.simd;
  int supported = 0;
  for (int n = 0; instruction_set(n); n++) supported |= instruction_set(n)->is_supported() << n;
  MPI_Allreduce(MPI_IN_PLACE, &supported, 1, MPI_INT, MPI_BAND, solver->domain.comm);
  for (int n = 0; instruction_set(n); n++) {
    const InstructionSet *set = instruction_set(n);
    if (!(supported >> n & 1) || (strcmp(wanted, "auto") != 0 && strcmp(wanted, set->name) != 0))
      continue;
    solver->instructions = set;
    solver_take_flux(solver);
    return SHOAL_OK;
  }
  return case_reject(solver->problem, "scheme.simd", error,
                     "this processor cannot run \"%s\"; use \"auto\"", wanted);
}

static void describe_physics(Solver *solver) {
  const Case *problem = solver->problem;
  const double *tilt = problem->physics.tilt, viscosity = problem->physics.viscosity;
  solver->sweep =
      (Sweep){.closure = problem->closure,
              .order = problem->scheme.order,
              .gravity = problem->physics.gravity * sqrt(1 - tilt[0] * tilt[0] - tilt[1] * tilt[1]),
              .dry_depth = problem->scheme.dry_depth,
              .viscosity = viscosity,
              .slip = viscosity > 0 ? viscosity / problem->physics.slip_length : 0,
              .implicit = problem->scheme.implicit_friction};
  /* A direction with one cell is periodic, so its two faces cancel but for the tilt. Its true width
   * would only scale their round-off. */
  for (int axis = 0; axis < 2; axis++)
    solver->sweep.spacing[axis] =
        problem->grid.spacing[problem->grid.cells[axis] > 1 ? axis : 1 - axis];

  /* Along such a direction water falls without passing from cell to cell. */
  solver->sweep.restrains_energy =
      (problem->grid.cells[0] > 1 || tilt[0] == 0) && (problem->grid.cells[1] > 1 || tilt[1] == 0);

  if (viscosity > 0 && !problem->scheme.implicit_friction) {
    const DecayBound bound =
        friction_decay_bound(problem->closure->order, viscosity, problem->physics.slip_length);
    solver->decay[0] = bound.slip;
    solver->decay[1] = bound.viscous;
  }
  solver->has_slope = problem->bed.elevation || problem->bed.file || tilt[0] != 0 || tilt[1] != 0;
  solver->is_forced = solver->has_slope || problem->physics.rain;
  for (SideName side = WEST; side < SIDE_COUNT; side++)
    solver->is_forced = solver->is_forced || side_is_driven(&problem->sides[side]);
}

shoal_status solver_plan(Solver *solver, const Case *problem, MPI_Comm comm, shoal_error *error) {
  solver->problem = problem;
  describe_physics(solver);
  TRY(domain_plan(&solver->domain, problem, comm, error));
  TRY(choose_instructions(solver, error));
  TRY(timer_create(&solver->step_timer, "ShoalStep", error));
  TRY(timer_create(&solver->sweep_timer, "ShoalSweep", error));
  TRY(timer_create(&solver->reduction_timer, "ShoalReduce", error));
  return integrator_plan(solver, error);
}

static shoal_status allocate(Solver *solver, shoal_error *error) {
  Sweep *sweep = &solver->sweep;
  const int *cells = solver->domain.block.cells, unknowns = 2 * sweep->closure->order + 3;
  const int lanes = solver->instructions->lanes;
  const Layout layout = layout_make(cells[0], cells[1], sweep->order, lanes);
  if (!sheet_create(&sweep->state, layout, unknowns)) return FAIL_MEMORY(error);
  sweep->target = sweep->state;
  sweep->end_row = layout.ny;
  sweep->scratch = aligned_doubles(kernel_scratch_size(&sweep->state));
  if (!sweep->scratch) return FAIL_MEMORY(error);
  if (solver->problem->output.maxima && !sheet_create(&solver->maxima, layout, 2))
    return FAIL_MEMORY(error);

  TRY(halo_create(&solver->halo, &solver->domain, &sweep->state, error));
  if (solver->domain.beyond[NORTH] == BEYOND_RANK && solver->halo.split < layout.ny) {
    solver->north_scratch = aligned_doubles(kernel_scratch_size(&sweep->state));
    if (!solver->north_scratch ||
        !sheet_create(&solver->north_rows,
                      layout_make(layout.nx, sweep->order, sweep->order, lanes), unknowns))
      return FAIL_MEMORY(error);
  }
  TRY(boundary_create(solver, error));
  return drive_create(solver, error);
}

shoal_status solver_create(Solver *solver, shoal_error *error) {
  MPI_Comm comm = solver->domain.comm;
  TRY(agree(comm, domain_create(&solver->domain, solver->problem, error), error));
  TRY(agree(comm, allocate(solver, error), error));
  TRY(terrain_create(solver, error));
  TRY(agree(comm, drive_evaluate(solver, period_at(0), error), error));
  return agree(comm, integrator_create(solver, error), error);
}

void solver_destroy(Solver *solver) {
  integrator_destroy(solver);
  drive_destroy(solver);
  boundary_destroy(solver);
  terrain_destroy(solver);
  halo_destroy(&solver->halo);
  sheet_destroy(&solver->north_rows);
  sheet_destroy(&solver->maxima);
  sheet_destroy(&solver->sweep.state);
  free(solver->north_scratch);
  free(solver->sweep.scratch);
  domain_destroy(&solver->domain);
}
