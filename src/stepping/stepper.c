#include "stepping/stepper.h"

#include <math.h>

#include "base/agree.h"
#include "base/number.h"

shoal_status stepper_create(Stepper *stepper, const Domain *domain, SideValues *sides, Sweep *sweep,
                            shoal_error *error) {
  *stepper = (Stepper){domain, sides, sweep, .rule = step_rule_of(domain)};
  TRY(timer_create(&stepper->step_timer, "ShoalStep", error));
  return timer_create(&stepper->reduction_timer, "ShoalReduce", error);
}

/* A look costs part of a step, so it is taken rarely: at growing intervals and before output,
 * and only if the depths can differ enough. */
static bool is_time_to_seek_bores(const Stepper *stepper) {
  enum { FIRST_STEP = 8, LONGEST_WAIT = 128, LEAST_RATIO = 3 };
  const Case *problem = stepper->domain->problem;
  const long long step = stepper->clock.steps;
  const double speed = fmax(stepper->survey.speed[0], stepper->survey.speed[1]);
  return stepper->watches_for_bores && problem->scheme.flux == FLUX_LLF &&
         problem->closure->order > 0 && step >= FIRST_STEP &&
         (stepper->is_landing || step % LONGEST_WAIT == 0 || (step & (step - 1)) == 0) &&
         speed * speed >
             LEAST_RATIO * problem->physics.normal_gravity * stepper->survey.least_depth;
}

void stepper_sweep(Stepper *stepper, double time, double dt, bool is_stage) {
  const double start = is_stage ? stepper->clock.time : time, *spacing = stepper->domain->spacing;
  StepRequest request = {.period = {start, start + dt, is_stage ? time : NAN},
                         .dt = dt,
                         .is_stage = is_stage,
                         .is_final = stepper->is_in_place,
                         .seeks_bores = is_time_to_seek_bores(stepper)};
  double *top = request.top_speed;
  for (int axis = 0; axis < 2; axis++)
    top[axis] = step_rule_top_speed(&stepper->rule, axis, stepper->survey.speed[axis]);
  request.courant = fmin(dt * (top[0] / spacing[0] + top[1] / spacing[1]), SECOND_ORDER_COURANT);
  if (!stepper->fault.status) side_values_evaluate(stepper->sides, request.period, &stepper->fault);
  sweep_step(stepper->sweep, &request, &stepper->fault);
}

/* What the sides and the sources bring in now, and what they will by the end of the longest
 * possible step. */
static void survey_sides(Stepper *stepper, double *speed) {
  const double now = stepper->clock.time, *spacing = stepper->domain->spacing;
  if (!stepper->fault.status) side_values_evaluate(stepper->sides, period_at(now), &stepper->fault);
  sweep_survey_sides(stepper->sweep, speed);
  const Period ahead = {now, now + fmax(spacing[0], spacing[1]) / stepper->rule.least_speed, NAN};
  sweep_survey_sources(stepper->sweep, ahead, speed);
  if (!stepper->sides->varies) return;
  side_values_raise_to_peaks(stepper->sides, ahead);
  sweep_survey_sides(stepper->sweep, speed);
}

static shoal_status check_cell(const Stepper *stepper, int x, int y, shoal_error *error) {
  const Case *problem = stepper->domain->problem;
  const int fields = closure_fields(problem->closure);
  double cell[MAX_UNKNOWNS];
  sweep_read_conserved(stepper->sweep, x, y, cell);
  int f = 0;
  /* The bound leaves the survey's sum of products room to stay finite. */
  while (f < fields && fabs(cell[f]) < 1e140) f++;
  if (f == fields && cell[0] >= 0) return SHOAL_OK;
  if (f == fields) f = 0;
  const int i = stepper->domain->block.first[0] + x, j = stepper->domain->block.first[1] + y;
  return FAIL(error, SHOAL_SOLUTION_FAILED,
              "the solution failed at t = %s (step %lld) in cell (%d, %d) at x = %s, y = %s: "
              "%s%s is %s; try a smaller %s%s",
              number_rounded(stepper->clock.time, 9).text, stepper->clock.steps, i, j,
              number_rounded(grid_centre(&problem->grid, 0, i), 6).text,
              number_rounded(grid_centre(&problem->grid, 1, j), 6).text, f ? "h " : "",
              f ? field_name(f).text : "the depth",
              isnan(cell[f]) ? "NaN" : number_rounded(cell[f], 6).text,
              problem->time.dt > 0 ? "time.dt" : "time.cfl",
              stepper->is_in_place ? "" : ", or the default -ts_type, which keeps depths positive");
}

static shoal_status name_failure(const Stepper *stepper, shoal_error *error) {
  const Domain *domain = stepper->domain;
  const Block block = domain->block;
  shoal_status status = stepper->fault.status;
  double position = -1;
  if (status) *error = stepper->fault;
  for (int y = 0; !status && y < block.cells[1]; y++) {
    for (int x = 0; !status && x < block.cells[0]; x++) {
      status = check_cell(stepper, x, y, error);
      position = (double)(block.first[1] + y) * domain->problem->grid.cells[0] + block.first[0] + x;
    }
  }
  return agree_on_first(domain->comm, status, position, error);
}

shoal_status stepper_conclude(Stepper *stepper, bool anew, shoal_error *error) {
  Survey *survey = &stepper->survey;
  *survey = sweep_survey(stepper->sweep, anew);
  survey_sides(stepper, survey->speed);
  survey->has_failed |= stepper->fault.status != SHOAL_OK;
  stepper->flags =
      (Flags){stepper->is_asked_to_stop, stepper->is_out_of_time, stepper->wants_checkpoint};

  timer_start(&stepper->reduction_timer);
  reduce(stepper->domain->comm, survey, &stepper->flags);
  timer_stop(&stepper->reduction_timer);

  if (survey->has_failed) TRY(name_failure(stepper, error));
  return sweep_expect(stepper->sweep, survey->speed, survey->least_depth, error);
}
