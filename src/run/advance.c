/* shoal_advance: the loop of steps, output, checkpoints and stops. */
#include <math.h>

#include "base/number.h"
#include "output/summary.h"
#include "run/simulation.h"
#include "solver/integrator.h"
#include "solver/watch.h"

/* Times that differ by round-off are one time. */
static bool has_reached(double now, double time) { return now >= time * (1 - 1e-12); }

bool is_at_end(const Case *problem, const Clock *clock) {
  const long long max_steps = problem->time.max_steps;
  return has_reached(clock->time, problem->time.end) ||
         (max_steps >= 0 && clock->steps >= max_steps);
}

static long long launch_steps(const shoal_simulation *simulation) {
  return simulation->solver.clock.steps - simulation->first_step;
}

shoal_status simulation_report(const shoal_simulation *simulation, const char *status,
                               const char *message, shoal_error *error) {
  const Summary summary = {status,
                           message,
                           launch_steps(simulation),
                           MPI_Wtime() - simulation->start_time,
                           simulation->setup_seconds,
                           simulation->output.timer.seconds};
  return summary_write(&simulation->solver, summary, error);
}

/* Pass the output times that the clock has reached, and say whether it stands on one. */
static bool pass_frames(shoal_simulation *simulation) {
  const Case *problem = simulation->problem;
  const int first = simulation->next_frame;
  while (simulation->next_frame < problem->output.frame_count &&
         has_reached(simulation->solver.clock.time,
                     problem->output.frame_times[simulation->next_frame]))
    simulation->next_frame++;
  return simulation->next_frame > first &&
         has_reached(problem->output.frame_times[simulation->next_frame - 1],
                     simulation->solver.clock.time);
}

static shoal_status checkpoint(shoal_simulation *simulation, shoal_error *error) {
  TRY(output_checkpoint(&simulation->output, error));
  simulation->checkpoint_time = MPI_Wtime();
  return SHOAL_OK;
}

static shoal_status finish(shoal_simulation *simulation, shoal_error *error) {
  TRY(output_step(&simulation->output, true, error));
  TRY(simulation->problem->checkpoint.final ? checkpoint(simulation, error)
                                            : output_flush(&simulation->output, error));
  progress_clear(&simulation->progress);
  TRY(integrator_finish(&simulation->solver, error));
  TRY(simulation_report(simulation, "finished", "", error));
  simulation->is_finished = true;
  progress_close(&simulation->progress, &simulation->solver, launch_steps(simulation),
                 MPI_Wtime() - simulation->start_time);
  return SHOAL_OK;
}

static shoal_status stop(shoal_simulation *simulation, shoal_error *error) {
  Solver *solver = &simulation->solver;
  TRY(checkpoint(simulation, error));
  solver->is_asked_to_stop = 0;
  return FAIL(error, SHOAL_STOPPED,
              "stopped %s at t = %s (step %lld) with a checkpoint; continue with -restart",
              solver->agreed.is_asked_to_stop > 0 ? "on request" : "by time.wall_limit",
              number_rounded(solver->clock.time, 9).text, solver->clock.steps);
}

/* They are the caller's code, and so get the caller's PETSc options and error handler. */
static void call_monitors(shoal_simulation *simulation) {
  if (simulation->monitor_count == 0) return;
  simulation_leave();
  for (int n = 0; n < simulation->monitor_count; n++)
    simulation->monitors[n].call(simulation, simulation->monitors[n].context);
  simulation_enter(simulation);
}

static void print_warnings(shoal_simulation *simulation, unsigned kinds) {
  for (int kind = 0; kinds && simulation->log && kind < WARNING_COUNT; kind++) {
    if (!(kinds >> kind & 1)) continue;
    progress_clear(&simulation->progress);
    fprintf(simulation->log, "warning: %s\n", simulation->solver.warnings.lines[kind]);
    fflush(simulation->log);
  }
}

static shoal_status take_step(shoal_simulation *simulation, double until, shoal_error *error) {
  Solver *solver = &simulation->solver;
  const Case *problem = simulation->problem;
  const double now = MPI_Wtime(), wall_limit = problem->time.wall_limit,
               minutes = problem->checkpoint.minutes;
  solver->is_out_of_time = wall_limit > 0 && now - simulation->start_time >= wall_limit;
  solver->wants_checkpoint = minutes > 0 && now - simulation->checkpoint_time >= 60 * minutes;
  progress_update(&simulation->progress, solver, now);

  const double frame = problem->output.frame_times[simulation->next_frame];
  TRY(solver_step(solver, has_reached(until, frame) ? frame : until, error));
  const bool is_last = is_at_end(problem, &solver->clock);
  const bool is_frame = pass_frames(simulation) || is_last;
  print_warnings(simulation, watch_warn(solver, is_frame));
  TRY(output_step(&simulation->output, is_frame, error));
  call_monitors(simulation);
  if (is_last) return SHOAL_OK;

  if (solver->agreed.is_asked_to_stop > 0 || solver->agreed.is_out_of_time > 0)
    return stop(simulation, error);
  const long long every = problem->checkpoint.steps;
  if (solver->agreed.wants_checkpoint > 0 || (every > 0 && solver->clock.steps % every == 0)) {
    TRY(checkpoint(simulation, error));
    TRY(simulation_report(simulation, "running", "", error));
  }
  return SHOAL_OK;
}

static shoal_status advance(shoal_simulation *simulation, double until, shoal_error *error) {
  Solver *solver = &simulation->solver;
  if (!simulation->progress.is_open) progress_open(&simulation->progress, simulation->log, solver);
  TRY(integrator_take_up_changes(solver, error));
  if (pass_frames(simulation) || solver->clock.steps == 0)
    TRY(output_step(&simulation->output, true, error));
  while (!is_at_end(simulation->problem, &simulation->solver.clock) &&
         !has_reached(solver->clock.time, until))
    TRY(take_step(simulation, until, error));
  return is_at_end(simulation->problem, &simulation->solver.clock)
             ? finish(simulation, error)
             : output_flush(&simulation->output, error);
}

shoal_status shoal_advance(shoal_simulation *simulation, double time, shoal_error *error) {
  if (simulation->failure.status)
    return deliver(simulation->failure.status, &simulation->failure, error);
  if (isnan(time)) return FAIL(error, SHOAL_BAD_INPUT, "shoal_advance: the time is NaN");
  if (simulation->is_advancing)
    return FAIL(error, SHOAL_BAD_INPUT, "shoal_advance: a monitor cannot advance its simulation");
  if (simulation->is_finished) return SHOAL_OK;
  shoal_error raised, ignored;
  simulation->is_advancing = true;
  simulation_enter(simulation);
  const shoal_status status = advance(simulation, time, &raised);
  simulation_leave();
  simulation->is_advancing = false;
  progress_clear(&simulation->progress);
  if (!status) return SHOAL_OK;

  /* The first error is the one to report, and the disk may well be full. */
  if (status != SHOAL_STOPPED) simulation->failure = raised;
  if (status == SHOAL_INTERNAL_ERROR) return deliver(status, &raised, error);
  output_flush(&simulation->output, &ignored);
  simulation_report(simulation, status == SHOAL_STOPPED ? "stopped" : "failed", raised.message,
                    &ignored);
  return deliver(status, &raised, error);
}

void shoal_request_stop(shoal_simulation *simulation) { simulation->solver.is_asked_to_stop = 1; }
