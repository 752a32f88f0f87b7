#include "stepping/integrator.h"

#include <math.h>
#include <petsc/private/tsimpl.h>
#include <stdlib.h>
#include <string.h>

#include "stepping/ts_features.h"

#define TSSHOAL "shoal"

struct Integrator {
  Stepper *stepper;
  TS ts;
  Vec solution; /* empty until somebody needs its values */
  bool is_exposed, is_euler;
  PetscObjectState written; /* the vector's change count when it last equalled the state */
  double landing;           /* of the present step */
  TSConvergedReason wish;   /* the last that a program has set, and that is still to act */
  shoal_error outcome;      /* of the last step of the default type */
};

static PetscErrorCode state_to_vector(const Stepper *stepper, Vec vector) {
  const int *cells = stepper->domain->block.cells,
            fields = closure_fields(stepper->domain->problem->closure);
  PetscScalar *values;
  PetscCall(VecGetArrayWrite(vector, &values));
  for (int y = 0; y < cells[1]; y++)
    for (int f = 0; f < fields; f++)
      sweep_read_row(stepper->sweep, f, y, values + (size_t)y * cells[0] * fields + f, fields);
  return VecRestoreArrayWrite(vector, &values);
}

static PetscErrorCode vector_to_state(const Stepper *stepper, Vec vector) {
  const int *cells = stepper->domain->block.cells,
            fields = closure_fields(stepper->domain->problem->closure);
  const PetscScalar *values;
  PetscCall(VecGetArrayRead(vector, &values));
  for (int y = 0; y < cells[1]; y++)
    for (int f = 0; f < fields; f++)
      sweep_write_row(stepper->sweep, f, y, values + (size_t)y * cells[0] * fields + f, fields);
  return VecRestoreArrayRead(vector, &values);
}

static PetscErrorCode publish(Integrator *integrator) {
  if (!integrator->is_exposed) return PETSC_SUCCESS;
  PetscCall(state_to_vector(integrator->stepper, integrator->solution));
  return PetscObjectStateGet((PetscObject)integrator->solution, &integrator->written);
}

static PetscErrorCode step_in_place(TS ts) {
  Integrator *integrator = ts->data;
  Stepper *stepper = integrator->stepper;
  shoal_error *outcome = &integrator->outcome;
  if (ts->prestage) PetscCall(TSPreStage(ts, ts->ptime));
  stepper_sweep(stepper, stepper->clock.time, ts->time_step, false);
  clock_tick(&stepper->clock, (StepSize){ts->time_step, integrator->landing});
  integrator->landing = NAN;
  ts->ptime = stepper->clock.time;
  outcome->status = stepper_conclude(stepper, false, outcome);
  if (outcome->status) ts->reason = TS_DIVERGED_STEP_REJECTED;
  PetscCall(publish(integrator));
  return ts->poststage ? TSPostStage(ts, ts->ptime, 0, &integrator->solution) : PETSC_SUCCESS;
}

static PetscErrorCode create_type(TS ts) {
  ts->ops->step = step_in_place;
  ts->default_adapt_type = TSADAPTNONE;
  ts->usessnes = PETSC_FALSE;
  return TSGetApplicationContext(ts, &ts->data);
}

/* The rate is the kernel's increment over dt. PETSc's Euler has only one stage, so that can be the
 * whole step, with its predictor and its implicit friction. */
static PetscErrorCode right_hand_side(TS ts, PetscReal time, Vec state, Vec rate, void *context) {
  Integrator *integrator = context;
  Stepper *stepper = integrator->stepper;
  const double dt = ts->time_step;
  PetscCall(vector_to_state(stepper, state));
  sweep_send_halos(stepper->sweep);
  stepper_sweep(stepper, time, dt, !integrator->is_euler);
  PetscCall(state_to_vector(stepper, rate));
  PetscCall(VecAXPY(rate, -1, state));
  return VecScale(rate, 1 / dt);
}

static void relax(Stepper *stepper, double offset, double duration) {
  const double start = stepper->clock.time + offset;
  sweep_relax(stepper->sweep, (Period){start, start + duration, NAN}, duration, &stepper->fault);
}

