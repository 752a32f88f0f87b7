#include "stepping/step_rule.h"

#include <math.h>

#include "base/number.h"
#include "grid/cut_cells.h"
#include "model/mixing.h"

StepRule step_rule_of(const Domain *domain) {
  const Case *problem = domain->problem;
  StepRule rule = {.domain = domain, .crowding = problem->scheme.cuts_walls ? 1 / LEAST_AREA : 1};
  if (!problem->scheme.implicit_friction)
    rule.decay = friction_decay_bound(problem->closure->order, problem->physics.viscosity,
                                      problem->physics.slip_length);
  if (case_is_forced(problem))
    rule.least_speed =
        sqrt(1e-3 * problem->physics.normal_gravity * fmin(domain->spacing[0], domain->spacing[1]));
  return rule;
}

static bool has_decay(const StepRule *rule) { return rule->decay.slip + rule->decay.viscous > 0; }

/* dt = 1 / (s_x / dx + s_y / dy + k / 2), where k bounds the decay rate of explicit friction. A
 * horizontal viscosity adds to the speeds, and cut cells multiply them. */
double step_rule_limit(const StepRule *rule, const double *speed, double least_depth) {
  const Case *problem = rule->domain->problem;
  const Grid *grid = &problem->grid;
  double rate = 0;
  for (int axis = 0; axis < 2; axis++) {
    const double mixing =
        2 * MIXING_DEPTH_RATIO * problem->physics.horizontal_viscosity / grid->spacing[axis];
    if (grid->cells[axis] > 1)
      rate += (fmax(speed[axis], rule->least_speed) + mixing) / grid->spacing[axis];
  }
  rate *= rule->crowding;
  if (has_decay(rule))
    rate += (rule->decay.slip + rule->decay.viscous / least_depth) / least_depth / 2;
  return (problem->scheme.order == 2 ? SECOND_ORDER_COURANT : 1) / rate;
}

/* With a fixed step it follows from that step alone, so that no cell learns of water far away. */
double step_rule_top_speed(const StepRule *rule, int axis, double speed) {
  const Case *problem = rule->domain->problem;
  if (problem->grid.cells[axis] == 1) return 0;
  return problem->time.dt > 0 ? problem->grid.spacing[axis] / problem->time.dt
                              : fmax(speed, rule->least_speed);
}

static shoal_status name_collapse(const StepRule *rule, const Clock *clock, const double *speed,
                                  double least_depth, double dt, shoal_error *error) {
  const bool is_friction = has_decay(rule) && step_rule_limit(rule, speed, INFINITY) > 100 * dt;
  return FAIL(
      error, SHOAL_SOLUTION_FAILED,
      "the solution failed at t = %s (step %lld): the step has shrunk to %s, with speeds up "
      "to %s and depths down to %s%s",
      number_rounded(clock->time, 9).text, clock->steps, number_rounded(dt, 3).text,
      number_rounded(fmax(speed[0], speed[1]), 3).text, number_rounded(least_depth, 3).text,
      is_friction ? "; use scheme.friction: implicit" : "");
}

shoal_status step_rule_choose(const StepRule *rule, const Clock *clock, const double *speed,
                              double least_depth, double time, StepSize *size, shoal_error *error) {
  const Case *problem = rule->domain->problem;
  double dt = problem->time.dt;
  if (dt == 0) {
    dt = problem->time.cfl * step_rule_limit(rule, speed, least_depth);
    if (!(dt > 1e-12 * clock->time))
      return name_collapse(rule, clock, speed, least_depth, dt, error);
  }
  if (clock->adaptive_dt > 0) dt = fmin(dt, clock->adaptive_dt);

  /* Round-off is no reason for another step; nor is a sliver left over, which two share instead. */
  const double remaining = time - clock->time - clock->lag, slack = fmin(1e-14 * time, 1e-3 * dt);
  const bool lands = remaining <= dt + slack;
  if (remaining < dt - slack) dt = remaining;
  if (!lands && remaining < 1.5 * dt) dt = remaining / 2;
  *size = (StepSize){dt, lands ? time : NAN};
  return SHOAL_OK;
}

/* Compensated, so that a million fixed steps still end on time. */
void clock_tick(Clock *clock, StepSize size) {
  const double step = size.dt + clock->lag, time = clock->time + step;
  clock->lag = isnan(size.landing) ? step - (time - clock->time) : 0;
  clock->time = isnan(size.landing) ? time : size.landing;
  clock->last_dt = size.dt;
  clock->steps++;
}
