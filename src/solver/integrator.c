#include "solver/integrator.h"

#include <math.h>
#include <petsc/private/tsimpl.h>
#include <stdlib.h>
#include <string.h>

#include "solver/consensus.h"
#include "solver/sweeps.h"

#define TSSHOAL "shoal"

struct Integrator {
  TS ts;
  Vec solution; /* empty until somebody needs its values */
  bool is_exposed, is_euler;
  PetscObjectState written; /* the vector's change count when it last equalled the state */
  double landing;
  shoal_error outcome; /* of the last step of the default type */
};

static PetscErrorCode state_to_vector(const Solver *solver, Vec vector) {
  const Sheet *state = &solver->sweep.state;
  PetscScalar *values;
  PetscCall(VecGetArrayWrite(vector, &values));
  for (int y = 0; y < state->layout.ny; y++)
    for (int f = 0; f < state->fields; f++)
      sheet_read(state, f, y, values + (size_t)y * state->layout.nx * state->fields + f,
                 state->fields);
  return VecRestoreArrayWrite(vector, &values);
}

static PetscErrorCode vector_to_state(const Solver *solver, Vec vector) {
  const Sheet *state = &solver->sweep.state;
  const PetscScalar *values;
  PetscCall(VecGetArrayRead(vector, &values));
  for (int y = 0; y < state->layout.ny; y++)
    for (int f = 0; f < state->fields; f++)
      sheet_write(state, f, y, values + (size_t)y * state->layout.nx * state->fields + f,
                  state->fields);
  return VecRestoreArrayRead(vector, &values);
}

static PetscErrorCode publish(const Solver *solver) {
  Integrator *integrator = solver->integrator;
  if (!integrator->is_exposed) return PETSC_SUCCESS;
  PetscCall(state_to_vector(solver, integrator->solution));
  return PetscObjectStateGet((PetscObject)integrator->solution, &integrator->written);
}

/* Compensated, so that a million fixed steps still end on time. */
static void tick(Solver *solver, double dt) {
  Clock *clock = &solver->clock;
  const double step = dt + clock->lag, time = clock->time + step,
               landing = solver->integrator->landing;
  clock->lag = isnan(landing) ? step - (time - clock->time) : 0;
  clock->time = isnan(landing) ? time : landing;
  clock->last_dt = dt;
  clock->steps++;
  solver->integrator->landing = NAN;
}

static PetscErrorCode step_in_place(TS ts) {
  Solver *solver = ts->data;
  shoal_error *outcome = &solver->integrator->outcome;
  sweep_step(solver, solver->clock.time, ts->time_step);
  tick(solver, ts->time_step);
  ts->ptime = solver->clock.time;
  outcome->status = consensus_reach(solver, outcome);
  if (outcome->status) ts->reason = TS_DIVERGED_STEP_REJECTED;
  return publish(solver);
}

static PetscErrorCode create_type(TS ts) {
  ts->ops->step = step_in_place;
  ts->default_adapt_type = TSADAPTNONE;
  ts->usessnes = PETSC_FALSE;
  return TSGetApplicationContext(ts, &ts->data);
}

static bool adapts(TS ts) {
  const char *type = ts->adapt ? ((PetscObject)ts->adapt)->type_name : NULL;
  return type && strcmp(type, TSADAPTNONE) != 0;
}

static bool has_implicit_part(const Solver *solver) {
  const Sweep *sweep = &solver->sweep;
  return sweep->terrain || (sweep->implicit && sweep->viscosity > 0);
}

/* The rate is the kernel's increment over dt. PETSc's Euler has only one stage, so that can be the
 * whole step, with its predictor and its implicit friction. */
static PetscErrorCode right_hand_side(TS ts, PetscReal time, Vec state, Vec rate, void *context) {
  Solver *solver = context;
  const double dt = ts->time_step;
  PetscCall(vector_to_state(solver, state));
  halo_resend(&solver->halo);
  (solver->integrator->is_euler ? sweep_step : sweep_stage)(solver, time, dt);
  PetscCall(state_to_vector(solver, rate));
  PetscCall(VecAXPY(rate, -1, state));
  return VecScale(rate, 1 / dt);
}