/* The other stock types get the implicit sources in two halves, before and after the step. */
static shoal_status step_stock(Integrator *integrator, double dt, shoal_error *error) {
  Stepper *stepper = integrator->stepper;
  TS ts = integrator->ts;
  const double split =
      integrator->is_euler || !sweep_has_implicit_part(stepper->sweep) ? 0 : dt / 2;
  if (split > 0) {
    relax(stepper, 0, split);
    TRY_PETSC(publish(integrator));
  }
  TRY_PETSC(TSRestartStep(ts));
  TRY_PETSC(TSStep(ts));
  if (ts->reason < 0)
    return FAIL(error, SHOAL_SOLUTION_FAILED, "the solution failed in step %lld: PETSc reports %s",
                stepper->clock.steps + 1, TSConvergedReasons[ts->reason]);
  if (ts_adapts(ts)) stepper->clock.adaptive_dt = ts->time_step;
  if (ts->ptime < stepper->clock.time + dt) {
    dt = ts->ptime - stepper->clock.time;
    integrator->landing = NAN;
  }
  TRY_PETSC(vector_to_state(stepper, integrator->solution));
  if (sweep_has_implicit_part(stepper->sweep)) {
    relax(stepper, split, split > 0 ? fmax(dt - split, 0) : 0);
    TRY_PETSC(publish(integrator));
  }
  TRY_PETSC(PetscObjectStateGet((PetscObject)integrator->solution, &integrator->written));
  clock_tick(&stepper->clock, (StepSize){dt, integrator->landing});
  ts->ptime = stepper->clock.time;
  return stepper_conclude(stepper, true, error);
}

/* TSStep would forget a reason from TSSetConvergedReason. */
static void take_wish(Integrator *integrator) {
  if (integrator->ts->reason != TS_CONVERGED_ITERATING) integrator->wish = integrator->ts->reason;
  integrator->ts->reason = TS_CONVERGED_ITERATING;
}

static shoal_status grant_wish(Integrator *integrator, shoal_error *error) {
  take_wish(integrator);
  Stepper *stepper = integrator->stepper;
  const TSConvergedReason wish = integrator->wish;
  integrator->wish = TS_CONVERGED_ITERATING;
  stepper->flags.is_asked_to_stop |= wish > 0;
  if (wish >= 0) return SHOAL_OK;
  return FAIL(error, SHOAL_SOLUTION_FAILED,
              "the solution failed in step %lld: TSSetConvergedReason was given %s",
              stepper->clock.steps, TSConvergedReasons[wish]);
}

static shoal_status step_ts(Integrator *integrator, double dt, double landing, shoal_error *error) {
  Stepper *stepper = integrator->stepper;
  TS ts = integrator->ts;
  if (stepper->is_in_place != (ts->ops->step == step_in_place))
    return FAIL(error, SHOAL_BAD_INPUT,
                "the TS's type was changed; choose it with -ts_type in shoal_create's options");
  integrator->landing = landing;
  ts->time_step = dt;
  if (ts->numbermonitors) TRY_PETSC(TSMonitor(ts, ts->steps, ts->ptime, integrator->solution));
  if (ts->prestep) TRY_PETSC(TSPreStep(ts));
  if (integrator->is_exposed) TRY(ts_check_calls(ts, right_hand_side, error));
  take_wish(integrator);
  /* A TSSetPreStep function may have set another step. */
  if (ts->time_step != dt) integrator->landing = NAN;
  if (!(ts->time_step > 0 && ts->time_step <= dt))
    return FAIL(error, SHOAL_BAD_INPUT,
                "TSSetTimeStep can only shorten a step; give a fixed one as time.dt");
  TRY(integrator_take_up_changes(integrator, error));
  if (stepper->is_in_place) {
    TRY_PETSC(TSStep(ts));
    if (integrator->outcome.status) return (*error = integrator->outcome).status;
  } else {
    TRY(step_stock(integrator, ts->time_step, error));
  }
  /* The case, and not the TS, says when to end. */
  if (ts->reason == TS_CONVERGED_TIME || ts->reason == TS_CONVERGED_ITS)
    ts->reason = TS_CONVERGED_ITERATING;
  if (ts->postevaluate) TRY_PETSC(TSPostEvaluate(ts));
  if (ts->poststep) TRY_PETSC(TSPostStep(ts));
  TRY(integrator_take_up_changes(integrator, error));
  return grant_wish(integrator, error);
}

