/* The size of a step, and landing on a given time. */
#include <math.h>

#include "base/number.h"
#include "solver/consensus.h"
#include "solver/integrator.h"
#include "solver/solver.h"

/* dt = 1 / (s_x / dx + s_y / dy + k / 2), where k bounds the decay rate of explicit friction. */
double solver_stable_dt(const Solver *solver, const double *speed, double least_depth) {
  const Grid *grid = &solver->problem->grid;
  double rate = 0;
  for (int axis = 0; axis < 2; axis++)
    if (grid->cells[axis] > 1) rate += fmax(speed[axis], least_speed(solver)) / grid->spacing[axis];
  if (solver->decay[0] > 0)
    rate += (solver->decay[0] + solver->decay[1] / least_depth) / least_depth / 2;
  return (solver->sweep.order == 2 ? SECOND_ORDER_COURANT : 1) / rate;
}

static shoal_status name_collapse(const Solver *solver, double dt, shoal_error *error) {
  const double depth = -solver->agreed.negated_least_depth;
  const bool is_friction =
      solver->decay[0] > 0 && solver_stable_dt(solver, solver->agreed.speed, INFINITY) > 100 * dt;
  return FAIL(
      error, SHOAL_SOLUTION_FAILED,
      "the solution failed at t = %s (step %lld): the step has shrunk to %s, with speeds up "
      "to %s and depths down to %s%s",
      number_rounded(solver->clock.time, 9).text, solver->clock.steps, number_rounded(dt, 3).text,
      number_rounded(fmax(solver->agreed.speed[0], solver->agreed.speed[1]), 3).text,
      number_rounded(depth, 3).text, is_friction ? "; use scheme.friction: implicit" : "");
}

shoal_status solver_step(Solver *solver, double time, shoal_error *error) {
  const Case *problem = solver->problem;
  const Clock *clock = &solver->clock;
  TRY(integrator_take_up_changes(solver, error));
  double dt = problem->time.dt;
  if (dt == 0) {
    dt = problem->time.cfl *
         solver_stable_dt(solver, solver->agreed.speed, -solver->agreed.negated_least_depth);
    if (!(dt > 1e-12 * clock->time)) return name_collapse(solver, dt, error);
  }
  if (clock->adaptive_dt > 0) dt = fmin(dt, clock->adaptive_dt);

  /* Round-off is no reason for another step; nor is a sliver left over, which two share instead. */
  const double remaining = time - clock->time - clock->lag, slack = fmin(1e-14 * time, 1e-3 * dt);
  const bool lands = remaining <= dt + slack;
  if (remaining < dt - slack) dt = remaining;
  if (!lands && remaining < 1.5 * dt) dt = remaining / 2;

  solver->is_landing = lands;
  timer_start(&solver->step_timer);
  const shoal_status status = integrator_step(solver, dt, lands ? time : NAN, error);
  timer_stop(&solver->step_timer);
  return status;
}