/* The other stock types get implicit friction in two halves, before and after the step. */
static shoal_status step_stock(Solver *solver, double dt, shoal_error *error) {
  Integrator *integrator = solver->integrator;
  TS ts = integrator->ts;
  const double split = integrator->is_euler || !has_implicit_part(solver) ? 0 : dt / 2;
  if (split > 0) {
    sweep_settle(solver, split);
    TRY_PETSC(publish(solver));
  }
  TRY_PETSC(TSRestartStep(ts));
  TRY_PETSC(TSStep(ts));
  if (ts->reason < 0)
    return FAIL(error, SHOAL_SOLUTION_FAILED, "the solution failed in step %lld: PETSc reports %s",
                solver->clock.steps + 1, TSConvergedReasons[ts->reason]);
  if (adapts(ts)) solver->clock.adaptive_dt = ts->time_step;
  if (ts->ptime < solver->clock.time + dt) {
    dt = ts->ptime - solver->clock.time;
    integrator->landing = NAN;
  }
  TRY_PETSC(vector_to_state(solver, integrator->solution));
  if (has_implicit_part(solver)) {
    sweep_settle(solver, split > 0 ? fmax(dt - split, 0) : 0);
    TRY_PETSC(publish(solver));
  }
  TRY_PETSC(PetscObjectStateGet((PetscObject)integrator->solution, &integrator->written));
  tick(solver, dt);
  ts->ptime = solver->clock.time;
  sweep_survey(solver);
  return consensus_reach(solver, error);
}

shoal_status integrator_step(Solver *solver, double dt, double landing, shoal_error *error) {
  Integrator *integrator = solver->integrator;
  TS ts = integrator->ts;
  if (solver->steps_in_place != (ts->ops->step == step_in_place))
    return FAIL(error, SHOAL_BAD_INPUT,
                "the TS's type was changed; choose it with -ts_type in shoal_create's options");
  integrator->landing = landing;
  ts->time_step = dt;
  if (ts->numbermonitors) TRY_PETSC(TSMonitor(ts, ts->steps, ts->ptime, integrator->solution));
  if (ts->prestep) TRY_PETSC(TSPreStep(ts));
  TRY(integrator_take_up_changes(solver, error));
  if (solver->steps_in_place) {
    TRY_PETSC(TSStep(ts));
    if (integrator->outcome.status) return (*error = integrator->outcome).status;
  } else {
    TRY(step_stock(solver, dt, error));
  }
  if (ts->poststep) TRY_PETSC(TSPostStep(ts));
  return integrator_take_up_changes(solver, error);
}

shoal_status solver_accept_state(Solver *solver, shoal_error *error) {
  TS ts = solver->integrator->ts;
  if (!adapts(ts)) solver->clock.adaptive_dt = 0;
  TRY_PETSC(TSSetTime(ts, solver->clock.time));
  TRY_PETSC(TSSetStepNumber(ts, (PetscInt)solver->clock.steps));
  TRY_PETSC(publish(solver));
  solver->fault.status = SHOAL_OK;
  /* A state that is replaced before the first step never occurred. */
  if (solver->clock.steps == 0 && solver->maxima.memory)
    memset(solver->maxima.memory, 0, sizeof(double) * sheet_size(&solver->maxima));
  halo_resend(&solver->halo);
  sweep_survey(solver);
  return consensus_reach(solver, error);
}

shoal_status integrator_take_up_changes(Solver *solver, shoal_error *error) {
  const Integrator *integrator = solver->integrator;
  if (!integrator->is_exposed) return SHOAL_OK;
  PetscObjectState count;
  TRY_PETSC(PetscObjectStateGet((PetscObject)integrator->solution, &count));
  if (count == integrator->written) return SHOAL_OK;
  TRY_PETSC(vector_to_state(solver, integrator->solution));
  return solver_accept_state(solver, error);
}

const char *integrator_type(const Solver *solver) {
  return ((PetscObject)solver->integrator->ts)->type_name;
}

int integrator_vectors(const Solver *solver) {
  return solver->steps_in_place ? 0 : solver->integrator->is_euler ? 2 : 10;
}