shoal_status integrator_step(Integrator *integrator, double time, shoal_error *error) {
  Stepper *stepper = integrator->stepper;
  TRY(integrator_take_up_changes(integrator, error));
  StepSize size;
  TRY(step_rule_choose(&stepper->rule, &stepper->clock, stepper->survey.speed,
                       stepper->survey.least_depth, time, &size, error));
  stepper->is_landing = !isnan(size.landing);
  timer_start(&stepper->step_timer);
  const shoal_status status = step_ts(integrator, size.dt, size.landing, error);
  timer_stop(&stepper->step_timer);
  return status;
}

shoal_status integrator_accept_state(Integrator *integrator, shoal_error *error) {
  Stepper *stepper = integrator->stepper;
  TS ts = integrator->ts;
  if (!ts_adapts(ts)) stepper->clock.adaptive_dt = 0;
  TRY_PETSC(TSSetTime(ts, stepper->clock.time));
  TRY_PETSC(TSSetStepNumber(ts, (PetscInt)stepper->clock.steps));
  TRY_PETSC(publish(integrator));
  stepper->fault.status = SHOAL_OK;
  /* A state that is replaced before the first step never occurred. */
  if (stepper->clock.steps == 0) sweep_clear_maxima(stepper->sweep);
  sweep_send_halos(stepper->sweep);
  return stepper_conclude(stepper, true, error);
}

shoal_status integrator_take_up_changes(Integrator *integrator, shoal_error *error) {
  if (!integrator->is_exposed) return SHOAL_OK;
  PetscObjectState count;
  TRY_PETSC(PetscObjectStateGet((PetscObject)integrator->solution, &count));
  if (count == integrator->written) return SHOAL_OK;
  TRY_PETSC(vector_to_state(integrator->stepper, integrator->solution));
  return integrator_accept_state(integrator, error);
}

const char *integrator_type(const Integrator *integrator) {
  return ((PetscObject)integrator->ts)->type_name;
}

int integrator_vectors(const Integrator *integrator) {
  return integrator->stepper->is_in_place ? 0 : integrator->is_euler ? 2 : 10;
}

shoal_status integrator_create(Stepper *stepper, Integrator **created, shoal_error *error) {
  Integrator *integrator = *created = calloc(1, sizeof *integrator);
  if (!integrator) return FAIL_MEMORY(error);
  integrator->stepper = stepper;
  TRY_PETSC(TSRegister(TSSHOAL, create_type));
  TRY_PETSC(TSCreate(stepper->domain->comm, &integrator->ts));
  TS ts = integrator->ts;
  TRY_PETSC(TSSetApplicationContext(ts, integrator));

  char type[64] = TSSHOAL;
  TRY_PETSC_AS(SHOAL_BAD_INPUT,
               PetscOptionsGetString(NULL, NULL, "-ts_type", type, sizeof type, NULL));
  stepper->is_in_place = !strcmp(type, TSSHOAL);
  integrator->is_euler = !strcmp(type, TSEULER);
  if (!stepper->is_in_place && !integrator->is_euler && strcmp(type, TSSSP) != 0 &&
      strcmp(type, TSRK) != 0)
    return FAIL(error, SHOAL_BAD_INPUT,
                "option -ts_type: \"%s\" is not one of shoal, euler, ssp and rk", type);
  TRY_PETSC(TSSetType(ts, type));
  TSAdapt adapt;
  TRY_PETSC(TSGetAdapt(ts, &adapt));
  TRY_PETSC(TSAdaptSetType(adapt, TSADAPTNONE));
  adapt->wnormtype = NORM_INFINITY; /* a sum over ranks would round as they divide the grid */
  TRY_PETSC(TSSetMaxSteps(ts, PETSC_MAX_INT - 1));
  TRY_PETSC(TSSetExactFinalTime(ts, TS_EXACTFINALTIME_STEPOVER));
  TRY_PETSC(TSSetErrorIfStepFails(ts, PETSC_FALSE));
  TRY_PETSC_AS(SHOAL_BAD_INPUT, TSSetFromOptions(ts));
  if (ts_adapts(ts) && strcmp(type, TSRK) != 0)
    return FAIL(error, SHOAL_BAD_INPUT,
                "option -ts_adapt_type: only -ts_type rk has an error estimate to adapt to");
  return ts_check_options(ts, stepper->domain->problem->other_options, error);
}

