#include "solver/consensus.h"

#include <math.h>

#include "base/agree.h"
#include "base/number.h"
#include "model/names.h"
#include "solver/drive.h"
#include "solver/sweeps.h"
#include "solver/terrain.h"

double least_speed(const Solver *solver) {
  const Sweep *sweep = &solver->sweep;
  return solver->is_forced
             ? sqrt(1e-3 * sweep->gravity * fmin(sweep->spacing[0], sweep->spacing[1]))
             : 0;
}

static Consensus read_tally(const Solver *solver) {
  const Tally *tally = &solver->sweep.tally;
  Consensus own = {.speed = {tally_speed(tally, 0), tally_speed(tally, 1)},
                   .negated_least_depth = -INFINITY};
  for (int lane = 0; lane < solver->instructions->lanes; lane++) {
    own.negated_least_depth = fmax(own.negated_least_depth, -tally->least_depth[lane]);
    if (!isfinite(tally->total[lane]) || tally->least_depth[lane] < 0) own.has_failed = 1;
  }
  return own;
}

/* This rank's largest speeds. The sweep skipped those under a floor, set a few steps' change
 * below the last largest; in the rare step that ends beneath its floor, look again. */
static Consensus own_view(Solver *solver) {
  double *floor = solver->sweep.speed_floor;
  Consensus own = read_tally(solver);
  if (own.speed[0] < floor[0] * (1 + 1e-9) || own.speed[1] < floor[1] * (1 + 1e-9)) {
    sweep_survey(solver);
    own = read_tally(solver);
  }
  for (int axis = 0; axis < 2; axis++) {
    const double speed = own.speed[axis], last = solver->last_speed[axis];
    const double change = last > 0 ? fabs(speed - last) : 0.01 * speed;
    solver->speed_margin[axis] = fmax(4 * change, 0.9 * solver->speed_margin[axis]);
    floor[axis] = fmax(speed * (1 - 1e-6) - solver->speed_margin[axis], 0);
    solver->last_speed[axis] = speed;
  }
  return own;
}

/* What the sides bring in now, and what they will by the end of the longest possible step. */
static void survey_sides(Solver *solver, double *speed) {
  const double now = solver->clock.time;
  const double horizon =
      fmax(solver->sweep.spacing[0], solver->sweep.spacing[1]) / least_speed(solver);
  bool varies = false;
  for (SideName side = WEST; side < SIDE_COUNT; side++)
    varies = varies || solver->drives[side].varies;
  if (!solver->fault.status) drive_evaluate(solver, period_at(now), &solver->fault);
  drive_survey(solver, speed);
  if (!varies) return;
  drive_foresee(solver, (Period){now, now + horizon, NAN});
  drive_survey(solver, speed);
}

/* The speeds that the next step allows for. With a fixed step they follow from that step alone, so
 * that no cell learns of water far away. */
static void allow_speeds(Solver *solver) {
  const Case *problem = solver->problem;
  for (int axis = 0; axis < 2; axis++) {
    const double speed = problem->time.dt > 0
                             ? problem->grid.spacing[axis] / problem->time.dt
                             : fmax(solver->agreed.speed[axis], least_speed(solver));
    solver->sweep.top_speed[axis] = problem->grid.cells[axis] > 1 ? speed : 0;
  }
}

static shoal_status name_failure(Solver *solver, shoal_error *error) {
  const Sheet *state = &solver->sweep.state;
  const Case *problem = solver->problem;
  const Block block = solver->domain.block;
  shoal_status status = solver->fault.status;
  double position = -1;
  if (status) *error = solver->fault;
  for (int y = 0; !status && y < block.cells[1]; y++) {
    for (int x = 0; !status && x < block.cells[0]; x++) {
      const double *cell = sheet_cell(state, x, y);
      int f = 0;
      /* The bound leaves the tally's sum of products room to stay finite. */
      while (f < state->fields && fabs(cell[f * state->layout.lanes]) < 1e140) f++;
      if (f == state->fields && cell[0] >= 0) continue;
      if (f == state->fields) f = 0;
      const int i = block.first[0] + x, j = block.first[1] + y;
      const double value = cell[f * state->layout.lanes];
      position = (double)j * problem->grid.cells[0] + i;
      status = FAIL(
          error, SHOAL_SOLUTION_FAILED,
          "the solution failed at t = %s (step %lld) in cell (%d, %d) at x = %s, y = %s: "
          "%s%s is %s; try a smaller %s%s",
          number_rounded(solver->clock.time, 9).text, solver->clock.steps, i, j,
          number_rounded(grid_centre(&problem->grid, 0, i), 6).text,
          number_rounded(grid_centre(&problem->grid, 1, j), 6).text, f ? "h " : "",
          f ? field_name(f).text : "the depth",
          isnan(value) ? "NaN" : number_rounded(value, 6).text,
          problem->time.dt > 0 ? "time.dt" : "time.cfl",
          solver->steps_in_place ? "" : ", or the default -ts_type, which keeps depths positive");
    }
  }
  return agree_on_first(solver->domain.comm, status, position, error);
}

shoal_status consensus_reach(Solver *solver, shoal_error *error) {
  Consensus own = own_view(solver);
  if (solver->is_forced) survey_sides(solver, own.speed);
  if (solver->fault.status) own.has_failed = 1;
  own.negated_bore_cell = solver->seeks_bores ? -solver->bore_cell : -INFINITY;
  for (SideName side = WEST; side < SIDE_COUNT; side++)
    own.pond_depth[side] = solver->pond_depth[side];
  own.is_asked_to_stop = solver->is_asked_to_stop;
  own.is_out_of_time = solver->is_out_of_time;
  own.wants_checkpoint = solver->wants_checkpoint;

  timer_start(&solver->reduction_timer);
  MPI_Allreduce(&own, &solver->agreed, sizeof own / sizeof(double), MPI_DOUBLE, MPI_MAX,
                solver->domain.comm);
  timer_stop(&solver->reduction_timer);

  if (solver->agreed.has_failed > 0) TRY(name_failure(solver, error));
  allow_speeds(solver);
  return terrain_choose_kernel(solver, error);
}