shoal_status integrator_plan(Solver *solver, shoal_error *error) {
  Integrator *integrator = solver->integrator = calloc(1, sizeof *integrator);
  if (!integrator) return FAIL_MEMORY(error);
  integrator->landing = NAN;
  TRY_PETSC(TSRegister(TSSHOAL, create_type));
  TRY_PETSC(TSCreate(solver->domain.comm, &integrator->ts));
  TS ts = integrator->ts;
  TRY_PETSC(TSSetApplicationContext(ts, solver));

  char type[64] = TSSHOAL;
  TRY_PETSC_AS(SHOAL_BAD_INPUT,
               PetscOptionsGetString(NULL, NULL, "-ts_type", type, sizeof type, NULL));
  solver->steps_in_place = !strcmp(type, TSSHOAL);
  integrator->is_euler = !strcmp(type, TSEULER);
  if (!solver->steps_in_place && !integrator->is_euler && strcmp(type, TSSSP) != 0 &&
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
  if (adapts(ts) && strcmp(type, TSRK) != 0)
    return FAIL(error, SHOAL_BAD_INPUT,
                "option -ts_adapt_type: only -ts_type rk has an error estimate to adapt to");
  return SHOAL_OK;
}

static PetscErrorCode expose(Solver *solver) {
  Integrator *integrator = solver->integrator;
  if (integrator->is_exposed) return PETSC_SUCCESS;
  /* The TS may hold a copy of the empty vector. */
  if (integrator->solution) PetscCall(TSReset(integrator->ts));
  PetscCall(VecDestroy(&integrator->solution));
  PetscCall(DMCreateGlobalVector(solver->domain.dm, &integrator->solution));
  PetscCall(TSSetSolution(integrator->ts, integrator->solution));
  integrator->is_exposed = true;
  return publish(solver);
}

TS integrator_expose(Solver *solver) { return expose(solver) ? NULL : solver->integrator->ts; }

/* Plain -ts_monitor prints only the time, so it need not slow the run. */
static bool monitors_read_vector(TS ts) {
  for (PetscInt n = 0; n < ts->numbermonitors; n++)
    if ((void (*)(void))ts->monitor[n] != (void (*)(void))TSMonitorDefault) return true;
  return false;
}

shoal_status integrator_create(Solver *solver, shoal_error *error) {
  Integrator *integrator = solver->integrator;
  TS ts = integrator->ts;
  TRY_PETSC(TSSetDM(ts, solver->domain.dm));
  TRY_PETSC(TSSetRHSFunction(ts, NULL, right_hand_side, solver));
  if (solver->steps_in_place && !monitors_read_vector(ts)) {
    /* Newer releases of TSStep copy the solution vector, to be able to roll back. */
    TRY_PETSC(VecCreateMPI(solver->domain.comm, 0, 0, &integrator->solution));
    TRY_PETSC(TSSetSolution(ts, integrator->solution));
  } else {
    TRY_PETSC(expose(solver));
  }
  TRY_PETSC(TSSetUp(ts));
  return SHOAL_OK;
}

shoal_status integrator_finish(Solver *solver, shoal_error *error) {
  Integrator *integrator = solver->integrator;
  TS ts = integrator->ts;
  if (ts->numbermonitors) TRY_PETSC(TSMonitor(ts, ts->steps, ts->ptime, integrator->solution));
  TRY_PETSC_AS(SHOAL_IO_FAILED, TSViewFromOptions(ts, NULL, "-ts_view"));
  PetscBool views_solution;
  TRY_PETSC(PetscOptionsHasName(NULL, NULL, "-ts_view_solution", &views_solution));
  if (!views_solution) return SHOAL_OK;
  TRY_PETSC(expose(solver));
  TRY_PETSC_AS(SHOAL_IO_FAILED,
               VecViewFromOptions(integrator->solution, NULL, "-ts_view_solution"));
  return SHOAL_OK;
}

void integrator_destroy(Solver *solver) {
  if (!solver->integrator) return;
  (void)TSDestroy(&solver->integrator->ts);
  (void)VecDestroy(&solver->integrator->solution);
  free(solver->integrator);
}