static PetscErrorCode expose(Integrator *integrator) {
  if (integrator->is_exposed) return PETSC_SUCCESS;
  /* The TS may hold a copy of the empty vector. */
  if (integrator->solution) PetscCall(TSReset(integrator->ts));
  PetscCall(VecDestroy(&integrator->solution));
  PetscCall(DMCreateGlobalVector(integrator->stepper->domain->dm, &integrator->solution));
  PetscCall(TSSetSolution(integrator->ts, integrator->solution));
  integrator->is_exposed = true;
  return publish(integrator);
}

TS integrator_expose(Integrator *integrator) { return expose(integrator) ? NULL : integrator->ts; }

/* Plain -ts_monitor prints only the time, so it need not slow the run. */
static bool monitors_read_vector(TS ts) {
  for (PetscInt n = 0; n < ts->numbermonitors; n++)
    if ((void (*)(void))ts->monitor[n] != (void (*)(void))TSMonitorDefault) return true;
  return false;
}

shoal_status integrator_connect(Integrator *integrator, shoal_error *error) {
  Stepper *stepper = integrator->stepper;
  TS ts = integrator->ts;
  stepper->rule.crowding = sweep_crowding(stepper->sweep);
  TRY_PETSC(TSSetDM(ts, stepper->domain->dm));
  TRY_PETSC(TSSetRHSFunction(ts, NULL, right_hand_side, integrator));
  if (stepper->is_in_place && !monitors_read_vector(ts)) {
    /* Newer releases of TSStep copy the solution vector, to be able to roll back. */
    TRY_PETSC(VecCreateMPI(stepper->domain->comm, 0, 0, &integrator->solution));
    TRY_PETSC(TSSetSolution(ts, integrator->solution));
  } else {
    TRY_PETSC(expose(integrator));
  }
  TRY_PETSC(TSSetUp(ts));
  return SHOAL_OK;
}

bool integrator_holds_state(const Integrator *integrator) { return integrator->is_exposed; }

shoal_status integrator_reconnect(Integrator *integrator, shoal_error *error) {
  TRY_PETSC(TSSetDM(integrator->ts, integrator->stepper->domain->dm));
  TRY_PETSC(TSSetRHSFunction(integrator->ts, NULL, right_hand_side, integrator));
  return integrator_accept_state(integrator, error);
}

shoal_status integrator_finish(Integrator *integrator, shoal_error *error) {
  TS ts = integrator->ts;
  if (ts->numbermonitors) TRY_PETSC(TSMonitor(ts, ts->steps, ts->ptime, integrator->solution));
  TRY_PETSC_AS(SHOAL_IO_FAILED, TSViewFromOptions(ts, NULL, "-ts_view"));
  PetscBool views_solution;
  TRY_PETSC(PetscOptionsHasName(NULL, NULL, "-ts_view_solution", &views_solution));
  if (!views_solution) return SHOAL_OK;
  TRY_PETSC(expose(integrator));
  TRY_PETSC_AS(SHOAL_IO_FAILED,
               VecViewFromOptions(integrator->solution, NULL, "-ts_view_solution"));
  return SHOAL_OK;
}

void integrator_destroy(Integrator *integrator) {
  if (!integrator) return;
  (void)TSDestroy(&integrator->ts);
  (void)VecDestroy(&integrator->solution);
  free(integrator);
}
